"""Arithmetic on a block of neighbouring width classes at once, for the compiled loop.

Processors can add or multiply several numbers in one step. The compiler finds few such steps by
itself in loops as short as the Bay's, so `days` asks for them by name, and is several times as
fast. A block is read with `load`, combined with +, −, × and ÷, and written with `store`. These
work only inside compiled code, and check no index.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

BLOCK = 8

_VECTOR = ir.VectorType(ir.DoubleType(), BLOCK)
_INDEX = ir.IntType(32)
_FUSED = ["contract"]  # lets a multiplication and an addition be done as one step


class _BlockType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name=f"Block{BLOCK}")


_BLOCK = _BlockType()


@register_model(_BlockType)
class _BlockModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, of_type: Any) -> None:
        super().__init__(manager, of_type, _VECTOR)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, arguments[0])
    index = [
        context.cast(builder, each, of_type, types.intp)
        for each, of_type in zip(
            cgutils.unpack_tuple(builder, arguments[1]), index_type, strict=True
        )
    ]
    first = cgutils.get_item_pointer(context, builder, array_type, array, index)
    return builder.bitcast(first, _VECTOR.as_pointer())


def _as_block(context: Any, builder: Any, value: Any, of_type: Any) -> Any:
    """A single number stands for a block that holds it in every class."""
    if of_type == _BLOCK:
        return value
    number, block = context.cast(builder, value, of_type, types.float64), _VECTOR(ir.Undefined)
    for lane in range(BLOCK):
        block = builder.insert_element(block, number, _INDEX(lane))
    return block


def _is_plain(array: Any) -> bool:
    return bool(array.dtype == types.float64 and array.layout == "C")


def _load(typing: Any, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(address, align=8, typ=_VECTOR)

    return (_BLOCK(array, index), build) if _is_plain(array) else None


def _store(typing: Any, array: Any, index: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        value = _as_block(context, builder, arguments[2], block)
        builder.store(value, _address(context, builder, signature, arguments), align=8)

    return (types.void(array, index, block), build) if _is_plain(array) else None


def _smeared(typing: Any, array: Any, index: Any, shares: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        this, earlier = (
            builder.load(builder.gep(address, [_INDEX(back)]), align=8, typ=_VECTOR)
            for back in (0, -1)
        )
        sums = [_VECTOR(None), _VECTOR(None)]  # two, so that neither waits for the other
        for step in range(BLOCK):
            shifted = builder.shuffle_vector(earlier, this, _lanes(BLOCK - step, 1))
            share = builder.shuffle_vector(arguments[2], arguments[2], _lanes(step, 0))
            product = builder.fmul(shifted, share, flags=_FUSED)
            sums[step % 2] = builder.fadd(sums[step % 2], product, flags=_FUSED)
        return builder.fadd(*sums)

    return (_BLOCK(array, index, shares), build) if _is_plain(array) else None


def _lanes(first: int, stride: int) -> Any:
    return ir.VectorType(_INDEX, BLOCK)([first + stride * lane for lane in range(BLOCK)])


def _total(typing: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block, half = arguments[0], BLOCK
        while half := half // 2:
            block = builder.fadd(block, builder.shuffle_vector(block, block, _lanes(half, 1)))
        return builder.extract_element(block, _INDEX(0))

    return types.float64(block), build


def _filled(typing: Any, number: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_block(context, builder, arguments[0], number)

    return _BLOCK(number), build


def _of_two(combine: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(typing: Any, left: Any, right: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            first = _as_block(context, builder, arguments[0], left)
            return combine(builder, first, _as_block(context, builder, arguments[1], right))

        return _BLOCK(left, right), build

    return intrinsic(typed)


def _teach(sign: Any, instruction: str) -> None:
    apply = _of_two(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=_FUSED))

    def choose(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return (lambda left, right: apply(left, right)) if _BLOCK in (left, right) else None

    overload(sign)(choose)


_teach(operator.add, "fadd")
_teach(operator.sub, "fsub")
_teach(operator.mul, "fmul")
_teach(operator.truediv, "fdiv")

load: Callable[[Any, tuple[Any, ...]], Any] = intrinsic(_load)
"""The block of an array that begins at this index."""

store: Callable[[Any, tuple[Any, ...], Any], None] = intrinsic(_store)
"""Write a block, or one number throughout, into an array from this index on."""

smeared: Callable[[Any, tuple[Any, ...], Any], Any] = intrinsic(_smeared)
"""The block at this index, after `shares[n]` of every class has moved n classes up.

It also reads the block before.
"""

total: Callable[[Any], float] = intrinsic(_total)
"""The sum of a block."""

filled: Callable[[float], Any] = intrinsic(_filled)
"""A block that holds this number in every class."""

lesser: Callable[[Any, Any], Any] = _of_two(
    lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b)
)
"""The smaller of two values, class by class."""
