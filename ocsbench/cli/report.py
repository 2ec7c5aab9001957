"""`ocsbench report`."""

from functools import cache
from pathlib import Path

import click

from ocsbench.cli.shell import trust_option
from ocsbench.core.errors import InputError


@click.command()
@click.argument(
    "folder", metavar="DIR", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@trust_option
def report(folder: Path, trust: bool) -> None:
    """Write report.html, tables.tex and references.bib for the results in or below DIR."""
    from ocsbench.experiment.replay import Replayer
    from ocsbench.report import folder as layout
    from ocsbench.report.page import Chapter, write_report

    found = layout.results_below(folder)
    if not found:
        raise InputError(f"there are no results in or below {folder}; `ocsbench run` makes them")

    def chapter(path: Path) -> Chapter:
        contents = layout.read(path)
        replayer = cache(lambda: Replayer(path, contents, trust=trust))
        return Chapter(path, contents, lambda row: replayer().retell(row)[0])

    for path in write_report(folder, map(chapter, found)):
        click.echo(path)
