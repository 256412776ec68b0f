"""Vectors over GF(p) packed into 64-bit words, with word-parallel addition and weight."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from verify.algebra.field import Array
from verify.algebra.kernel import inlined, kernel
from verify.distance.bits.lanes import popcount


class Packing(NamedTuple):
    """Digits of `width` bits. The masks cover every second digit, which leaves each of them room for a carry."""

    p: int
    digits: int
    width: np.uint64
    alternate: np.uint64
    ones: np.uint64
    excess: np.uint64  # 2^width - p in each: adding it carries exactly when a digit has reached p


class Letters(NamedTuple):
    """Masks over the packed letters of a word: the top bit of each, and the bits below it."""

    top: np.uint64
    rest: np.uint64


def _repeated(value: int, stride: int, count: int, first: int = 0) -> np.uint64:
    return np.uint64(sum(value << (first + stride * i) for i in range(count)))


@cache
def packing_for(p: int) -> Packing:
    width = (p - 1).bit_length()
    digits = 64 // width
    masks = (_repeated(value, 2 * width, (digits + 1) // 2) for value in (2**width - 1, 1, 2**width - p))
    return Packing(p, digits, np.uint64(width), *masks)


@cache
def letter_masks(p: int, letter_digits: int, count: int, first_digit: int = 0) -> Letters:
    width = (p - 1).bit_length()
    bits = width * letter_digits
    top = 1 << (bits - 1)
    return Letters(*(_repeated(value, bits, count, first_digit * width) for value in (top, top - 1)))


def digit_mask(p: int, count: int) -> np.uint64:
    return np.uint64(2 ** (count * (p - 1).bit_length()) - 1)


def pack(digits: Array, p: int) -> Array:
    """One word from the last axis, which must fit."""
    return digits.astype(np.uint64) @ (np.uint64(1) << np.arange(digits.shape[-1], dtype=np.uint64) * _width(p))


def _width(p: int) -> np.uint64:
    return packing_for(p).width


def pack_words(digits: Array, p: int, per_word: int) -> Array:
    """The last axis as words of `per_word` digits."""
    words = max(1, -(-digits.shape[-1] // per_word))
    padded = np.zeros((*digits.shape[:-1], words * per_word), digits.dtype)
    padded[..., : digits.shape[-1]] = digits
    return pack(padded.reshape(*digits.shape[:-1], words, per_word), p)


@inlined
def _add_alternate(a: Any, b: Any, packing: Packing) -> Any:
    total = (a & packing.alternate) + (b & packing.alternate)
    reached = ((total + packing.excess) >> packing.width) & packing.ones
    return (total + (((reached << packing.width) - reached) & packing.excess)) & packing.alternate


@inlined
def add(a: Any, b: Any, packing: Packing) -> Any:
    """The digitwise sum modulo p, of words or of lanes."""
    if packing.p == 2:
        return a ^ b
    odd = _add_alternate(a >> packing.width, b >> packing.width, packing)
    return _add_alternate(a, b, packing) | (odd << packing.width)


@inlined
def weight(word: Any, letters: Letters) -> Any:
    """The number of nonzero letters. Applied to a ^ b it is the weight of a - b, whatever p is."""
    return popcount((((word & letters.rest) + letters.rest) | word) & letters.top)


@inlined
def fill_span(generators: Array, span: Array, packing: Packing) -> None:
    """span[i] becomes the combination of the generators whose coefficients are the base-p digits of i."""
    span[0] = 0
    size = 1
    for generator in generators:
        for i in range(size * (packing.p - 1)):
            span[size + i] = add(span[i], generator, packing)
        size *= packing.p


@kernel
def spans(generators: Array, packing: Packing) -> Array:
    """The span of each row of packed generators."""
    result = np.empty((len(generators), packing.p ** generators.shape[1]), np.uint64)
    for i in range(len(generators)):
        fill_span(generators[i], result[i], packing)
    return result
