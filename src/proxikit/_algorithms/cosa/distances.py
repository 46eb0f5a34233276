"""The weighted inverse exponential distance between all objects."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from proxikit._algorithms.cosa.attributes import Attributes
from proxikit._algorithms.cosa.estimates import EXTREME, Estimates
from proxikit._algorithms.cosa.finishing import (
    coverage_of,
    redo_underflows,
    store_block,
    store_listed,
    take_logs,
)
from proxikit._algorithms.cosa.neighbours import core_distances, list_near_pairs
from proxikit._algorithms.cosa.panels import Panel, make_panels
from proxikit._algorithms.cosa.screening import Screen
from proxikit._algorithms.cosa.sums import FIRST, HEAVIER, RATIO, SECOND, TILE
from proxikit._base.condensed import empty_condensed
from proxikit._base.threads import for_rows
from proxikit._base.typing import Bools, Floats, Ints

Panels: TypeAlias = Sequence[Panel | Screen]

_COST_OF_A_PAIR, _COST_OF_A_CELL, _COST_OF_A_LOOK = 40, 4, 5
# Counting the sums as cheap gives blocks of enough rows to repay streaming the others from memory.
_VECTOR_GAIN = 4
# A listed pair takes longer than one in a tile, and finding it takes time too.
_SHARE_WORTH_LISTING, _COST_WORTH_LISTING = 0.6, 40
# Few enough rows for their sums to stay in the cache.
_ROWS_AT_ONCE = 48
# Covers rounding, in a lower bound and in what counts as a tie.
_SLACK = 1e-9


class PairDistances:
    """Keeps `values`, the condensed distances, in step with `weights` and eta.

    After changing rows of the weights, call `take_weights`, and then `compute` or `compute_near`.

    While a pair's weights stay, its distance grows with eta, and at most in proportion. So an old
    value is a lower bound, and `compute_near` leaves alone the pairs too far to be neighbours.
    Where it can, it only estimates the others: see `screening`.
    """

    def __init__(
        self, attributes: Attributes, weights: Floats, least_eta: float, per_attribute: bool
    ) -> None:
        self.attributes, self.weights = attributes, weights
        self.values = empty_condensed(len(weights), "COSA")
        #: Whether some of `values` are only lower bounds.
        self.has_bounds = False
        #: Set while even the neighbours' values are estimates.
        self.estimates: Estimates | None = None
        self._current = np.ones(len(self.values), dtype=bool)
        self._sides = (HEAVIER,) if per_attribute else (FIRST, SECOND)
        self._panels = make_panels(attributes, least_eta)
        self._cost = len(self._sides) * sum(panel.cost for panel in self._panels)
        self._coverage = coverage_of(attributes.values)
        kinds = [(panel.formula, panel.has_gaps) for panel in self._panels]
        can_screen = (
            per_attribute and kinds == [(RATIO, False)] and self._cost >= _COST_WORTH_LISTING
        )
        self._screen = Screen(self._panels[0], least_eta) if can_screen else None

    def take_weights(self, rows: Ints) -> None:
        for panel in self._panels:
            panel.set_weights(rows, self.attributes.values, self.weights)
        if self._screen is not None:
            self._screen.set_weights(rows)

    def compute(self, eta: float) -> None:
        self._set_eta(self._panels, eta)
        self._compute_all(self._panels, eta)
        self.has_bounds, self.estimates = False, None

    def compute_near(self, eta: float, growth: float, neighbours: Ints, reweighted: Bools) -> None:
        """Compute the pairs that may be neighbours, now that eta has grown by a factor."""
        size, count = neighbours.shape
        changed = np.count_nonzero(reweighted)
        share = 2 * (count + changed) / size
        if self._cost < _COST_WORTH_LISTING:
            return self.compute(eta)
        screen = self._screen if self._screen and eta >= self._screen.least_eta else None
        panels: Panels = [screen] if screen else self._panels
        self._set_eta(panels, eta)
        unbounded = np.where(reweighted, math.inf, 0.0)

        def succeeds(margin: float, expected_share: float) -> bool:
            limits = core_distances(self.values, neighbours) * (margin + _SLACK) + _SLACK * eta
            work = len(self.values) * (expected_share * self._cost / 2 + _COST_OF_A_LOOK)
            arguments = panels, limits + unbounded, eta
            return all(for_rows(self._compute_within, size, *arguments, work=work, triangle=True))

        is_partial = share < _SHARE_WORTH_LISTING
        if is_partial:
            self._current.fill(False)
            # Only a reweighted neighbour can recede by more than the growth. Then look further.
            is_partial = succeeds(growth, share) and (not changed or succeeds(1.0, share / 8))
        if not is_partial:
            self._compute_all(panels, eta)
        self.has_bounds = is_partial or screen is not None
        self.estimates = None if screen is None else Estimates(
            self.attributes.values,
            self.weights,
            eta,
            factor=self._coverage.width / self._coverage.complete,
            extreme=screen.reach[:size] > EXTREME * eta,
            current=self._current if is_partial else self._current[:0],
        )  # fmt: skip

    def _set_eta(self, panels: Panels, eta: float) -> None:
        for panel in panels:
            work = _COST_OF_A_CELL * len(self.weights) * len(panel.columns)
            for_rows(panel.set_eta, len(self.weights), eta, work=work)

    def _compute_within(
        self, start: int, stop: int, panels: Panels, limits: Floats, eta: float
    ) -> bool:
        """Compute the stale pairs within either object's limit. Give up if a sum underflows."""
        listed = list_near_pairs(start, stop, self.values, limits, self._current)
        for side in self._sides:
            sums = np.zeros((2, len(listed), TILE))
            for panel in panels:
                panel.add_listed_sums(listed, side, eta, sums)
            logs = np.empty(sums.shape[1:])
            if take_logs(sums[0].ravel(), sums[1].ravel(), logs.ravel()):
                return False
            store_listed(listed, side, eta, sums[1], logs, self._coverage, self.values)
        return True

    def _compute_all(self, panels: Panels, eta: float) -> None:
        tiles = -(-len(self.weights) // TILE)

        def compute_tiles(first: int, last: int) -> None:
            for start in range(first * TILE, last * TILE, _ROWS_AT_ONCE):
                shape = min(_ROWS_AT_ONCE, last * TILE - start), tiles * TILE - start
                self._compute_block(start, shape, panels, eta)

        cost = self._cost / _VECTOR_GAIN + _COST_OF_A_PAIR * len(self._sides)
        for_rows(compute_tiles, tiles, work=len(self.values) * cost, triangle=True)

    def _compute_block(
        self, start: int, shape: tuple[int, int], panels: Panels, eta: float
    ) -> None:
        for side in self._sides:
            sums, logs = np.zeros((2, *shape)), np.empty(shape)
            for panel in panels:
                panel.add_sums(start, side, eta, sums)
            if take_logs(sums[0].ravel(), sums[1].ravel(), logs.ravel()):
                # Row by row, because this is slow and Ctrl-C is seen only between kernels.
                for i in range(start, min(start + len(logs), len(self.weights))):
                    redo_underflows(i, start, side, eta, self.attributes, self.weights, sums, logs)
            store_block(start, side, eta, sums[1], logs, self._coverage, self.values)
