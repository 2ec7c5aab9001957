import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from ocsbench.cli import main
from tests.support.files import ROOT

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def own_state_folder(tmp_path_factory):
    """The marks of the plug-ins that tests load stay out of the user's home."""
    os.environ["XDG_STATE_HOME"] = str(tmp_path_factory.mktemp("state"))


@pytest.fixture
def public_data():
    """The folder of public benchmark files, which are not part of the project."""
    folder = Path(os.environ.get("OCSBENCH_DATA", ROOT.parent / "shared" / "data"))
    if not (folder / "optima.csv").is_file():
        pytest.skip("the public benchmark files are absent; set OCSBENCH_DATA to their folder")
    return folder


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file into an empty working directory, and returns its path."""
    monkeypatch.chdir(tmp_path)

    def write_file(name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write_file


@pytest.fixture
def default_options():
    """A worker process takes a second to start, so most tests do without."""
    return {"run": {"jobs": 0}, "check": {"jobs": 0}}


@pytest.fixture
def cli(write, default_options):
    """Runs a command in the working directory of `write`, and checks its exit status."""

    def invoke(*arguments, status=0):
        result = CliRunner().invoke(
            main, list(map(str, arguments)), catch_exceptions=False, default_map=default_options
        )
        assert result.exit_code == status, result.output
        return result

    return invoke
