"""The ring Z[ω], ω = e^{iπ/4}, and its norm equation t†·t = ξ."""

from __future__ import annotations

import math
from collections import Counter

Element = tuple[int, int, int, int]
"""a + b·ω + c·ω² + d·ω³."""

ONE: Element = (1, 0, 0, 0)
OMEGA: Element = (0, 1, 0, 0)
_ZERO: Element = (0, 0, 0, 0)
_SILVER: Element = (1, 1, 0, -1)
"""1 + √2, the fundamental unit."""
_SMALL_PRIMES = [n for n in range(2, 1000) if all(n % d for d in range(2, math.isqrt(n) + 1))]
_PRIMORIAL = math.prod(_SMALL_PRIMES)
_RHO_ROUNDS, _RHO_STRIDE = 8, 32
"""Factoring stops after a fixed number of steps, never after a time, so that results repeat."""
_LARGEST_FOR_RHO = 1 << 100


def times(x: Element, y: Element) -> Element:
    (a, b, c, d), (e, f, g, h) = x, y
    return (
        a * e - b * h - c * g - d * f,
        a * f + b * e - c * h - d * g,
        a * g + b * f + c * e - d * h,
        a * h + b * g + c * f + d * e,
    )


def adjoint(x: Element) -> Element:
    return x[0], -x[3], -x[2], -x[1]


def bullet(x: Element) -> Element:
    """√2 becomes -√2."""
    return x[0], -x[1], x[2], -x[3]


def squared_size(x: Element) -> tuple[int, int]:
    """x†·x = A + B·√2, as (A, B)."""
    a, b, c, d = x
    return a * a + b * b + c * c + d * d, a * b + b * c + c * d - d * a


def _divide(x: Element, y: Element) -> tuple[Element, Element]:
    whole, root = squared_size(y)
    norm = whole * whole - 2 * root * root
    a, b, c, d = ((2 * part + norm) // (2 * norm) for part in times(times(x, adjoint(y)), (whole, -root, 0, root)))
    e, f, g, h = times((a, b, c, d), y)
    return (a, b, c, d), (x[0] - e, x[1] - f, x[2] - g, x[3] - h)


def _gcd(x: Element, y: Element) -> Element:
    while y != _ZERO:
        x, y = y, _divide(x, y)[1]
    return x


def _split(n: int) -> int | None:
    """Pollard's rho."""
    slow = fast = 2
    for _ in range(_RHO_ROUNDS if n < _LARGEST_FOR_RHO else 0):
        product = 1
        for _ in range(_RHO_STRIDE):
            slow, fast = (slow * slow + 1) % n, ((fast * fast + 1) ** 2 + 1) % n
            product = product * (slow - fast) % n
        if (factor := math.gcd(product, n)) > 1:
            return factor if factor < n else None
    return None


def _primes(n: int) -> list[int] | None:
    """The probable primes of n; or None where they are hard to find, or rule out a solution."""
    found: Counter[int] = Counter()
    small = math.gcd(n, _PRIMORIAL)
    for prime in _SMALL_PRIMES:
        if small == 1:
            break
        if small % prime == 0:
            small //= prime
            while n % prime == 0:
                n, found[prime] = n // prime, found[prime] + 1
            if prime % 8 == 7 and found[prime] % 2:
                return None
    waiting = [n] if n > 1 else []
    while waiting:
        n = waiting.pop()
        if (root := math.isqrt(n)) ** 2 == n:
            waiting.append(root)
        elif pow(2, n - 1, n) == 1:
            found[n] += 1
        elif n % 8 != 7 and (factor := _split(n)):
            waiting += [factor, n // factor]
        else:
            return None
    return sorted(found)


def _prime_above(p: int) -> Element | None:
    """A prime of the ring that divides p: the gcd of p and a root of ω, i, √-2 or √2 modulo p."""
    if p == 2:
        return 1, 1, 0, 0
    if p % 4 == 3:
        sign = 1 if p % 8 == 3 else -1
        return _gcd((p, 0, 0, 0), (pow(-2 * sign, (p + 1) // 4, p), 1, 0, sign))
    base = next((base for base in _SMALL_PRIMES if pow(base, p // 2, p) == p - 1), None)
    if base is None:
        return None
    return _gcd((p, 0, 0, 0), (pow(base, p // 8, p), 1, 0, 0) if p % 8 == 1 else (pow(base, p // 4, p), 0, 1, 0))


def solve_norm(whole: int, root: int) -> Element | None:
    """t with t†·t = whole + root·√2, if one is easy to find. A wrong guess at a prime only gives None."""
    norm = whole * whole - 2 * root * root
    if whole <= 0 or norm <= 0:
        return _ZERO if whole == root == 0 else None
    primes = _primes(norm)
    if primes is None:
        return None
    rest, solution = (whole, root, 0, -root), ONE
    for prime in filter(None, map(_prime_above, primes)):
        for factor in (prime, bullet(prime)):
            size, size_root = squared_size(factor)
            while size * size - 2 * size_root * size_root > 1:
                quotient, remainder = _divide(rest, (size, size_root, 0, -size_root))
                if remainder != _ZERO:
                    break
                rest, solution = quotient, times(solution, factor)
    if rest[0] ** 2 - 2 * rest[1] ** 2 != 1:
        return None
    # What is left is an even power of the fundamental unit.
    unit, inverse = (_SILVER, bullet(_SILVER)) if rest[1] > 0 else (bullet(_SILVER), _SILVER)
    while rest != ONE:
        rest, solution = times(rest, times(inverse, inverse)), times(solution, unit)
    return solution
