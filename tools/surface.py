"""Writes tests/surface.txt: every name that users may rely on, a line each."""

import inspect
from collections.abc import Iterator
from pathlib import Path

import click

import ocsbench
from ocsbench.cli import main
from ocsbench.core.catalogue import describe_problem
from ocsbench.core.registry import catalogue
from ocsbench.experiment.schema import config_schema

FILE = Path(__file__).parents[1] / "tests" / "surface.txt"


def lines() -> Iterator[str]:
    for name in sorted(ocsbench.__all__):
        exported = getattr(ocsbench, name)
        if not isinstance(exported, type):
            yield f"python {name}: {' '.join(inspect.signature(exported).parameters)}"
        elif issubclass(exported, Exception):
            yield f"python {name}"
        else:
            members = {*dir(exported), *getattr(exported, "__dataclass_fields__", ())} - {
                *dir(tuple)
            }
            yield f"python {name}: {' '.join(sorted(m for m in members if not m.startswith('_')))}"
    for name, command in sorted(main.commands.items()):
        flags = (flag for p in command.params if isinstance(p, click.Option) for flag in p.opts)
        yield f"command {name}: {' '.join(flags)}"
    yield f"config: {' '.join(config_schema([])['properties'])}"
    tables = ocsbench.run(
        {
            "problem": "secretary",
            "generator": "random-ranks",
            "algorithm": "osa",
            "instances": 1,
            "repeats": 2,
        },
        progress=False,
    )
    for name, table in zip(("runs.csv", "summary.csv"), tables, strict=True):
        yield f"{name}: {' '.join(c for c in table if not c.startswith(('gen_', 'alg_', 'ref_')))}"
    for name, problem in catalogue(ocsbench.Problem).items():
        for group, entries in describe_problem(problem).items():
            for key, entry in (
                entries.items() if isinstance(entries, dict) and group != "orders" else ()
            ):
                yield f"{name} {group} {key}: {' '.join(entry['parameters'])}".rstrip(": ")


if __name__ == "__main__":
    FILE.write_text("\n".join(lines()) + "\n", encoding="utf-8")
