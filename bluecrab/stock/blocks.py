"""Arithmetic on a block of several runs at once, for the compiled loop.

Processors can add or multiply several numbers in one step. The compiler finds few such steps by
itself, so `days` asks for them by name, and is several times as fast. A block holds one number for
each of eight runs in single precision, or of four in double. It is read with `load`, combined with
+, −, × and ÷, and written with `store`. These work only inside compiled code, and check no index.
"""

import operator
from collections.abc import Callable, Iterator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

BLOCK_BYTES = 32

_INDEX = ir.IntType(32)
_FUSED = ["contract"]  # lets a multiplication and an addition be done as one step


class _Block(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Block({dtype})")

    @property
    def vector(self) -> Any:
        number = ir.FloatType() if self.dtype.bitwidth == 32 else ir.DoubleType()
        return ir.VectorType(number, 8 * BLOCK_BYTES // self.dtype.bitwidth)


@register_model(_Block)
class _BlockModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, of_type: Any) -> None:
        super().__init__(manager, of_type, of_type.vector)


def _index(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    """The array is always the first argument, and the index the second."""
    parts = zip(cgutils.unpack_tuple(builder, arguments[1]), signature.args[1], strict=True)
    return [context.cast(builder, each, of_type, types.intp) for each, of_type in parts]


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    of_type, index = signature.args[0], _index(context, builder, signature, arguments)
    array = context.make_array(of_type)(context, builder, arguments[0])
    index.append(context.get_constant(types.intp, 0))
    first = cgutils.get_item_pointer(context, builder, of_type, array, index)
    return builder.bitcast(first, _Block(of_type.dtype).vector.as_pointer())


def _addresses(context: Any, builder: Any, signature: Any, arguments: Any) -> Iterator[Any]:
    """One for each run of the block, which is the third argument. The last run fills it up."""
    of_type, (run, *rest) = signature.args[0], _index(context, builder, signature, arguments)
    array = context.make_array(of_type)(context, builder, arguments[0])
    last = builder.sub(builder.extract_value(array.shape, 0), run.type(1))
    for lane in range(signature.args[2].vector.count):
        own = builder.add(run, run.type(lane))
        own = builder.select(builder.icmp_signed("<", own, last), own, last)
        yield cgutils.get_item_pointer(context, builder, of_type, array, [own, *rest])


def _in_a_row(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any]:
    """Whether the array holds a whole block's runs side by side, and the address of them all."""
    of_type, index = signature.args[0], _index(context, builder, signature, arguments)
    array = context.make_array(of_type)(context, builder, arguments[0])
    block = signature.args[2]
    stop = builder.add(index[0], index[0].type(block.vector.count))
    is_whole = builder.icmp_signed("<=", stop, builder.extract_value(array.shape, 0))
    first = cgutils.get_item_pointer(context, builder, of_type, array, index)
    is_a_row = of_type.layout == "F" and of_type.dtype == block.dtype
    return builder.and_(is_whole, is_whole.type(is_a_row)), builder.bitcast(
        first, block.vector.as_pointer()
    )


def _as_block(context: Any, builder: Any, value: Any, of_type: Any, wanted: _Block) -> Any:
    """A single number stands for a block that holds it in every run."""
    if of_type == wanted:
        return value
    number, block = context.cast(builder, value, of_type, wanted.dtype), wanted.vector(ir.Undefined)
    for lane in range(wanted.vector.count):
        block = builder.insert_element(block, number, _INDEX(lane))
    return block


def _blocks(*of_types: Any) -> list[_Block]:
    return [each for each in of_types if isinstance(each, _Block)]


def _load(typing: Any, array: Any, index: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(address, align=4, typ=signature.return_type.vector)

    return _Block(array.dtype)(array, index), build


def _store(typing: Any, array: Any, index: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        value = _as_block(context, builder, arguments[2], block, _Block(array.dtype))
        builder.store(value, _address(context, builder, signature, arguments), align=4)

    return types.void(array, index, block), build


def _gathered(typing: Any, array: Any, index: Any, like: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        block, found = like.vector(ir.Undefined), cgutils.alloca_once(builder, like.vector)
        is_whole, first = _in_a_row(context, builder, signature, arguments)
        with builder.if_else(is_whole) as (at_once, one_by_one):
            with at_once:
                builder.store(builder.load(first, align=4, typ=like.vector), found)
            with one_by_one:
                for lane, address in enumerate(_addresses(context, builder, signature, arguments)):
                    number = context.cast(builder, builder.load(address), array.dtype, like.dtype)
                    block = builder.insert_element(block, number, _INDEX(lane))
                builder.store(block, found)
        return builder.load(found)

    return like(array, index, like), build


def _scatter(typing: Any, array: Any, index: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        is_whole, first = _in_a_row(context, builder, signature, arguments)
        with builder.if_else(is_whole) as (at_once, one_by_one):
            with at_once:
                builder.store(arguments[2], first, align=4)
            with one_by_one:
                for lane, address in enumerate(_addresses(context, builder, signature, arguments)):
                    number = builder.extract_element(arguments[2], _INDEX(lane))
                    builder.store(context.cast(builder, number, block.dtype, array.dtype), address)

    return types.void(array, index, block), build


def _is_any(typing: Any, block: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = ir.IntType(block.vector.count)
        is_set = builder.fcmp_unordered("!=", arguments[0], block.vector(None))
        return builder.icmp_unsigned("!=", builder.bitcast(is_set, bits), bits(0))

    return types.boolean(block), build


def _of_two(combine: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(typing: Any, left: Any, right: Any) -> Any:
        wanted = _blocks(left, right)[0]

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
"""A block from an array of blocks, whose last axis is of runs and has no place in the index."""

store: Callable[[Any, tuple[Any, ...], Any], None] = intrinsic(_store)
"""Write a block, or one number for every run, into an array of blocks."""

gathered: Callable[[Any, tuple[Any, ...], Any], Any] = intrinsic(_gathered)
"""A block from an array whose first axis is of runs, from the run in the index on.

It has the precision of the block that is given last. An array of one run stands for all.
"""

scatter: Callable[[Any, tuple[Any, ...], Any], None] = intrinsic(_scatter)
"""Write a block into an array whose first axis is of runs."""

is_any: Callable[[Any], bool] = intrinsic(_is_any)
"""Whether any run's number is not zero."""

lesser: Callable[[Any, Any], Any] = _of_two(
    lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b)
)
"""The smaller of two values, run by run."""

is_less: Callable[[Any, Any], Any] = _of_two(
    lambda builder, a, b: builder.uitofp(builder.fcmp_ordered("<", a, b), a.type)
)
"""1 in the runs where the first value is less than the second, and 0 in the others."""
