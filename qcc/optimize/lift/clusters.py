"""Picks out, by the names of their axes, rotations that have far fewer independent axes than members."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from qcc.ir.ops import Op
from qcc.optimize.lift import tables

_MOST_AXES, _AXES_KEPT = 40, 20
_FEWEST_MEMBERS = 7
_NEIGHBOURS = 7
_FURTHEST = 3000
"""In ops, from one member of a coset to the next."""


@dataclass(eq=False)
class _Cluster:
    places: list[int]
    axes: list[int]


def dependent(names: Mapping[int, int]) -> Iterator[list[int]]:
    """A rotation whose axis is a product of recent axes joins their clusters into one."""
    owners: list[_Cluster] = []
    basis: dict[int, tuple[int, int]] = {}
    """By highest bit: a name, and the owners whose axes it is the product of."""

    def enter(name: int, owner: _Cluster) -> int:
        parts = 0
        while known := basis.get(name.bit_length()):
            name, parts = name ^ known[0], parts ^ known[1]
        if name:
            basis[name.bit_length()] = name, parts | 1 << len(owners)
            owners.append(owner)
        return 0 if name else parts

    def finished(clusters: Iterable[_Cluster]) -> Iterator[list[int]]:
        for cluster in clusters:
            distinct = len({names[place] for place in cluster.places}) if len(cluster.places) >= _FEWEST_MEMBERS else 0
            if len(cluster.axes) <= tables.WIDEST and distinct >= max(_FEWEST_MEMBERS, 2 * len(cluster.axes)):
                yield sorted(cluster.places)

    for place, name in names.items():
        if parts := enter(name, _Cluster([place], [name])):
            joined, *others = sorted(
                dict.fromkeys(owners[part] for part in tables.ones(parts)), key=lambda c: -len(c.places)
            )
            for other in others:
                joined.places += other.places
                joined.axes += other.axes
            joined.places.append(place)
            owners[:] = [joined if owner in others else owner for owner in owners] if others else owners
        elif len(owners) >= _MOST_AXES:
            clusters = sorted(dict.fromkeys(owners), key=lambda cluster: cluster.places[-1])
            owners.clear()
            basis.clear()
            while clusters and len(owners) + len(clusters[-1].axes) <= _AXES_KEPT:
                kept = clusters.pop()
                for axis in kept.axes:
                    enter(axis, kept)
            yield from finished(clusters)
    yield from finished(dict.fromkeys(owners))


def _first_four(place: int, near: Sequence[int], names: Mapping[int, int]) -> list[int]:
    by_name = {names[other]: other for other in reversed(near) if names[other] != names[place]}
    for second, third in combinations(reversed(by_name), 2):
        if fourth := by_name.get(names[place] ^ second ^ third):
            return [place, by_name[second], by_name[third], fourth]
    return []


def _translated(coset: list[int], step: int, names: Mapping[int, int], named: Mapping[int, list[int]]) -> list[int]:
    """The next rotation about each member's axis times `step`, or -1."""
    later = (named.get(names[member] ^ step, []) for member in coset)
    return [places[at] if (at := bisect_left(places, coset[0])) < len(places) else -1 for places in later]


def cosets(block: Sequence[Op], places: Sequence[int], names: Mapping[int, int], most: int) -> Iterator[list[int]]:
    """Among rotations by one angle, sets of four to `most` whose axes are one axis times a group of others."""
    waiting = dict.fromkeys(places)
    # Most tools put a Toffoli's four on its target, which tells that from the controls.
    for on_one_wire in (most == 4, most != 4):
        lanes, named = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list)
        for place in waiting:
            lanes[block[place].wires[0] * on_one_wire].append(place)
            named[names[place]].append(place)
        for lane in lanes.values():
            for index, place in enumerate(lane):
                near = lane[index + 1 : index + 1 + (3 if on_one_wire else _NEIGHBOURS)] if place in waiting else []
                coset = grown = _first_four(place, [p for p in near if p in waiting and p < place + _FURTHEST], names)
                while grown:
                    for member in grown:
                        del waiting[member]
                    near = lane[index + len(coset) : index + len(coset) + 4] if len(coset) < most else []
                    images = (_translated(coset, names[place] ^ names[p], names, named) for p in near if p in waiting)
                    grown = next((image for image in images if all(member in waiting for member in image)), [])
                    coset = coset + grown
                if coset:
                    yield sorted(coset)
