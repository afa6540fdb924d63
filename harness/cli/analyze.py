"""`python -m harness analyze FILE...`. Heavy imports come late, so that --help is instant."""

import argparse
from collections.abc import Callable
from contextvars import copy_context
from functools import partial
from glob import glob
from pathlib import Path
from typing import Any, cast

from harness.cli.stdout import reserved_stdout
from harness.errors import JobError, UsageError


def main(argv: list[str]) -> int:
    """Raises UsageError for bad input, and JobError if an interval could not be given."""
    return copy_context().run(_run, _parser().parse_intermixed_args(argv))


def _run(args: argparse.Namespace) -> int:
    from harness.analysis.findings import SPELLING
    from harness.analysis.options import Options
    from harness.analysis.present.messages import as_flags
    from harness.analysis.sources import analyze_tables
    from harness.api.progress import progress_bar
    from procedures import SettingError

    SPELLING.set(as_flags)
    files = [path for name in args.files for path in matching_paths(name)]
    if args.plot:
        from harness.analysis.present.plots import check_plot_path

        check_plot_path(args.plot, files)
    with reserved_stdout() as out:
        try:
            options = Options.of(vars(args) | {"settings": _settings(args.set)})
            with progress_bar("analyze", "values") as bar:
                results = analyze_tables([(x, x) for x in files], options, bar.update, print)
        except SettingError as error:
            raise UsageError(str(error).replace("absolute_", "absolute-")) from None
        print(results.to_json() if args.json else results, file=out, flush=True)
    if args.plot:
        results.plot(args.plot)
    if results.errors:
        raise JobError("\n".join(results.errors))
    if args.strict and results.warnings:
        raise JobError("--strict allows no warning:\n  " + "\n  ".join(results.warnings))
    return 0


def matching_paths(name: str) -> list[str]:
    """Shells on Windows leave * and ? to the program. Brackets are part of a name there."""
    return [name] if Path(name).exists() else sorted(glob(name.replace("[", "[[]"))) or [name]  # noqa: PTH207


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m harness analyze",
        usage="%(prog)s FILE... [options]",
        description="Confidence intervals from simulation output, and whether to trust them.",
        epilog="A column C is a name, in any case, or a number from 1. Flags marked * may be "
        "repeated.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "files",
        metavar="FILE",
        nargs="+",
        help="a table or a log; several files are replications; - reads standard input",
    )

    def group(title: str) -> tuple[Callable[..., object], Callable[..., object]]:
        add = parser.add_argument_group(title).add_argument
        return add, partial(add, action="append")

    add, repeated = group("which data")
    repeated("--column", metavar="C", help="* an output to analyse, or all")
    repeated("--derive", metavar="NAME=FORMULA", help='* a new column, such as "wait=end-start"')
    repeated("--where", metavar="TEST", help='* keep the rows that pass, such as "time>=100"')
    repeated("--by", metavar="C", help="* a result for each value of a column, or for each file")
    add("--replication", metavar="C", help="the column that says which run a row belongs to")
    add("--time", metavar="C", help="weight each value by the time until the next row")
    repeated("--pool", metavar="C", help="* mix the rows that this column labels, with no warning")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--table", metavar="N", help="a table of a log (from 1), or a file of an archive")

    add, repeated = group("what to estimate")
    repeated("--target", metavar="T", help="* any of mean,0.95,above:10; default: mean")
    add("--quantile", metavar="P", action="extend", type=_fractions, help="* such as 0.5,0.9")
    add("--compare", metavar="GROUP", help="each other group's difference in mean from this one")
    add("--best", choices=("min", "max"), help="which groups may have the least or greatest mean")
    repeated("--ratio", metavar="A/B", help="* the ratio of two columns' means")
    repeated("--control", metavar="C=MEAN", help="* reduce variance by a column of known mean")
    add("--distribution", action="store_true", help="a histogram and a density, with intervals")

    add, repeated = group("how")
    add("--confidence", metavar="LEVEL", type=_fraction, default=0.95, help="default: 0.95")
    add("--joint", action="store_true", help="make the confidence hold for all results at once")
    add("--precision", metavar="R", type=_fraction, help="the relative half-length wanted")
    add("--absolute-precision", metavar="H", type=float, help="the same in the output's units")
    add("--procedure", metavar="NAME", help="from `list`, or module.Class; default: n_steady")
    repeated("--set", metavar="KEY=VALUE", help="* a procedure's setting, such as warmup=1000")
    add("--max-observations", metavar="N", type=float, help="stop a live pipe after N values")

    add, _ = group("output")
    add("--json", action="store_true", help="print one JSON object, or a list for several results")
    add("--plot", metavar="FILE", type=Path, help="draw to .png, .svg, .pdf, or an .html page")
    add("--strict", action="store_true", help="exit with status 1 if there is any warning")

    add, _ = group("only if the file is ambiguous")
    add("--delimiter", metavar="D", help="a character, tab, space or none")
    add("--decimal", metavar="MARK", choices=(".", ","), help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    return parser


def _fraction(text: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 0.95") from None


def _fractions(text: str) -> list[float]:
    return [_fraction(part) for part in text.strip("[],").split(",")]


def _settings(assignments: list[str] | None) -> dict[str, Any]:
    if not assignments:
        return {}
    import yaml
    from omegaconf import OmegaConf
    from omegaconf.errors import OmegaConfBaseException

    for text in assignments:
        if "=" not in text.lstrip("="):
            raise UsageError(f"--set takes KEY=VALUE, such as warmup=1000, not {text!r}")
    try:
        return cast("dict[str, Any]", OmegaConf.to_container(OmegaConf.from_dotlist(assignments)))
    except (OmegaConfBaseException, yaml.YAMLError) as error:
        raise UsageError(f"--set: {str(error).splitlines()[0]}") from None
