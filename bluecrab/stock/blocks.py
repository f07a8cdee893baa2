"""Arithmetic on a block of neighbouring width classes at once, for the compiled loop.

Processors can add or multiply several numbers in one step. The compiler finds few such steps by
itself in loops as short as these, so `days` asks for them by name, and is several times as
fast. A block is read with `load`, combined with +, −, × and ÷, and written with `store`. These
work only inside compiled code, and check no index.

A block has the precision of its array, single or double. Two of different precisions combine to the
lesser.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

BLOCK = 8

_INDEX = ir.IntType(32)
_FUSED = ["contract"]  # lets a multiplication and an addition be done as one step


class _Block(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Block({dtype})")

    @property
    def vector(self) -> Any:
        return ir.VectorType(
            ir.FloatType() if self.dtype.bitwidth == 32 else ir.DoubleType(), BLOCK
        )


@register_model(_Block)
class _BlockModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, of_type: Any) -> None:
        super().__init__(manager, of_type, of_type.vector)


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
    return builder.bitcast(first, _Block(array_type.dtype).vector.as_pointer())


def _as_block(context: Any, builder: Any, value: Any, of_type: Any, wanted: _Block) -> Any:
    """A single number stands for a block that holds it in every class."""
    if of_type == wanted:
        return value
    if isinstance(of_type, _Block):
        convert = builder.fpext if wanted.dtype == types.float64 else builder.fptrunc
        return convert(value, wanted.vector)
    number, block = context.cast(builder, value, of_type, wanted.dtype), wanted.vector(ir.Undefined)
    for lane in range(BLOCK):
        block = builder.insert_element(block, number, _INDEX(lane))
    return block


def _blocks(*of_types: Any) -> list[_Block]:
    return [each for each in of_types if isinstance(each, _Block)]


def _is_plain(array: Any) -> bool:
    return bool(array.dtype in (types.float32, types.float64) and array.layout == "C")


def _load(typing: Any, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(address, align=4, typ=signature.return_type.vector)

    return (_Block(array.dtype)(array, index), build) if _is_plain(array) else None


def _store(typing: Any, array: Any, index: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        value = _as_block(context, builder, arguments[2], block, _Block(array.dtype))
        builder.store(value, _address(context, builder, signature, arguments), align=4)

    return (types.void(array, index, block), build) if _is_plain(array) else None


def _smeared(typing: Any, array: Any, index: Any, shares: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, vector = _address(context, builder, signature, arguments), shares.vector
        this, earlier = (
            builder.load(builder.gep(address, [_INDEX(back)]), align=4, typ=vector)
            for back in (0, -1)
        )
        sums = [vector(None), vector(None)]  # two, so that neither waits for the other
        for step in range(BLOCK):
            shifted = builder.shuffle_vector(earlier, this, _lanes(BLOCK - step, 1))
            share = builder.shuffle_vector(arguments[2], arguments[2], _lanes(step, 0))
            product = builder.fmul(shifted, share, flags=_FUSED)
            sums[step % 2] = builder.fadd(sums[step % 2], product, flags=_FUSED)
        return builder.fadd(*sums)

    is_sound = _is_plain(array) and shares == _Block(array.dtype)
    return (shares(array, index, shares), build) if is_sound else None


def _lanes(first: int, stride: int) -> Any:
    return ir.VectorType(_INDEX, BLOCK)([first + stride * lane for lane in range(BLOCK)])


def _total(typing: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block, half = arguments[0], BLOCK
        while half := half // 2:
            block = builder.fadd(block, builder.shuffle_vector(block, block, _lanes(half, 1)))
        return builder.extract_element(block, _INDEX(0))

    return block.dtype(block), build


def _filled(typing: Any, array: Any, number: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_block(context, builder, arguments[1], number, signature.return_type)

    return _Block(array.dtype)(array, number), build


def _of_two(combine: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(typing: Any, left: Any, right: Any) -> Any:
        wanted = min(_blocks(left, right), key=lambda each: each.dtype.bitwidth)

        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            first = _as_block(context, builder, arguments[0], left, wanted)
            return combine(builder, first, _as_block(context, builder, arguments[1], right, wanted))

        return wanted(left, right), build

    return intrinsic(typed)


def _teach(sign: Any, instruction: str) -> None:
    apply = _of_two(lambda builder, a, b: getattr(builder, instruction)(a, b, flags=_FUSED))

    def choose(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return (lambda left, right: apply(left, right)) if _blocks(left, right) else None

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

filled: Callable[[Any, float], Any] = intrinsic(_filled)
"""A block with this array's precision, that holds this number in every class."""

lesser: Callable[[Any, Any], Any] = _of_two(
    lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b)
)
"""The smaller of two values, class by class."""
