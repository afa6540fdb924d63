"""Puts a procedure, or a process, through the conformance checks.

Give a procedure's name or class, or the overrides of a run:

  python -m harness conform nbm
  python -m harness conform mymodule.Mine targets=0.9
  python -m harness conform procedure=mine procedure.mine.n=5000 --config-dir conf
  python -m harness conform +process.mine._target_=mymodule.Model
"""

import textwrap

from harness.config.composing import compose_jobs
from harness.errors import UsageError


def main(argv: list[str]) -> int:
    if {"--help", "-h"} & set(argv):
        print(__doc__, end="")
        return 0
    if argv and "=" not in argv[0] and not argv[0].startswith("-"):
        argv = [f"procedure={argv[0]}", *argv[1:]]
    jobs = compose_jobs(argv)

    from harness.config.components import components_of
    from harness.conformance import check_procedure, check_process
    from procedures import Mean

    failed = 0
    for job in jobs:
        options, processes, procedures = components_of(job.config, required=False)
        target = None if options.targets == (Mean(),) else options.targets[0]
        subjects = [(p.label, check_process(p.instance)) for p in processes]
        subjects += [(p.label, check_procedure(p.instance, target)) for p in procedures]
        if not subjects:
            raise UsageError("name a procedure or a process to check, as in `conform nbm`")
        for label, checks in subjects:
            print(label)
            for check in checks:
                line = f"  {'pass' if check.passed else 'FAIL'}  {check.name}"
                detail = "" if check.passed else f": {check.detail}"
                print(textwrap.fill(line + detail, 80, subsequent_indent=" " * 8))
                failed += not check.passed
    if jobs:
        print(f"{failed} failed." if failed else "All checks passed.")
    return 1 if failed else 0
