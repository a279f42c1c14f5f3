"""Picks out, by the names of their axes, rotations that have far fewer independent axes than members."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from qcc.ir.ops import Op
from qcc.optimize.lift import tables

_MOST_AXES, _AXES_KEPT = 40, 20
_FEWEST_MEMBERS = 7
_NEIGHBOURS = 7
_FURTHEST = 3000
"""In ops, from one member of a coset to the next."""


Blocked = Callable[[list[int]], bool]
"""Whether something keeps the rotations at some places apart. Names alone do not tell."""


@dataclass(eq=False)
class _Cluster:
    places: list[int]
    axes: list[int]
    """The places of the members whose axes span it."""


class _Span:
    """The clusters that may still grow."""

    def __init__(self, names: Mapping[int, int]) -> None:
        self.names = names
        self.owners: list[_Cluster] = []
        self.basis: dict[int, tuple[int, int]] = {}
        """By highest bit: a name, and the owners whose axes it is the product of."""

    def enter(self, place: int, owner: _Cluster) -> list[_Cluster]:
        """Adds the axis if it is new. Else gives the clusters that it is a product of, the largest first."""
        name, parts = self.names[place], 0
        while known := self.basis.get(name.bit_length()):
            name, parts = name ^ known[0], parts ^ known[1]
        if name:
            self.basis[name.bit_length()] = name, parts | 1 << len(self.owners)
            self.owners.append(owner)
            return []
        return sorted(dict.fromkeys(self.owners[part] for part in tables.ones(parts)), key=lambda c: -len(c.places))

    def join(self, clusters: list[_Cluster], place: int) -> None:
        joined, *others = clusters
        for other in others:
            joined.places += other.places
            joined.axes += other.axes
            self.owners = [joined if owner is other else owner for owner in self.owners]
        joined.places.append(place)

    def close(self, clusters: Collection[_Cluster]) -> list[list[int]]:
        """Gives those of them that are dense enough."""
        kept = [cluster for cluster in dict.fromkeys(self.owners) if cluster not in clusters]
        self.owners, self.basis = [], {}
        for cluster in kept:
            for axis in cluster.axes:
                self.enter(axis, cluster)
        large = (c for c in clusters if len(c.places) >= _FEWEST_MEMBERS and len(c.axes) <= tables.WIDEST)
        return [sorted(c.places) for c in large if len({self.names[place] for place in c.places}) > 1.7 * len(c.axes)]

    def stalest(self) -> list[_Cluster]:
        clusters, room = sorted(dict.fromkeys(self.owners), key=lambda cluster: cluster.places[-1]), _AXES_KEPT
        while clusters and (room := room - len(clusters[-1].axes)) >= 0:
            clusters.pop()
        return clusters


def dependent(names: Mapping[int, int], blocked: Blocked) -> Iterator[list[int]]:
    """A rotation whose axis is a product of recent axes joins their clusters into one."""
    span = _Span(names)
    for place in names:
        while clusters := span.enter(place, _Cluster([place], [place])):
            if len(clusters) == 1 or not blocked(sorted([place, *(axis for c in clusters for axis in c.axes)])):
                span.join(clusters, place)
                break
            # The stalest is the one that something has come in the way of.
            yield from span.close([min(clusters, key=lambda cluster: cluster.places[-1])])
        if len(span.owners) >= _MOST_AXES:
            yield from span.close(span.stalest())
    yield from span.close(dict.fromkeys(span.owners))


def _first_four(place: int, near: Sequence[int], names: Mapping[int, int], blocked: Blocked) -> list[int]:
    by_name = {names[other]: other for other in reversed(near) if names[other] != names[place]}
    for second, third in combinations(reversed(by_name), 2):
        fourth = by_name.get(names[place] ^ second ^ third, -1)
        if fourth > by_name[third] and not blocked(four := sorted([place, by_name[second], by_name[third], fourth])):
            return four
    return []


def _translated(coset: list[int], step: int, names: Mapping[int, int], named: Mapping[int, list[int]]) -> list[int]:
    """The next rotation about each member's axis times `step`, or -1."""
    later = (named.get(names[member] ^ step, []) for member in coset)
    return [places[at] if (at := bisect_left(places, coset[0])) < len(places) else -1 for places in later]


def cosets(
    block: Sequence[Op], places: Sequence[int], names: Mapping[int, int], most: int, blocked: Blocked
) -> Iterator[list[int]]:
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
                coset = grown = _first_four(
                    place, [p for p in near if p in waiting and p < place + _FURTHEST], names, blocked
                )
                while grown:
                    for member in grown:
                        del waiting[member]
                    near = lane[index + len(coset) : index + len(coset) + 4] if len(coset) < most else []
                    images = (_translated(coset, names[place] ^ names[p], names, named) for p in near if p in waiting)
                    whole = (image for image in images if all(member in waiting for member in image))
                    grown = next((image for image in whole if not blocked(sorted(coset + image))), [])
                    coset = coset + grown
                if coset:
                    yield sorted(coset)
