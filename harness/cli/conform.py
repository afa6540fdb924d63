"""Put a procedure, or a process, through the conformance checks."""

import argparse
import textwrap

from harness.config.composing import compose_jobs

_EXAMPLES = """\
examples:
  python -m harness conform nbm
  python -m harness conform mymodule.Mine targets=0.9
  python -m harness conform procedure=mine procedure.mine.n=5000 --config-dir conf
  python -m harness conform +process.mine._target_=mymodule.Model
"""


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m harness conform",
        description=__doc__,
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("what", help="a procedure's name or class, or the overrides of a run")
    if not argv or argv[0] in ("-h", "--help"):
        parser.parse_args(argv[:1])
    what = argv[0]
    if "=" not in what and not what.startswith("-"):
        what = f"procedure={what}"
    jobs = compose_jobs([what, *argv[1:]])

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
            parser.error("name a procedure or a process to check")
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
