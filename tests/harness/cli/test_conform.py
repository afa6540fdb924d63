"""The conformance checks on a user's own classes, beside their own files."""

from pathlib import Path

import pytest

SIZED = """
from dataclasses import dataclass

@dataclass
class SaysItsSize:
    n: int = 1

    def __call__(self, source, request):
        return self.n
"""


@pytest.mark.parametrize(
    ("overrides", "heading", "n"),
    [
        ([], "says_its_size", 1),
        (["procedure.says_its_size.n=2"], "says_its_size", 2),
    ],
)
def test_a_class_is_headed_by_the_name_that_its_settings_go_under(cli, overrides, heading, n):
    Path("sized.py").write_text(SIZED)
    out = cli("conform", "sized.SaysItsSize", *overrides).out
    assert out.split()[:2] == [heading, "FAIL"]
    assert f"returned {n}," in out


def test_check_procedure_works_beside_a_users_processes_module(spawn):
    Path("processes.py").write_text("MINE = True\n")
    program = """if True:
        import harness, processes
        from procedures.mean import ReplicationsT
        checks = harness.check_procedure(ReplicationsT(n=200), replications=10)
        import processes as again
        assert again is processes and processes.MINE
        print({check.name: check.passed for check in checks}["negative correlation"])
    """
    out, err = spawn("-c", program).communicate()
    assert out == "True\n", err
