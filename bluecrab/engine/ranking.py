"""Keeps crabs in order of some value, such as width, while they come and go.

Adding a crab, removing one, and finding the crab at any rank each take time in proportion to the
logarithm of their number. The crabs are the nodes of a treap (Seidel and Aragon 1996). This is a
binary search tree by value, which stays shallow because no node is below one of lower priority, and
the priorities are random.

Node `i + 1` stands for crab `i` of the stock. Node 0 stands for "no node", and its `LOWER` child is
the root of the tree. Crabs of equal value are in the order of the stock.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.engine.compiling import inlined

LOWER, HIGHER = range(2)

_NODE = np.dtype(
    [
        ("value", "f8"),
        ("priority", "u8"),
        ("children", "u4", (2,)),  # [LOWER or HIGHER]
        ("count", "i8"),  # the number of nodes in the subtree that this one heads
    ],
    align=True,
)

Ranking = NDArray[Any]


def empty_ranking(crabs: int) -> Ranking:
    """Return a ranking that holds nobody, with room for a stock of `crabs`."""
    return np.zeros(crabs + 1, _NODE)


@inlined
def clear(ranking: Ranking) -> None:
    """Remove every crab."""
    ranking[0].children[LOWER] = 0


@inlined
def insert(ranking: Ranking, index: int, value: float, priority: np.uint64) -> None:
    """Add the crab that has this index in the stock. Its `priority` must be a random number."""
    new = index + 1
    ranking[new].value, ranking[new].priority = value, priority
    parent, side, node = 0, LOWER, _child(ranking, 0, LOWER)
    while node and ranking[node].priority > priority:
        ranking[node].count += 1
        parent, side = node, _side_of(ranking, node, value, new)
        node = _child(ranking, parent, side)
    ranking[parent].children[side] = new

    # The new node takes the place of a subtree, which is split into its lower and higher children.
    lower = _count_before(ranking, node, value, new)
    higher = ranking[node].count - lower
    ranking[new].count = lower + higher + 1
    low_end, low_side, high_end, high_side = new, LOWER, new, HIGHER
    while node:
        if _side_of(ranking, node, value, new) == HIGHER:
            ranking[low_end].children[low_side], ranking[node].count = node, lower
            lower -= 1 + ranking[_child(ranking, node, LOWER)].count
            low_end, low_side, node = node, HIGHER, _child(ranking, node, HIGHER)
        else:
            ranking[high_end].children[high_side], ranking[node].count = node, higher
            higher -= 1 + ranking[_child(ranking, node, HIGHER)].count
            high_end, high_side, node = node, LOWER, _child(ranking, node, LOWER)
    ranking[low_end].children[low_side] = ranking[high_end].children[high_side] = 0


@inlined
def remove(ranking: Ranking, index: int) -> None:
    """Remove the crab that has this index in the stock. It must be in the ranking."""
    old = index + 1
    parent, side, node = 0, LOWER, _child(ranking, 0, LOWER)
    while node != old:
        ranking[node].count -= 1
        parent, side = node, _side_of(ranking, node, ranking[old].value, old)
        node = _child(ranking, parent, side)

    # Its two subtrees are merged, and take its place.
    low, high = _child(ranking, old, LOWER), _child(ranking, old, HIGHER)
    while low and high:
        count = ranking[low].count + ranking[high].count
        if ranking[low].priority > ranking[high].priority:
            ranking[parent].children[side], ranking[low].count = low, count
            parent, side, low = low, HIGHER, _child(ranking, low, HIGHER)
        else:
            ranking[parent].children[side], ranking[high].count = high, count
            parent, side, high = high, LOWER, _child(ranking, high, LOWER)
    ranking[parent].children[side] = max(low, high)


@inlined
def count_below(ranking: Ranking, value: float) -> int:
    """Return the number of crabs with a lower value than this."""
    return _count_before(ranking, _child(ranking, 0, LOWER), value, 0)


@inlined
def at_rank(ranking: Ranking, rank: int) -> int:
    """Return the index in the stock of the crab that has `rank` others before it."""
    node = _child(ranking, 0, LOWER)
    while True:
        before = ranking[_child(ranking, node, LOWER)].count
        if rank == before:
            return node - 1
        if rank < before:
            node = _child(ranking, node, LOWER)
        else:
            node, rank = _child(ranking, node, HIGHER), rank - before - 1


@inlined
def _child(ranking: Ranking, node: int, side: int) -> int:
    return int(np.int64(ranking[node].children[side]))


@inlined
def _side_of(ranking: Ranking, node: int, value: float, other: int) -> int:
    """Return the side of `node` on which the node `other` belongs, if it has this value."""
    is_after = value > ranking[node].value or (value == ranking[node].value and other > node)
    return HIGHER if is_after else LOWER


@inlined
def _count_before(ranking: Ranking, node: int, value: float, other: int) -> int:
    """Count the nodes in the subtree of `node` that come before `other`, if it has this value."""
    count = 0
    while node:
        side = _side_of(ranking, node, value, other)
        if side == HIGHER:
            count += 1 + ranking[_child(ranking, node, LOWER)].count
        node = _child(ranking, node, side)
    return count
