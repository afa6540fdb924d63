"""Numbers, cell names and commands as people read them, in the terminal and in reports."""

import math
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from rich.cells import cell_len

MISSING = "-"

# Control characters other than tab and newline, marks that reverse text, and non-characters.
_UNPRINTABLE = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_PLAIN_ON_WINDOWS = re.compile(r"[\w=+:./\\~-]+")
_BREAKS = (r"(?<= )", r"(?<=[-_=/])|(?=\()", "")  # where a line may break, the best first


def printable(text: str) -> str:
    """Text that cannot command a terminal: an escape is spelled out, as in `\\x1b[2J`."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def one_line(text: str) -> str:
    """Printable, with each run of white space as one space."""
    return printable(" ".join(text.split()))


def for_stdout(text: str) -> str:
    """A character that standard output cannot encode, as cp1252 cannot θ, is spelled out."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def command_line(arguments: Iterable[object], platform: str = sys.platform) -> str:
    return " ".join(["python -m harness", *(quoted(str(each), platform) for each in arguments)])


def quoted(word: str, platform: str = sys.platform) -> str:
    """So that the user's shell reads it back as the same argument."""
    if platform != "win32":
        return shlex.quote(word)
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # cmd.exe knows only double quotes. Backslashes are doubled where they precede one.
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", word) + '"'


def folded(text: str, room: float, width: Callable[[str], float] = cell_len) -> list[str]:
    """Lines no wider than `room`, broken at spaces or punctuation, or else within a word."""

    def pieces(whole: str, breaks: Sequence[str]) -> list[str]:
        if not breaks or width(whole.strip()) <= room:
            return [whole]
        return [piece for part in re.split(breaks[0], whole) for piece in pieces(part, breaks[1:])]

    lines = [""]
    for piece in filter(None, pieces(one_line(text), _BREAKS)):
        if lines[-1] and width((lines[-1] + piece).strip()) > room:
            lines.append("")
        lines[-1] += piece
    return [line.strip() for line in lines]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def number(value: float, digits: int = 4) -> str:
    """About `digits` significant digits; whole thousands are written out."""
    return _like(value, value, digits)


def _like(value: float, model: float, digits: int) -> str:
    if not math.isfinite(value):
        return MISSING if math.isnan(value) else str(value)
    if model == 0:
        return "0" if value == 0 else f"{value:.2g}"
    magnitude = math.floor(math.log10(abs(model)))
    if not -4 <= magnitude < 9:
        return f"{value:.{2 if value == model else 0}e}"
    return f"{value:,.{min(6, max(0, digits - 1 - magnitude))}f}"


def value_and_error(value: float, error: float, *, percent: bool = False) -> tuple[str, str]:
    """An average and its standard error, to the same decimal place."""
    if percent:
        digits = 1 + (0 < error < 0.001) + (0 < error < 0.0001)
        first, second = (
            f"{100 * x:.{digits}f}" if math.isfinite(x) else MISSING for x in (value, error)
        )
        return first, second
    if not math.isfinite(value):
        return number(value), MISSING
    if error == 0 and value == round(value):
        return number(value, 1), "0"
    model = max(abs(value), error) if math.isfinite(error) else value
    # The error gets one digit, or two if it starts with 1 or 2; the value gets no more than that.
    digits = 4
    if math.isfinite(error) and error > 0 and math.isfinite(model):
        digits = min(4, math.floor(math.log10(model)) - math.floor(math.log10(error / 3)) + 1)
    return _like(value, math.copysign(model, value), digits), _like(error, model, digits)


def is_set(value: object) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def target_label(cell: Mapping[str, Any]) -> str:
    """`mean`, `p=0.9` or `P(X>20)`; empty for a study without targets."""
    if is_set(cell.get("p")):
        return f"p={cell['p']:.12g}"
    if is_set(cell.get("threshold")):
        return f"P(X>{cell['threshold']:.12g})"
    return str(cell.get("target", ""))


def request_label(cell: Mapping[str, Any]) -> str:
    """The confidence, precision and indifference zone, as far as the cell has them."""
    parts = []
    if is_set(cell.get("joint_confidence")):
        parts.append(f"{100 * cell['joint_confidence']:g}% joint confidence")
    elif is_set(cell.get("confidence")):
        parts.append(f"{100 * cell['confidence']:g}% confidence")
    if is_set(cell.get("precision")):
        parts.append(f"{100 * cell['precision']:g}% precision")
    if is_set(cell.get("absolute_precision")):
        parts.append(f"half-length {cell['absolute_precision']:g}")
    if is_set(cell.get("delta")):
        parts.append(f"delta {cell['delta']:g}")
    return ", ".join(parts)


def cell_label(cell: Mapping[str, Any]) -> str:
    parts = (f"{cell['procedure']} on {cell['process']}", target_label(cell), request_label(cell))
    return ", ".join(part for part in parts if part)
