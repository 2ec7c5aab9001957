"""The manual's examples run as printed, and its links lead somewhere."""

import re

import pytest

from tests.support.files import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """The code blocks that start with their file's name."""
    return re.findall(r"```\w+\n(# ([\w-]+\.(?:py|yaml))\n.*?)```", page.read_text(), re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda page: page.name
)
def test_examples_run(cli, write, page):
    paths = [write(name, text) for text, name in examples(page)]
    for config in (path for path in paths if path.suffix == ".yaml"):
        assert "ratio" in cli("run", config, "--no-plots", "--set", "instances=2").stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_named_files_exist(page):
    text = page.read_text()
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
        assert (page.parent / target).exists()
    for path in re.findall(r"\b(?:configs|instances|benchmarks)/[\w/-]+\.\w+", text):
        assert (ROOT / path).exists()
    assert page == PAGES[0] or f"docs/{page.name}" in PAGES[0].read_text()
