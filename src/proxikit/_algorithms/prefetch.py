"""Ask the processor for memory ahead of its use, where it cannot guess the stride."""

from typing import Any

from llvmlite import ir
from numba import types

from proxikit._base.compile import instruction


@instruction(lambda array, index: None)
def prefetch(context: Any, array: Any, index: Any) -> Any:
    """In a kernel, `prefetch(array, index)` starts loading an entry. Any index is safe."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        address = builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]])
        word, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        signature = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        fetch = builder.module.declare_intrinsic("llvm.prefetch", [pointer], signature)
        read, second_level, data = word(0), word(2), word(1)
        builder.call(fetch, [builder.bitcast(address, pointer), read, second_level, data])

    return types.void(array, index), generate
