"""What many clusterings of subsamples say together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from proxikit._algorithms import trees
from proxikit._algorithms.linkage import linkage
from proxikit._base.condensed import to_condensed
from proxikit._base.typing import Floats, Ints


class Replicate(NamedTuple):
    """A clustering of some of the objects."""

    objects: Ints
    #: From 0, in the order of `objects`.
    clusters: Ints


class CoMembership(NamedTuple):
    """For each pair, in condensed order: how often it was drawn, and how often put together."""

    drawn: Floats
    together: Floats

    def shares(self) -> Floats:
        """Return the consensus. A pair that was never drawn gets the overall share."""
        overall = self.together.sum() / self.drawn.sum()
        fallback = np.full(len(self.drawn), overall)
        return np.divide(self.together, self.drawn, out=fallback, where=self.drawn > 0)


def count_co_membership(replicates: Sequence[Replicate], size: int) -> CoMembership:
    drawn, members = np.zeros((size, len(replicates))), []
    for column, (objects, clusters) in enumerate(replicates):
        drawn[objects, column] = 1
        members.append(np.zeros((size, clusters.max() + 1)))
        members[-1][objects, clusters] = 1
    together = np.hstack(members)
    return CoMembership(to_condensed(drawn @ drawn.T), to_condensed(together @ together.T))


def consensus_clusters(counts: CoMembership, count: int) -> Ints:
    """Cut Ward's tree of the pairs' disagreement."""
    return trees.cut(linkage(1 - counts.shares(), "ward.D2"), count)


def consensus_score(counts: CoMembership, clusters: Ints) -> float:
    """Return Bodinier's z statistic as a share of its largest possible value.

    It compares how often pairs were put together within and between the consensus clusters. Scaled
    so, it is the correlation of the two, and 1 if every subsample agrees.
    """
    same = to_condensed(clusters[:, None] == clusters)
    total, within = counts.drawn.sum(), counts.drawn[same].sum()
    together, together_within = counts.together.sum(), counts.together[same].sum()
    spread = within * (total - within) * together * (total - together)
    return float((together_within * total - within * together) / np.sqrt(spread)) if spread else 0.0


def best_jaccard(groups: Ints, replicate: Replicate) -> Floats:
    """Return each group's Jaccard index with its most similar cluster, among the objects drawn."""
    shared = _cross_table(groups, replicate)
    either = shared.sum(axis=1, keepdims=True) + shared.sum(axis=0) - shared
    return (shared / np.maximum(either, 1)).max(axis=1)


def confidence(groups: Ints, replicates: Sequence[Replicate]) -> Floats:
    """Return how often each object was in a cluster whose largest part came from its own group.

    It is NaN for an object that was never drawn.
    """
    drawn, kept = np.zeros((2, len(groups)))
    for replicate in replicates:
        standing_for = _cross_table(groups, replicate).argmax(axis=0)
        drawn[replicate.objects] += 1
        kept[replicate.objects] += standing_for[replicate.clusters] == groups[replicate.objects]
    return np.divide(kept, drawn, out=np.full(len(groups), np.nan), where=drawn > 0)


def _cross_table(groups: Ints, replicate: Replicate) -> Floats:
    table = np.zeros((groups.max() + 1, replicate.clusters.max() + 1))
    np.add.at(table, (groups[replicate.objects], replicate.clusters), 1)
    return table


def monte_carlo_p(observed: Floats, references: Floats) -> float:
    """Test whether C candidates are beyond chance, from (C,) and (B, C) statistics.

    The test is of their mean standard score, so trying many candidates does not make groups
    likelier. The data are standardised together with the references, as one of them.
    """
    tables = np.vstack([observed, references])
    scores = ((tables - tables.mean(axis=0)) / np.maximum(tables.std(axis=0), 1e-12)).mean(axis=1)
    return float(np.mean(scores >= scores[0]))
