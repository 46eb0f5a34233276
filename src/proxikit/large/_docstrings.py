"""The arguments that all of these functions share."""

METRIC_DOC = """
    metric : str, optional
        Any of the manual's metrics, such as "manhattan" or "correlation". By default "euclidean"
        for a table of numbers, which is not standardised, and otherwise `cluster.daisy`'s "gower".
    p : float, default=2
        The power of "minkowski".
    type : mapping, optional
        For "gower", the columns that are "asymm", "symm", "ordratio" or "logratio". As in
        `cluster.daisy`, truth values are asymmetric unless they are listed.
    weights : vector or mapping, optional
        For "gower", a weight for each column, or for some by name.
"""
