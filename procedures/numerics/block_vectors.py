"""Operations on a block of 64 values at once, for compiled kernels.

They are written as LLVM vector instructions, which LLVM fits to whatever processor it runs on.
Numba's own loops cannot turn 64 comparisons into a mask in one step. No bounds are checked: each
array must be contiguous and hold 64 items from `start` on.

A set of times within a block is a 64-bit mask whose lowest bit is the block's last time.
"""

from collections.abc import Iterable
from typing import Any

import numba
from llvmlite import ir
from numba.extending import intrinsic

BLOCK = 64

_INT8, _INT32 = ir.IntType(8), ir.IntType(32)


@intrinsic
def extremes_and_sum(_: Any, values: Any, start: Any) -> Any:
    """The block's least value, greatest value and sum. Only the sum is sure to show a NaN."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        least = greatest = total = builder.load(_at(context, builder, values, *arguments), align=8)
        while total.type.count > 1:
            least = _pick(builder, "<", *_halves(builder, least))
            greatest = _pick(builder, ">", *_halves(builder, greatest))
            total = builder.fadd(*_halves(builder, total))
        results = [builder.extract_element(v, _INT32(0)) for v in (least, greatest, total)]
        return context.make_tuple(builder, signature.return_type, results)

    return numba.types.UniTuple(numba.float64, 3)(values, numba.int64), generate


@intrinsic
def find_cells(_: Any, values: Any, start: Any, grid: Any, cells: Any) -> Any:
    """Set each byte of `cells` to int((value - origin) * scale), kept between 0 and `last`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        source, offset, numbers, target = arguments
        origin, scale, last = (
            _repeat(builder, builder.extract_value(numbers, i)) for i in range(3)
        )
        block = builder.load(_at(context, builder, values, source, offset), align=8)
        positions = builder.fmul(builder.fsub(block, origin), scale)
        positions = _pick(builder, "<", _pick(builder, ">", positions, block.type(None)), last)
        whole = builder.fptosi(positions, ir.VectorType(_INT32, BLOCK))
        found = builder.trunc(whole, ir.VectorType(_INT8, BLOCK))
        builder.store(found, _at(context, builder, cells, target, offset), align=1)

    return numba.void(values, numba.int64, grid, cells), generate


@intrinsic
def times_under(_: Any, cells: Any, start: Any, limit: Any) -> Any:
    """The times whose byte in `cells` is less than `limit`, which must be at most 255."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block = builder.load(_at(context, builder, cells, *arguments[:2]), align=1)
        latest_first = _lanes(builder, block, reversed(range(BLOCK)))
        limits = _repeat(builder, builder.trunc(arguments[2], _INT8))
        return builder.bitcast(builder.icmp_unsigned("<", latest_first, limits), ir.IntType(BLOCK))

    return numba.uint64(cells, numba.int64, numba.int64), generate


@intrinsic
def band_masks(_: Any, values: Any, start: Any, low: Any, high: Any) -> Any:
    """Which values are at most `low`, and which less than `high`. Bit i is values[start + i]."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block = builder.load(_at(context, builder, values, *arguments[:2]), align=8)
        flags = (
            builder.fcmp_ordered(comparison, block, _repeat(builder, limit))
            for comparison, limit in zip(("<=", "<"), arguments[2:], strict=True)
        )
        masks = [builder.bitcast(each, ir.IntType(BLOCK)) for each in flags]
        return context.make_tuple(builder, signature.return_type, masks)

    if values.layout != "C":
        return None
    masks = numba.types.UniTuple(numba.uint64, 2)
    return masks(values, numba.int64, numba.float64, numba.float64), generate


@intrinsic
def prefetch(_: Any, values: Any, start: Any) -> Any:
    """Hint that the cache line of values[start] will be read soon. Any `start` is harmless."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        line = builder.bitcast(_at(context, builder, values, *arguments), _INT8.as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [line.type, _INT32, _INT32, _INT32])
        hint = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        builder.call(hint, [line, _INT32(0), _INT32(2), _INT32(1)])  # to read, into level 2, data

    return numba.void(values, numba.int64), generate


@intrinsic
def bit_count(_: Any, mask: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.uint64), generate


def _at(context: Any, builder: Any, array_type: Any, array: Any, start: Any) -> Any:
    """A pointer to array[start : start + 64], as one vector."""
    data = context.make_array(array_type)(context, builder, array).data
    vector = ir.VectorType(context.get_data_type(array_type.dtype), BLOCK)
    return builder.bitcast(builder.gep(data, [start]), vector.as_pointer())


def _lanes(builder: Any, vector: Any, indices: Iterable[int]) -> Any:
    chosen = list(indices)
    return builder.shuffle_vector(vector, vector, ir.VectorType(_INT32, len(chosen))(chosen))


def _halves(builder: Any, vector: Any) -> tuple[Any, Any]:
    lanes, half = range(vector.type.count), vector.type.count // 2
    return _lanes(builder, vector, lanes[:half]), _lanes(builder, vector, lanes[half:])


def _repeat(builder: Any, value: Any) -> Any:
    vector = builder.insert_element(ir.VectorType(value.type, 1)(None), value, _INT32(0))
    return _lanes(builder, vector, [0] * BLOCK)


def _pick(builder: Any, comparison: str, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered(comparison, first, second), first, second)
