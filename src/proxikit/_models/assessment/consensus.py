"""Groups by consensus over subsamples: whether there are any, how many, and with which setting."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from proxikit._algorithms.assessment.consensus import count_co_membership
from proxikit._algorithms.assessment.nearest import nearest_group
from proxikit._algorithms.linkage import linkage
from proxikit._algorithms.trees import leaf_order
from proxikit._base.checks import option
from proxikit._base.dist import Dist
from proxikit._base.errors import ProxikitError
from proxikit._base.inputs import Axes
from proxikit._base.labels import Labels, labelled
from proxikit._base.memory import require_memory
from proxikit._base.progress import progress
from proxikit._base.random import RandomStream
from proxikit._base.result import result
from proxikit._base.typing import Floats, Ints
from proxikit._data.table import Table
from proxikit._data.vectors import with_background
from proxikit._models.assessment.choice import about_as_good, choose_groups
from proxikit._models.assessment.evidence import (
    Candidate,
    Evidence,
    gather_evidence,
    subsample_size,
)
from proxikit._models.assessment.methods import ClusteringMethod
from proxikit._models.assessment.placement import DistancesOf, neighbour_count
from proxikit._models.assessment.stability import Stability, stability_fields
from proxikit._plots.assessment import draw_scores
from proxikit._plots.heatmap import draw_heatmap

_MOST_CLUSTERS, _FEWEST_OBJECTS = 12, 8
# Beyond the standard score that the best of a few dozen candidates reaches by chance, about 3.
_CLEAR_Z = 4
_SCORES = ["k", "score", "consensus", "silhouette", "reference_silhouette", "dispersion_z"]


@result
class Consensus(Stability):
    """The groups that the subsamples agree on. Where there is no evidence of any, `k` is 0.

    It has the fields of `Stability`, and these.

    Attributes
    ----------
    p_value : float or None
        The chance of as good a clustering in data without groups. It cannot be below
        1 / (`nref` + 1), and is None if there was no test.
    lambda_, wbound : float or None
        COSA's λ, or the bound of sparse clustering, that scored best.
    scores : DataFrame
        A row for each setting and number of clusters `k`, with its `score` and that score's parts.
        `dispersion_z` is how many standard deviations tighter its clusters are than the
        references'. `chosen` marks the one that the groups come from.
    consensus : Dist or None
        For each pair of the objects assessed, the share of subsamples that put it together.
    """

    p_value: float | None
    lambda_: float | None
    wbound: float | None
    scores: pd.DataFrame
    consensus: Dist | None

    def plot(  # type: ignore[override]
        self, type: Literal["scores", "matrix", "stability"] = "scores", ax: Axes | None = None
    ) -> Axes:
        """Draw every candidate's score, the consensus matrix, or each group's stability."""
        kind = option(type, "type", ("scores", "matrix", "stability"))
        if kind == "stability" or self.consensus is None:
            return super().plot(ax)
        if kind == "matrix":
            order = leaf_order(linkage(1 - self.consensus.values, "ward.D2"))
            shares = self.consensus.take(order)
            return draw_heatmap(
                np.asarray(shares) + np.eye(len(shares)),
                shares.labels or (),
                limits=(0, 1),
                value_label="Share of subsamples together",
                title=self._heading(),
                ax=ax,
            )
        scores, chosen = self.scores, self.scores[self.scores["chosen"]]
        setting = next((name for name in ("lambda", "wbound") if name in scores), None)
        lines = {"score": scores} if setting is None else {
            f"{setting} = {value:g}": rows for value, rows in scores.groupby(setting)
        }  # fmt: skip
        return draw_scores(
            scores["k"].unique().tolist(),
            {name: rows["score"].to_numpy() for name, rows in lines.items()},
            tuple(chosen[["k", "score"]].iloc[0]) if len(chosen) else None,
            ylabel=f"Silhouette{' beyond no groups' * (self.p_value is not None)} × consensus",
            title=self._heading(),
            ax=ax,
        )

    def _heading(self) -> str:
        if not self.k:
            return "No evidence of groups"
        return f"{self.k} group{'s' * (self.k > 1)} among {len(self.cluster)} objects"

    def _summary(self) -> Mapping[str, Any]:
        settings = {"p_value": self.p_value, "lambda": self.lambda_, "wbound": self.wbound}
        known = {name: value for name, value in settings.items() if value is not None}
        return {**known, **super()._summary()}


@dataclass(frozen=True, eq=False)
class ConsensusModel:
    """The checked settings of a consensus."""

    #: One method for each value of the setting that is to be chosen.
    methods: Sequence[ClusteringMethod]
    counts: Sequence[int] | None
    subsamples: int
    references: int
    level: float
    min_size: int
    most_objects: int

    def fit(self, data: Table | Dist, stream: RandomStream) -> Consensus:
        size, labels = len(data), data.labels if isinstance(data, Dist) else data.rows
        assessed = np.arange(size)
        if size > self.most_objects:
            assessed = np.sort(stream.choose(size, self.most_objects))
        sample = data.take(assessed)
        if not (counts := self._counts(sample)):
            doubt = "There are too few distinct objects to tell groups from chance."
            return self._without_groups(None, size, labels, assessed, doubt)
        tables = self.subsamples + self.references + 3 * len(counts)
        require_memory(4.0 * len(assessed) ** 2 * tables * len(self.methods), "The consensus")
        # One fit to the objects themselves, so that errors and warnings name their rows.
        self.methods[0].fit(sample, counts[:1], RandomStream(0))
        # BLAS would otherwise sum in an order that depends on the number of threads.
        with threadpool_limits(1, "blas"):
            evidence = gather_evidence(
                sample, self.methods, counts, self.subsamples, self.references, stream
            )
            choice = choose_groups(evidence, self.min_size)
        if choice is None or (evidence.p_value or 0) > self.level:
            return self._without_groups(evidence, size, labels, assessed)
        best, groups = choice
        fields = stability_fields(groups, list(range(1, groups.max() + 1)), best.replicates, None)
        if len(assessed) < size:
            fields |= self._placed(data, assessed, best, groups, fields, stream)
        fields["doubts"] += tuple(self._doubts(evidence, best, counts, size))
        for name in ("cluster", "confidence"):
            fields[name] = labelled(fields[name], labels)
        return self._result(fields, evidence, best, labels, assessed, found=True)

    def _counts(self, sample: Table | Dist) -> list[int]:
        """Return the numbers of clusters to try. Each subsample must be able to hold them."""
        rows = np.asarray(sample) if isinstance(sample, Dist) else sample.values
        distinct = len(np.unique(np.nan_to_num(rows, nan=np.inf), axis=0))
        if self.counts is None:
            most = min(_MOST_CLUSTERS, len(rows) // 4, distinct // 2)
            return list(range(2, most + 1)) if len(rows) >= _FEWEST_OBJECTS else []
        if max(self.counts) >= (limit := min(subsample_size(len(rows)), distinct + 1)):
            raise ProxikitError(
                f"k must be below {limit} for subsamples of {len(rows)} objects, of which "
                f"{distinct} are distinct, but it reaches {max(self.counts)}."
            )
        return sorted(set(self.counts))

    def _placed(
        self,
        source: Table | Dist,
        assessed: Ints,
        best: Candidate,
        groups: Ints,
        fields: dict[str, Any],
        stream: RandomStream,
    ) -> dict[str, Any]:
        """Give each object outside the sample the group of its neighbours in the sample."""
        size, neighbours = len(source), neighbour_count(groups)
        others = np.setdiff1d(np.arange(size), assessed)
        distances_of: DistancesOf
        if isinstance(source, Dist):
            distances_of = np.asarray(source)[np.ix_(others, assessed)].__getitem__
        else:
            space = self.methods[best.method].dissimilarity.space(source.take(assessed), stream)
            distances_of = space.to_new(source.take(others).to_frame(), "x")
        cluster, confidence = np.zeros(size, dtype=np.int64), np.zeros(size)
        cluster[assessed], confidence[assessed] = groups, fields["confidence"]
        with progress("Placing rows", len(others)) as advance:
            for number, row in enumerate(others):
                distances: Floats = distances_of(number)
                cluster[row] = nearest_group(distances, groups, neighbours, None)
                near = np.argsort(distances, kind="stable")[:neighbours]
                alike = groups[near] == cluster[row]
                confidence[row] = np.mean(alike * np.nan_to_num(fields["confidence"][near]))
                advance()
        sizes = pd.Series(np.bincount(cluster)[1:], fields["size"].index)
        return {"cluster": with_background(cluster), "confidence": confidence, "size": sizes}

    def _doubts(
        self, evidence: Evidence, best: Candidate, counts: list[int], size: int
    ) -> list[str]:
        doubts = []
        if evidence.p_value is None:
            doubts.append("Whether there are groups at all was not tested.")
        elif best.dispersion_z < _CLEAR_Z:
            doubts.append(
                "The groups are only a little tighter than those that the method finds in data "
                "without groups, so they may be parts of a continuum."
            )
        if best.k == counts[-1] and len(counts) > 1:
            doubts.append(f"{best.k} clusters were the most that were tried. There may be more.")
        rivals = {each.k for each in about_as_good(evidence.candidates)} - {best.k}
        if rivals:
            others = " or ".join(map(str, sorted(rivals)))
            doubts.append(f"A cut into {others} clusters scores about as well as {best.k}.")
        if size > self.most_objects:
            doubts.append(
                f"The groups were found among {self.most_objects:,} objects drawn at random, and "
                "the others placed by their neighbours. A rare group can be missed."
            )
        return doubts

    def _without_groups(
        self, evidence: Evidence | None, size: int, labels: Labels, assessed: Ints, *doubts: str
    ) -> Consensus:
        fields = stability_fields(np.zeros(size, dtype=np.int64), [], [], labels)
        candidates = evidence.candidates if evidence else []
        best = max(candidates, key=lambda candidate: candidate.score, default=None)
        return self._result(fields | {"doubts": doubts}, evidence, best, labels, assessed)

    def _result(
        self,
        fields: dict[str, Any],
        evidence: Evidence | None,
        best: Candidate | None,
        labels: Labels,
        assessed: Ints,
        found: bool = False,
    ) -> Consensus:
        rows = [
            self.methods[each.method].dissimilarity.setting()
            | {name: getattr(each, name) for name in _SCORES}
            | {"chosen": found and each is best}
            for each in (evidence.candidates if evidence else [])
        ]
        setting = self.methods[best.method if best else 0].dissimilarity.setting()
        own_labels = None if labels is None else tuple(labels[row] for row in assessed)
        shares = best and count_co_membership(best.replicates, len(assessed)).shares()
        return Consensus(
            **fields,
            p_value=evidence.p_value if evidence else None,
            lambda_=setting.get("lambda"),
            wbound=setting.get("wbound"),
            scores=pd.DataFrame(rows, columns=[*setting, *_SCORES, "chosen"]),
            consensus=None if shares is None else Dist(shares, own_labels, "consensus"),
        )


def fewest_references(level: float) -> int:
    """Return how many reference tables it takes for a p-value to reach the level."""
    return max(math.ceil(1 / level - 1 - 1e-9), 3)
