"""`python -m harness analyze FILE`. Heavy imports come late, so that --help is instant."""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING

from harness.errors import JobError, UsageError

if TYPE_CHECKING:
    from harness.analysis.intervals import Outcome
    from harness.analysis.series import Series
    from procedures import Request

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " ", "bar": "|"}


def main(argv: list[str]) -> int:
    """Raises UsageError for bad input, and JobError if an interval could not be given."""
    args = _parse(argv)
    requests = _requests(args)
    _check_paths(args)
    # A user's procedure may print; only the result belongs on standard output.
    with redirect_stdout(sys.stderr):
        from harness.analysis.method import choose_method

        method = choose_method(args.procedure, args.set, requests, args.replication is not None)
        series = _read(args)

        from harness.analysis.intervals import analyse

        outcomes = [analyse(method, series, request) for request in requests]
    _print(args, series, outcomes, method.name)
    if args.plot:
        from harness.analysis.plot import save_plot

        save_plot(args.plot, series, outcomes)
    _raise_failures(series, outcomes)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m harness analyze",
        usage="%(prog)s FILE [options]",
        description="A confidence interval for the mean or quantiles of recorded output.",
        epilog="A column C is a name, in any case, or a number from 1.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        help="delimited text, .xlsx, .npy or .parquet; - reads standard input",
    )

    add = parser.add_argument_group("which data").add_argument
    add("--column", metavar="C", help="the output to analyse; needed if several hold numbers")
    add(
        "--where",
        metavar="TEST",
        action="append",
        default=[],
        help="keep the rows that pass, such as class=urgent or 'time>=100'; may be repeated",
    )
    add("--replication", metavar="C", help="the column that says which run a row belongs to")
    add("--time", metavar="C", help="weight each value by the time until the next row")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")

    add = parser.add_argument_group("what to estimate").add_argument
    add(
        "--quantile",
        metavar="P",
        action="extend",
        nargs="+",
        default=[],
        help="one or more quantiles in place of the mean, such as 0.9 or 0.5,0.9",
    )
    add("--confidence", metavar="LEVEL", type=_fraction, default=0.95, help="default: 0.95")
    add(
        "--precision",
        metavar="R",
        type=_fraction,
        help="the half-length wanted, as a fraction of the estimate",
    )
    add(
        "--absolute-precision",
        metavar="H",
        type=float,
        help="the half-length wanted, in the output's units",
    )
    add(
        "--procedure",
        metavar="NAME",
        help="a name from `list`, or module.Class; default: n_skart, or fquest for quantiles",
    )
    add(
        "--set",
        metavar="KEY=VALUE",
        action="append",
        default=[],
        help="a setting of the procedure, such as warmup=1000; may be repeated",
    )

    add = parser.add_argument_group("output").add_argument
    add(
        "--json", action="store_true", help="print one JSON object, or a list for several quantiles"
    )
    add(
        "--plot",
        metavar="FILE",
        type=Path,
        help="draw the series, warm-up and interval to .png, .svg or .pdf",
    )

    add = parser.add_argument_group("only if the file is ambiguous").add_argument
    add("--delimiter", metavar="D", type=_delimiter, help="a character, tab, space or none")
    add("--decimal", metavar="MARK", choices=(".", ","), help="the decimal mark: . or ,")
    add("--encoding", metavar="NAME", help="such as utf-8, utf-16 or cp1252")
    return parser


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = _parser()
    args = parser.parse_args(argv)
    # In `--quantile 0.9 FILE`, argparse takes the file for one more quantile.
    names = [text for text in args.quantile if not re.fullmatch(r"[-+\d.,e%\[\]]*\d[,%\]]?", text)]
    if args.file is None and names:
        args.file = names[-1]
        args.quantile.remove(args.file)
    if args.file is None:
        parser.error("give a FILE, or - for standard input")
    return args


def _fraction(text: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 0.95") from None


def _delimiter(text: str) -> str:
    if text == "none":
        from harness.readers.layout import NO_DELIMITER

        return NO_DELIMITER
    character = _DELIMITERS.get(text, text)
    if len(character) != 1 or not character.isascii() or character in '"\r\n':
        raise argparse.ArgumentTypeError(f"give one character, tab, space or none, not {text!r}")
    return character


def _requests(args: argparse.Namespace) -> list["Request"]:
    from procedures import Mean, Quantile, Request, SettingError

    targets: list[Mean | Quantile] = []
    for text in args.quantile:
        try:
            targets += [Quantile(_fraction(part)) for part in text.strip("[],").split(",")]
        except (argparse.ArgumentTypeError, SettingError):
            raise UsageError(
                f"--quantile takes fractions between 0 and 1, such as 0.9 or 0.5,0.9, not {text!r}"
            ) from None
    try:
        return [
            Request(target, args.confidence, args.precision, args.absolute_precision)
            for target in targets or [Mean()]
        ]
    except SettingError as error:
        raise UsageError(str(error).replace("absolute_", "absolute-")) from None


def _check_paths(args: argparse.Namespace) -> None:
    if args.file != "-" and not Path(args.file).exists():
        raise UsageError(f"there is no file {args.file}")
    if args.plot:
        from harness.analysis.plot import check_plot_path

        check_plot_path(args.plot)


def _read(args: argparse.Namespace) -> "Series":
    from harness.analysis.series import Choices, read_series
    from harness.readers.files import Overrides, open_table

    overrides = Overrides(args.sheet, args.encoding, args.delimiter, args.decimal)
    choices = Choices(args.column, args.where, args.replication, args.time)
    with open_table(args.file, overrides) as table:
        return read_series(table, choices, for_quantiles=bool(args.quantile))


def _print(
    args: argparse.Namespace, series: "Series", outcomes: Sequence["Outcome"], procedure: str
) -> None:
    from harness.analysis.wording import as_json, what_was_found, what_was_read

    if args.json:
        objects = [as_json(outcome, series, procedure) for outcome in outcomes]
        print(json.dumps(objects if len(objects) > 1 else objects[0], indent=2, allow_nan=False))
        return
    lines = what_was_read(args.file, series)
    for outcome in outcomes:
        if outcome.interval:
            lines += ["", *what_was_found(outcome, series, procedure)]
    # A console that cannot show a column's name should still get the result.
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(lines).encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _raise_failures(series: "Series", outcomes: Sequence["Outcome"]) -> None:
    from harness.analysis.wording import target_name

    failures = [
        f"no interval for the {target_name(outcome.request, series)}: {outcome.error}"
        for outcome in outcomes
        if outcome.error
    ]
    if failures:
        raise JobError("\n".join(failures))
