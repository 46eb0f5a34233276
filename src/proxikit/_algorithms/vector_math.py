"""exp and log for hot loops.

A call to the C library stops a loop from vectorising. These are branch-free polynomials that
LLVM inlines and vectorises. `vector_exp` and `vector_log` are within two units in the last place
of the library's answers, and the powers of two within 1e-15.
"""

import math
from functools import reduce
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from proxikit._base.compile import instruction, kernel

# ln 2 in two parts, the first with trailing zeros so that multiples of it are exact.
_LN2_HIGH, _LN2_LOW = 6.93147180369123816490e-01, 1.90821492927058770002e-10
_LOG2_E = 1 / math.log(2)
# Adding it rounds to an integer and leaves that integer in the low bits.
_ROUNDER = 1.5 * 2**52
_SQRT_HALF_BITS = 0x3FE6A09E667F3BCD
_EXP_SERIES = tuple(1 / math.factorial(power) for power in range(13, -1, -1))
# 2^r for |r| <= 1/2, within 1e-15 and exact at 0.
_NODES = np.cos((np.arange(10) + 0.5) * np.pi / 10) / 2
_TWO_SERIES = (
    *np.linalg.solve(np.vander(_NODES), np.expm1(_NODES * math.log(2)) / _NODES).tolist(),
    1.0,
)
_EVEN_SERIES, _ODD_SERIES = _TWO_SERIES[::2], _TWO_SERIES[1::2]
# The same within 2e-7, in single precision.
_FEW_NODES = np.cos((np.arange(6) + 0.5) * np.pi / 6) / 2
_SINGLE_SERIES = tuple(np.linalg.solve(np.vander(_FEW_NODES), 2**_FEW_NODES).astype(np.float32))
_SINGLE_ROUNDER = np.float32(1.5 * 2**23)
_ATANH_SERIES = tuple(2 / power for power in range(21, 1, -2))


@instruction(lambda value: np.float64(value).view(np.int64))
def _bits(context: Any, value: Any) -> Any:
    return types.int64(types.float64), lambda _, builder, __, args: builder.bitcast(
        args[0], ir.IntType(64)
    )


@instruction(lambda value: np.int64(value).view(np.float64))
def _from_bits(context: Any, value: Any) -> Any:
    return types.float64(types.int64), lambda _, builder, __, args: builder.bitcast(
        args[0], ir.DoubleType()
    )


@instruction(lambda coefficients, x: reduce(lambda total, term: total * x + term, coefficients))
def _polynomial(context: Any, coefficients: Any, value: Any) -> Any:
    """Horner's rule, highest power first, unrolled and fused where the processor can."""

    def generate(_: Any, builder: Any, __: Any, args: Any) -> Any:
        real = args[1].type
        signature = ir.FunctionType(real, [real] * 3)
        fused = builder.module.declare_intrinsic("llvm.fmuladd", [real], signature)
        total = builder.extract_value(args[0], 0)
        for position in range(1, len(coefficients)):
            total = builder.call(fused, [total, args[1], builder.extract_value(args[0], position)])
        return total

    return value(coefficients, value), generate


@kernel(inline=True)
def vector_exp(x: float) -> float:
    """Return exp(x): 0 below -708, where it would be subnormal, and infinity above 709."""
    shifted = x * _LOG2_E + _ROUNDER
    power = shifted - _ROUNDER
    rest = (x - power * _LN2_HIGH) - power * _LN2_LOW
    value = _polynomial(_EXP_SERIES, rest) * _from_bits((_bits(shifted) + 1023) << 52)
    value = 0.0 if x < -708.0 else value
    return math.inf if x > 709.0 else value


@kernel(inline=True)
def vector_power_of_two_and_inverse(x: float) -> tuple[float, float]:
    """Return 2^x and 2^-x for |x| < 1020, at the cost of one."""
    shifted = x + _ROUNDER
    rest = x - (shifted - _ROUNDER)
    even = _polynomial(_EVEN_SERIES, rest * rest)
    odd = rest * _polynomial(_ODD_SERIES, rest * rest)
    exponent = _bits(shifted) << 52
    return _from_bits(_bits(even + odd) + exponent), _from_bits(_bits(even - odd) - exponent)


@kernel(inline=True)
def vector_power_of_two(x: float) -> float:
    """Return 2^x for x <= 0, but at least 2^-900. This takes a third less than `vector_exp`."""
    x = x if x > -900.0 else -900.0
    shifted = x + _ROUNDER
    return _from_bits(
        _bits(_polynomial(_TWO_SERIES, x - (shifted - _ROUNDER))) + (_bits(shifted) << 52)
    )


@kernel(inline=True)
def single_power_of_two(x: np.float32) -> np.float32:
    """Return 2^x in single precision, for |x| < 125."""
    shifted = np.float32(x + _SINGLE_ROUNDER)
    near_one = np.float32(_polynomial(_SINGLE_SERIES, x - (shifted - _SINGLE_ROUNDER)))
    return np.int32(near_one.view(np.int32) + (shifted.view(np.int32) << 23)).view(np.float32)


@kernel(inline=True)
def vector_log(x: float) -> float:
    """Return log(x) for a finite, normal x > 0. Zero gives about -709, not minus infinity."""
    power = (_bits(x) - _SQRT_HALF_BITS) >> 52
    excess = _from_bits(_bits(x) - (power << 52)) - 1.0
    ratio = excess / (2.0 + excess)
    square = ratio * ratio
    near_one = excess - ratio * (excess - square * _polynomial(_ATANH_SERIES, square))
    # Not float(power): before AVX-512 there is no vector conversion from 64-bit integers.
    exponent = _from_bits(_bits(_ROUNDER) + power) - _ROUNDER
    return exponent * _LN2_HIGH + (near_one + exponent * _LN2_LOW)


@kernel(inline=True)
def smaller(a: float, b: float) -> float:
    """Return the minimum in one vector instruction, or `b` if either is NaN."""
    return a if a < b else b


@kernel(inline=True)
def larger(a: float, b: float) -> float:
    """Return the maximum in one vector instruction, or `b` if either is NaN."""
    return a if a > b else b
