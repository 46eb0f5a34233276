"""k-medoids and scaling without the matrix, against matrix methods on far fewer rows."""

import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from case import Case
from scipy.spatial.distance import pdist, squareform

from proxikit import large, smacof, stats

CLUSTERS = 10


def blobs(size: int) -> np.ndarray:
    """Return overlapping clusters in twenty dimensions."""
    rng = np.random.default_rng(1)
    centres = 1.5 * rng.normal(size=(CLUSTERS, 20))
    return centres[rng.integers(CLUSTERS, size=size)] + rng.normal(size=(size, 20))


def mixed_table(size: int) -> pd.DataFrame:
    """Return the blobs with half of the columns cut into categories, and 2% of the cells empty."""
    values = blobs(size)
    values[np.random.default_rng(2).random(values.shape, np.float32) < 0.02] = np.nan
    columns: dict[str, Any] = {f"number{j}": values[:, j].round(3) for j in range(10)}
    for j, levels in enumerate([2, 2, 2, 2, 3, 4, 5, 6, 7, 8]):
        columns[f"category{j}"] = pd.cut(values[:, 10 + j], levels, labels=[*"abcdefgh"][:levels])
    return pd.DataFrame(columns)


def photograph() -> np.ndarray:
    """Return 10,000 patches of 2 × 3 pixels of scikit-learn's picture of a Chinese palace."""
    from sklearn.datasets import load_sample_image
    from sklearn.feature_extraction.image import extract_patches_2d

    image = load_sample_image("china.jpg").astype(float)
    return extract_patches_2d(image, (2, 3), max_patches=10_000, random_state=1).reshape(10_000, -1)


def seeded(function: Callable[..., Any], *arguments: Any) -> Callable[[Any], Callable[[], Any]]:
    def call(x: Any) -> Any:
        stats.set_seed(1)
        return function(x, *arguments)

    return lambda x: lambda: call(x)


medoids, scaling = seeded(large.kmedoids, CLUSTERS), seeded(large.mds)


def fasterpam(x: np.ndarray) -> Callable[[], Any]:
    import kmedoids

    return lambda: kmedoids.fasterpam(squareform(pdist(x)), CLUSTERS, random_state=1)


def sklearn_smacof(x: np.ndarray) -> Callable[[], Any]:
    from sklearn.manifold import smacof

    square = squareform(pdist(x[:2000]))
    return lambda: smacof(square, n_init=1, max_iter=100, eps=0.0, random_state=1)


def total_is_close(ours: large.SampledMedoids, theirs: Any) -> None:
    assert ours.total_distance <= 1.005 * theirs.loss, (ours.total_distance, theirs.loss)


def stress_is_close(ours: large.SampledMap, _: Any) -> None:
    rows = np.random.default_rng(3).choice(len(ours.conf), 3000, replace=False)
    x = blobs(len(ours.conf))[rows]
    delta, fitted = pdist(x), pdist(np.asarray(ours.conf)[rows])
    stress = np.sqrt(1 - (delta @ fitted) ** 2 / (delta @ delta) / (fitted @ fitted))
    best = smacof.smacofSym(stats.dist(x)).stress
    assert stress <= 1.01 * best, (stress, best)


def quality_case(name: str, what: str, data: Callable[[], np.ndarray]) -> Case:
    return Case(
        name=f"large-kmedoids-{name}",
        work=f"`large.kmedoids`, 10,000 {what}, k = {CLUSTERS}, to within 0.5% of the peer's total",
        data=data,
        ours=medoids,
        peer_name="`pdist` and `kmedoids.fasterpam`",
        peer=fasterpam,
        agree=total_is_close,
        needs=("kmedoids",),
    )


def growth_case(
    name: str, ours: Callable[[Any], Any], data: Callable[[int], Any], size: int
) -> Case:
    def memory_grows_with_the_rows(*_: Any) -> None:
        peaks = []
        for call in (ours(data(size)), ours(data(size // 10))):
            tracemalloc.start()
            call()
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
        assert peaks[0] <= 12 * peaks[1], peaks

    return Case(
        name=f"large-{name}-growth",
        work=f"`large.{name}`, {size:,} rows, in at most 12 times the memory of a tenth of them",
        data=lambda: data(size),
        ours=ours,
        peer_name="itself on a tenth of the rows",
        peer=lambda _: ours(data(size // 10)),
        agree=memory_grows_with_the_rows,
        ratio=1 / 12,
    )


def starter(table: pd.DataFrame) -> Callable[[], None]:
    folder = tempfile.TemporaryDirectory()
    table.to_csv(Path(folder.name, "tall.csv"), index=False)

    def call() -> None:
        data, spec, out = (str(Path(folder.name, name)) for name in ("tall.csv", "a.yaml", "out"))
        Path(spec).unlink(missing_ok=True)
        for words in (["new", "kmed", "--data", data, "--out", spec], ["run", spec, "--out", out]):
            subprocess.run(
                [sys.executable, "-m", "proxikit", *words], check=True, capture_output=True
            )
        assert Path(out, "report.html").stat().st_size < 5e6
        assert len(pd.read_csv(Path(out, "objects.csv"))) == len(table)

    return call


CASES = [
    Case(
        name="large-kmedoids",
        work=f"`large.kmedoids`, 1,000,000 × 20 mixed columns with gaps, k = {CLUSTERS}",
        data=lambda: mixed_table(1_000_000),
        ours=medoids,
        peer_name="`pdist` and `kmedoids.fasterpam` on 10,000 numeric rows",
        peer=lambda _: fasterpam(blobs(10_000)),
        needs=("kmedoids",),
        ratio=0.1,
        most_gigabytes=2,
    ),
    quality_case("blobs", "rows of blobs", lambda: blobs(10_000)),
    quality_case("photograph", "patches of a photograph", photograph),
    growth_case("kmedoids", medoids, mixed_table, 1_000_000),
    Case(
        name="large-mds",
        work="`large.mds`, 100,000 × 20, to within 1% of `smacofSym`'s stress on 3,000 rows",
        data=lambda: blobs(100_000),
        ours=scaling,
        peer_name="100 iterations of scikit-learn's SMACOF on 2,000 rows",
        peer=sklearn_smacof,
        agree=stress_is_close,
        ratio=1,
        most_gigabytes=1,
    ),
    growth_case("mds", scaling, blobs, 200_000),
    Case(
        name="large-starter",
        work="`proxikit new kmed` and `run`, 500,000 × 20 mixed columns, to a report under 5 MB",
        data=lambda: mixed_table(500_000),
        ours=starter,
    ),
]
