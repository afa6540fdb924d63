"""The arithmetic of `derive`. A formula is parsed into a tree, and is never run as code."""

import ast
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from harness.analysis.findings import Option
from harness.analysis.read.columns import find_column
from harness.analysis.read.table import InputColumn
from harness.errors import UsageError
from procedures.interface import Array

_OPERATORS: dict[type, np.ufunc] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.FloorDiv: np.floor_divide,
    ast.Mod: np.mod,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}
_FUNCTIONS: dict[str, np.ufunc] = {
    "abs": np.abs,
    "sqrt": np.sqrt,
    "log": np.log,
    "exp": np.exp,
    "min": np.minimum,
    "max": np.maximum,
}
_ALLOWED = (
    f"use columns, numbers, + - * / // % **, one comparison, brackets and {', '.join(_FUNCTIONS)}; "
    "put an awkward name, or a column's number, in `backquotes`"
)
_LONGEST = 500


class Formula:
    """A new column. `inputs` has the column for each name in its formula."""

    def __init__(self, text: str, columns: Sequence[InputColumn]) -> None:
        name, _, body = (part.strip() for part in text.partition("="))
        if not name or not body or len(body) > _LONGEST:
            example = Option("derive", "wait=end-start")
            raise UsageError(f"{text!r} is not NAME=FORMULA; give one such as {example}")
        if any(column.name == name for column in columns):
            raise UsageError(
                f"{Option('derive')}: there is a column {name!r} already; choose another name"
            )
        inputs: dict[str, InputColumn] = {}

        def stand_in(match: re.Match[str]) -> str:
            key = f"column_{len(inputs)}_"
            inputs[key] = find_column(columns, match[0].strip("`"), "derive")
            return f" {key} "

        def trial(key: str) -> tuple[float, int]:
            inputs[key] = inputs.get(key) or find_column(columns, key, "derive")
            return 1.0, 0

        try:
            source = _name_pattern(columns).sub(stand_in, body).replace("^", "**").strip()
            _value(tree := ast.parse(source, mode="eval").body, trial)
        except (SyntaxError, OverflowError, RecursionError, UnicodeError):
            raise UsageError(f"{Option('derive')} cannot read {body!r}: {_ALLOWED}") from None
        if not inputs:
            raise UsageError(f"{Option('derive')} {text!r} uses no column: {_ALLOWED}")
        self.column = InputColumn(len(columns), name, numeric=True)
        self.inputs, self._tree = inputs, tree

    def evaluate(self, numbers: Callable[[InputColumn], tuple[Array, int]]) -> Array:
        """`numbers` gives a column less an origin, and that origin, which is 0 except for dates."""
        return _value(self._tree, lambda key: numbers(self.inputs[key]))


def _name_pattern(columns: Sequence[InputColumn]) -> re.Pattern[str]:
    """Longest first, so that `wait time` is not taken for `wait`. A bare number is no name."""
    names = [c.name for c in columns if re.search(r"[^\W\d]", c.name)]
    known = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    return re.compile(rf"`[^`]+`|(?<![\w.])(?:{known})(?![\w(])", re.IGNORECASE)


def _value(node: ast.expr, numbers: Callable[[str], tuple[Any, int]]) -> Any:
    """Anything but arithmetic is a SyntaxError."""
    function: np.ufunc | None = None
    arguments: list[ast.expr] = []
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=key):
            return np.add(*numbers(key))
        case ast.BinOp(left=ast.Name(id=key), op=ast.Sub(), right=ast.Name(id=other_key)):
            # Seconds since 1970 would round away the finest digits of a short wait.
            (first, origin), (second, other_origin) = numbers(key), numbers(other_key)
            return (first - second) + (origin - other_origin)
        case ast.UnaryOp(op=operator, operand=operand):
            function, arguments = _OPERATORS.get(type(operator)), [operand]
        case (
            ast.BinOp(left=left, op=operator, right=right)
            | ast.Compare(left=left, ops=[operator], comparators=[right])
        ):
            function, arguments = _OPERATORS.get(type(operator)), [left, right]
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            function = _FUNCTIONS.get(name)
    if function is None or function.nin != len(arguments):
        raise SyntaxError
    with np.errstate(all="ignore"):
        return np.asarray(function(*(_value(x, numbers) for x in arguments)), dtype=float)
