"""A CSV of bookings or other values: a row per period, in order of arrival."""

from typing import Any

from ocsbench.formats.table import find_table

_HEADINGS = {"value": ("value", "values", "fare", "fares", "price", "revenue", "bid", "score")}


def read_bookings(text: str) -> dict[str, Any] | None:
    """An empty cell is a period without a customer."""
    table = find_table(text, _HEADINGS, bool)
    if table is None:
        return None
    cells = table.columns["value"]
    cells[:] = [cell or "0" for cell in cells]
    return {"problem": "revenue-management", "values": table.numbers("value")}
