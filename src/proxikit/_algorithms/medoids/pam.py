"""The search for k medoids, on square or condensed distances, with ties broken as in R."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from proxikit._algorithms.medoids import swaps
from proxikit._algorithms.medoids.swaps import (
    ChangeTable,
    Nearest,
    exact_change,
    nearest_after,
    no_medoids,
    revise_table,
)
from proxikit._algorithms.pair_reading import SquareOrCondensed, block_of, flattened
from proxikit._base.errors import ProxikitError
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.threads import for_rows, thread_count
from proxikit._base.typing import Floats, Ints

VARIANTS = ("original", "o_1", "o_2", "f_3", "f_4", "f_5", "faster")
_WAYS = {
    "original": swaps.DIRECT,
    "o_1": swaps.REMOVAL,
    "o_2": swaps.REMOVAL_OWN_FIRST,
    "f_3": swaps.SPLIT,
    "f_4": swaps.SPLIT,
    "f_5": swaps.SPLIT_OWN_FIRST,
    "faster": swaps.SPLIT_OWN_FIRST,
    "clara": swaps.UNCAPPED,
    "clara_like_pam": swaps.DIRECT,
}
# Both are relative to the total distance. The first is far above the table's rounding error.
_SCREEN, _NOISE = 1e-10, 16 * float(np.finfo(float).eps)
# Below this largest distance, adding 1 to it would round the distances away.
_TINY_UNIT = 1e-9


class MedoidSearch(NamedTuple):
    #: Shape (k,), in no particular order.
    medoids: Ints
    #: The total distance to the nearest medoids, before and after the swaps.
    start_total: float
    total: float
    #: For each swap, the object that left, the one that came, and the new total.
    log: list[tuple[int, int, float]]
    #: Whether R's FasterPAM stops at a gain of mere rounding, though a real one is left.
    stalled: bool = False


def search_medoids(
    distances: SquareOrCondensed,
    count: int,
    variant: str = "original",
    start: Ints | None = None,
    *,
    swap: bool = True,
    persist: bool = False,
) -> MedoidSearch:
    """Find `count` medoids by one of `VARIANTS`, from `start` or else from PAM's BUILD.

    With `persist`, FasterPAM goes on where R's stalls. CLARA's samples have two variants more.
    """
    pairs, size = flattened(distances)
    # It stands for the distance to a medoid that is not there.
    ceiling = _ceiling(pairs) if start is None or count == 1 else np.inf
    medoids = np.sort(_build(pairs, size, count, ceiling) if start is None else start)
    state = _State(pairs, size, medoids.astype(np.int64), ceiling, variant)
    start_total, stalled = state.total, False
    if swap and (count > 1 or start is not None):
        with progress("Swapping medoids", None) as advance:
            if variant == "faster":
                stalled = _swap_eagerly(state, persist, advance)
            else:
                _swap_steepest(state, advance)
    return MedoidSearch(state.medoids, start_total, max(state.total, 0.0), state.log, stalled)


def assign(distances: SquareOrCondensed, medoids: Ints) -> tuple[Ints, Ints, Floats]:
    """Return the medoids, each object's cluster, and its distance to that medoid.

    Clusters are numbered as they first appear. Of equally near medoids, the earliest object wins.
    """
    pairs, size = flattened(distances)
    medoids = np.sort(medoids)
    near = nearest_after(pairs, medoids, 0, -1, no_medoids(size), np.inf)
    near.slot[medoids] = np.arange(len(medoids))
    order = first_appearances(near.slot)
    return medoids[order], np.argsort(order)[near.slot], near.first


def first_appearances(codes: Ints) -> Ints:
    """Return the distinct codes in the order in which they first appear."""
    return codes[np.sort(np.unique(codes, return_index=True)[1])]


def _ceiling(pairs: Floats) -> float:
    largest = _require_summable(float(pairs.max()))
    return 2 * largest if 0 < largest < _TINY_UNIT else 1.1 * largest + 1


def _require_summable(largest: float) -> float:
    if largest > 1e290:
        raise ProxikitError("The distances are so large that their sums overflow. Rescale them.")
    return largest


def _sum_in_order(values: Floats) -> float:
    return float(values.cumsum()[-1])


def _revise(
    pairs: Floats, before: Nearest, after: Nearest, table: ChangeTable, shift: int = 0
) -> None:
    moved = (before.first != after.first) | (before.second != after.second)
    objects = np.flatnonzero(moved | (before.slot != after.slot))
    width = len(table.joined)
    arguments = shift, pairs, objects, before, after, table
    for_rows(revise_table, width, *arguments, work=2 * width * len(objects))


def _build(pairs: Floats, size: int, count: int, ceiling: float) -> Ints:
    """Add, one at a time, the object that lowers the total most: of equal ones, the last."""
    table = ChangeTable(np.zeros(size), np.zeros((0, size)))
    before, near = no_medoids(size), no_medoids(size, ceiling)
    medoids, margin = np.empty(count, np.int64), _SCREEN * size * ceiling
    for step in range(count):
        _revise(pairs, before, near, table)
        close = np.flatnonzero(table.joined <= table.joined.min() + margin)[::-1]
        exact = [exact_change(pairs, near, medoids, -1, h, swaps.DIRECT) for h in close.tolist()]
        medoids[step] = close[np.argmin(exact)]
        table.joined[medoids[step]] = np.inf
        to_new = block_of(pairs, size, medoids[step : step + 1], np.arange(size))[0]
        first = np.minimum(near.first, to_new)
        before, near = near, Nearest(near.slot, first, first)
    return medoids


class _State:
    """The medoids in their slots, each object's nearest two, and the total distance."""

    def __init__(
        self, pairs: Floats, size: int, medoids: Ints, ceiling: float, variant: str
    ) -> None:
        self.pairs, self.size, self.medoids, self.ceiling = pairs, size, medoids, ceiling
        self.variant, self.way = variant, _WAYS[variant]
        self.near = nearest_after(pairs, medoids, 0, -1, no_medoids(size), ceiling)
        _require_summable(self.near.second.max())
        self.total = _sum_in_order(self.near.first)
        self.log: list[tuple[int, int, float]] = []

    def change(self, slot: int, candidate: int, way: int | None = None) -> float:
        way = self.way if way is None else way
        return exact_change(self.pairs, self.near, self.medoids, slot, candidate, way)

    def gains(self, change: float) -> bool:
        """Tell whether a change is more than rounding. CLARA takes any that is negative."""
        return change < (0 if self.variant.startswith("clara") else -_NOISE * abs(self.total))

    def swap(self, slot: int, candidate: int, change: float) -> None:
        left, self.medoids[slot] = int(self.medoids[slot]), candidate
        self.near = nearest_after(self.pairs, self.medoids, slot, left, self.near, self.ceiling)
        afresh = self.variant in ("f_3", "faster")
        self.total = _sum_in_order(self.near.first) if afresh else self.total + change
        self.log.append((left, candidate, self.total))


def _swap_steepest(state: _State, advance: Callable[[], None]) -> None:
    """Make the best of all swaps, or for "f_4" and "f_5" each medoid's best, until none gains."""
    size, count = state.size, len(state.medoids)
    require_memory(24 * count * size, f"PAM with {count:,} medoids on {size:,} objects")
    table = ChangeTable(np.zeros(size), np.zeros((count, size)))
    before, margin, seen = no_medoids(size), 0.0, set()
    # Swaps that gain only rounding can lead in a circle.
    while (current := np.sort(state.medoids).tobytes()) not in seen:
        seen.add(current)
        _revise(state.pairs, before, state.near, table)
        before, margin = state.near, max(margin, _SCREEN * state.near.second.sum())
        screen = table.orphaned + table.joined
        screen[:, state.medoids] = np.inf
        if state.variant in ("f_4", "f_5"):
            _swap_each_medoid(state, screen, margin)
        else:
            change, slot, candidate = _best_swap(state, screen, margin, 0)
            if state.gains(change):
                state.swap(slot, candidate, change)
        advance()


def _best_swap(state: _State, screen: Floats, margin: float, top: int) -> tuple[float, int, int]:
    """Return the change, slot and candidate of the best swap in `screen`.

    Its first row is slot `top`. It never overstates a change by more than `margin`.
    """
    row, candidate = divmod(int(screen.argmin()), state.size)
    bound = min(state.change(top + row, candidate), 0.0)
    places = np.flatnonzero(screen <= bound + margin)
    best: tuple[float, tuple[int, int], int, int] = (0.0, (-1, -1), top, candidate)
    for place in places[np.argsort(screen.flat[places])].tolist():
        if screen.flat[place] > best[0] + margin:
            break
        slot, candidate = top + place // state.size, place % state.size
        if state.way in (swaps.DIRECT, swaps.UNCAPPED):
            rank = candidate, int(state.medoids[slot])
        else:
            rank = (candidate, slot) if state.way >= swaps.SPLIT else (slot, candidate)
        best = min(best, (state.change(slot, candidate), rank, slot, candidate))
    return best[0], best[2], best[3]


def _swap_each_medoid(state: _State, screen: Floats, margin: float) -> None:
    """FastPAM2: try each medoid's best swap, the best first, for as long as they still gain."""
    slots = range(len(screen))
    ranked = sorted(_best_swap(state, screen[slot : slot + 1], margin, slot) for slot in slots)
    for at, (change, slot, candidate) in enumerate(ranked):
        if at and state.gains(change):
            change = state.change(slot, candidate, swaps.DIRECT)
        if not state.gains(change):
            break
        state.swap(slot, candidate, change)


def _swap_eagerly(state: _State, persist: bool, advance: Callable[[], None]) -> bool:
    """FasterPAM: go round the objects, and swap each in at once if it gains. Tell if it stalled."""
    size, nothing = state.size, no_medoids(state.size)
    position, idle, met_noise, stalled = 0, 0, False, False
    while idle < size:
        # What is screened beyond the next swap is wasted, and swaps grow rarer as the search goes.
        width = min(max(idle, 16), 256 * thread_count(), size - position, size - idle)
        table = ChangeTable(np.zeros(width), np.zeros((len(state.medoids), width)))
        _revise(state.pairs, nothing, state.near, table, position)
        passed = table.orphaned + table.joined < _SCREEN * state.near.second.sum()
        idle += width
        for column in np.flatnonzero(passed.any(axis=0)).tolist():
            if (candidate := position + column) in state.medoids:
                continue
            slots = np.flatnonzero(passed[:, column]).tolist()
            change, slot = min((state.change(slot, candidate), slot) for slot in slots)
            if state.gains(change):
                if (stalled := met_noise) and not persist:
                    return True
                state.swap(slot, candidate, change)
                width, idle = column + 1, 0
                break
            met_noise |= change < 0
        position = (position + width) % size
        advance()
    return stalled
