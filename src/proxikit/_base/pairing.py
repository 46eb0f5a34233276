"""The one rule by which a second input meets the objects, or the variables, of the first.

Where both have labels and the second's cover the first's, they pair by label, if need be apart
from case and spaces. Labels that overlap only in part are refused. Otherwise they pair by position.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from unicodedata import normalize

import numpy as np

from proxikit._base.errors import ProxikitError, listing
from proxikit._base.labels import Labels
from proxikit._base.typing import Ints


def pairing(own: Labels, name: str, wanted: Labels, kind: str = "objects") -> Ints | None:
    """Return where each wanted label stands among `own`, or None to pair them by position."""
    if own is None or wanted is None:
        return None
    offered, needed = _keys(own, wanted)
    if offered == needed or set(offered).isdisjoint(needed):
        return None
    if (order := _places(offered, needed)) is not None:
        return order
    raise ProxikitError(
        f"{name} cannot be paired with the {kind} by label: {_mismatch(offered, needed)}. Correct "
        "the labels or, to pair by position, pass the values without any."
    )


def covers(own: Labels, wanted: Labels) -> bool:
    """Tell whether `own` names each of the wanted labels, once."""
    return own is not None and wanted is not None and places_of(own, wanted) is not None


def lacking(own: Sequence[Hashable], wanted: Sequence[Hashable]) -> list[Hashable]:
    """Return the wanted labels that `own` does not have, each once."""
    offered, needed = _keys(own, wanted)
    by_key, present = dict(zip(needed, wanted, strict=True)), set(offered)
    return [label for key, label in by_key.items() if key not in present]


def places_of(own: Sequence[Hashable], wanted: Sequence[Hashable]) -> Ints | None:
    """Return where each wanted label stands among `own`, or None unless each is there once."""
    return _places(*_keys(own, wanted))


def _keys(own: Sequence[Hashable], wanted: Sequence[Hashable]) -> tuple[list[str], list[str]]:
    """Return both as text. A stray label takes the spelling of the only one that it resembles."""
    offered, needed = _texts(own), _texts(wanted)
    if not (unmet := set(needed).difference(offered)):
        return offered, needed
    spellings, strays = _by_resemblance(unmet), _by_resemblance(set(offered).difference(needed))
    respelt = {stray: spellings[form] for form, stray in strays.items() if form in spellings}
    return [respelt.get(text, text) for text in offered], needed


def _texts(labels: Sequence[Hashable]) -> list[str]:
    # One file gives an identifier as a number and another as text: 7, 7.0 and "7" are the same.
    whole = (int(x) if isinstance(x, float) and x.is_integer() else x for x in labels)
    return [str(label) for label in whole]


def _by_resemblance(texts: Collection[str]) -> dict[str, str]:
    """Map each form without case and spaces to its text, where only one has that form."""
    forms = {text: "".join(normalize("NFC", text).casefold().split()) for text in texts}
    counts = Counter(forms.values())
    return {form: text for text, form in forms.items() if counts[form] == 1}


def _places(offered: list[str], needed: list[str]) -> Ints | None:
    counts = Counter(offered)
    if any(counts[key] != 1 for key in needed):
        return None
    places = {key: place for place, key in enumerate(offered)}
    return np.array([places[key] for key in needed], dtype=np.int64)


def _mismatch(offered: list[str], needed: list[str]) -> str:
    counts, known = Counter(offered), dict.fromkeys(needed)
    faults = {
        "it lacks {}": [key for key in known if key not in counts],
        "it repeats {}": [key for key in known if counts[key] > 1],
        "only it has {}": [key for key in counts if key not in known],
    }
    return ", and ".join(words.format(listing(keys)) for words, keys in faults.items() if keys)
