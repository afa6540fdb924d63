import pytest

from harness import load


@pytest.fixture
def run(cli):
    """A tiny study from the command line, with no report."""

    def run(*arguments):
        outcome = cli(*arguments, "replications=4", "jobs=1", "report=false", "output=out")
        assert outcome.status == 0, outcome.err
        return load("out")

    return run
