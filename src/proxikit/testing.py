"""Guard an analysis from your own tests."""

import os

__all__ = ["assert_matches_r"]


def assert_matches_r(
    spec: str | os.PathLike[str], reference: str | os.PathLike[str] | None = None
) -> None:
    """Run a spec, and fail unless its results are R's, as `proxikit parity` does.

    Parameters
    ----------
    spec : path
        The spec file.
    reference : path, optional
        A folder written by `proxikit parity SPEC --record DIR`. Comparing with it needs neither R
        nor rpy2. By default the spec is run in R now.

    Raises
    ------
    AssertionError
        Unless the verdict is "Passed": if a field differs from R's or from our own recorded value,
        if live R could not confirm one of its methods, or if nothing was compared. The message has
        the whole table.
    ProxikitError
        If the spec is bad, the recording was made for another spec or other data, or R cannot run.

    Examples
    --------
    >>> from proxikit.testing import assert_matches_r
    >>> def test_analysis_has_not_drifted():
    ...     assert_matches_r("analysis.yaml", "recorded")
    """
    __tracebackhide__ = True  # pytest then points at the caller's line.
    from proxikit._r.parity.run import compare_with_r, compare_with_recording

    found = compare_with_r(spec) if reference is None else compare_with_recording(spec, reference)
    if not found.passed:
        raise AssertionError(f"{found.conclusion}\n\n{found}")
