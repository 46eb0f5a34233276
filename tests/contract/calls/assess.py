import pandas as pd


def groups(known):
    return pd.Series(known["cluster"], known["x"].index)


CALLS = {
    "assess.consensus": lambda known: {"nsub": 3, "nref": 0},
    "assess.stability": lambda known: {"algorithm": "pam", "B": 3},
    "assess.agreement": lambda known: {"x": groups(known), "y": groups(known) > 1},
    "assess.predict": lambda known: {"newdata": known["x"] + 0.1},
}
LABELLED = {
    "assess.stability": lambda known: {"cluster": groups(known)},
    "assess.profile": lambda known: {"cluster": groups(known)},
    "assess.agreement": lambda known: {"y": groups(known)},
    "assess.predict": lambda known: {"cluster": groups(known)},
}
LABELLED_COLUMNS = {"assess.predict": lambda known: {"x": known["x"] * [1, 2, 4]}}
