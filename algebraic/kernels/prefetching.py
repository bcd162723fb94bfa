"""A hint to load memory early. On a large graph the loops would otherwise mostly wait for it."""

from typing import Any

from projectdata.rationals import Array

# A graph of fewer nodes stays in the cache, and hints would only cost time.
LARGE = 1 << 15


def prefetch(array: Array, index: Any) -> None:
    """Say that `array[index]` is needed soon. This reads nothing, so any index is safe."""


def teach_numba() -> None:
    from llvmlite import ir
    from numba.core import cgutils, types
    from numba.extending import lower_builtin, type_callable

    type_callable(prefetch)(lambda _: lambda array, index: types.none)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        index = context.cast(builder, arguments[1], signature.args[1], types.intp)
        offset = builder.mul(index, builder.extract_value(array.strides, 0))
        address = builder.gep(builder.bitcast(array.data, cgutils.voidptr_t), [offset])
        reading, every_level, data = map(cgutils.int32_t, (0, 3, 1))
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(hint, [address, reading, every_level, data])
        return context.get_dummy_value()

    lower_builtin(prefetch, types.Array, types.Integer)(emit)
