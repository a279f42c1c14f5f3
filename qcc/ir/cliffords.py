"""The 24 one-qubit Cliffords up to phase, numbered, with their products and shortest spellings."""

from __future__ import annotations

import heapq

Matrix = tuple[tuple[int, ...], ...]

# Each gate's rotation of the Bloch sphere, and its length over {h, t}.
_GENERATORS: dict[str, tuple[Matrix, int]] = {
    "h": (((0, 0, 1), (0, -1, 0), (1, 0, 0)), 1),
    "s": (((0, -1, 0), (1, 0, 0), (0, 0, 1)), 2),
    "z": (((-1, 0, 0), (0, -1, 0), (0, 0, 1)), 4),
    "sdg": (((0, 1, 0), (-1, 0, 0), (0, 0, 1)), 6),
    "x": (((1, 0, 0), (0, -1, 0), (0, 0, -1)), 6),
}


def _multiply(a: Matrix, b: Matrix) -> Matrix:
    return tuple(tuple(sum(a[i][k] * b[k][j] for k in range(3)) for j in range(3)) for i in range(3))


def _shortest_words() -> dict[Matrix, tuple[str, ...]]:
    words: dict[Matrix, tuple[str, ...]] = {}
    queue: list[tuple[int, int, tuple[str, ...], Matrix]] = [(0, 0, (), ((1, 0, 0), (0, 1, 0), (0, 0, 1)))]
    while queue:
        length, gates, word, matrix = heapq.heappop(queue)
        if matrix not in words:
            words[matrix] = word
            for name, (generator, cost) in _GENERATORS.items():
                heapq.heappush(queue, (length + cost, gates + 1, (*word, name), _multiply(generator, matrix)))
    return words


_SHORTEST = _shortest_words()
MATRICES = tuple(_SHORTEST)
WORDS = tuple(_SHORTEST.values())
INDEX = {matrix: index for index, matrix in enumerate(MATRICES)}
THEN = tuple(tuple(INDEX[_multiply(second, first)] for second in MATRICES) for first in MATRICES)
"""THEN[a][b] is a followed by b."""
INVERSE = tuple(row.index(0) for row in THEN)
NAMED = {name: INDEX[matrix] for name, (matrix, _) in _GENERATORS.items()}
H, S, Z, SDG, X = NAMED.values()
QUARTER_TURNS = (0, S, Z, SDG)
