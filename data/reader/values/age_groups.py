"""What the words for ages and sexes mean, and which of them can be added."""

import math
import re
from collections.abc import Collection

from prokop.data.reader.values.cells import bare
from prokop.data.reader.values.headings import is_total

Band = tuple[float, float]  # From an age, to just under another.

_SEX = re.compile(
    r"[mf]|(fe)?males?|(wo)?men|boys|girls|hombres?|mujer(es)?|masculino|femenino|feminino|hommes?"
    r"|femmes?|পুরুষ|নারী|মহিলা|child(ren)?|adults?|infants?|elderly"
)
_WHOLE = re.compile(
    r"(all|any|both|every|tod[oa]s|tou(te)?s|ambos|সকল|সব|উভয়)(ages|one|body| .*)?|persons|people"
    r"|(.* )?(combined|overall)( .*)?|ensemble|(males?|m) ?(and|&|\+) ?(females?|f)|btsx|t"
)
_UNITS = re.compile(r"\b(aged?|group|of|old|y|yrs?|years?|años|anos|ans)\b|বছর|^y|(?<=\d)y\w*")
_NUMBER = r"(\d{1,3})(m?)"


def is_whole(text: str) -> bool:
    """Whether a row is for everyone, as "All ages" and "Both sexes" are."""
    words = bare(text).replace("_", " ").strip()
    return is_total(words) or bool(_WHOLE.fullmatch(words)) or band(text) == (0, math.inf)


def looks_like_strata(texts: Collection[str]) -> bool:
    known = [text for text in texts if band(text) or _SEX.fullmatch(bare(text))]
    return len(known) > 1 and len(known) >= sum(not is_whole(text) for text in texts) * 0.6


def band(text: str) -> Band | None:
    words = _UNITS.sub("", bare(text[:60]).replace("_", " "))
    words = re.sub(r"(?<=\d) ?(months?|mos?|m)\b|(?<=\d) ?মাস", "m", words).strip()
    if found := re.fullmatch(rf"{_NUMBER} *(?:-|to|a|à| ) *{_NUMBER}", words):
        low, high = int(found[1]), int(found[3]) + 1
        return low / (12 if found[2] or found[4] else 1), high / (12 if found[4] else 1)
    if found := re.fullmatch(rf"(<=|≤|<|under|below|less than|lt) *{_NUMBER}", words):
        return 0, (int(found[2]) + (found[1] in ("<=", "≤"))) / (12 if found[3] else 1)
    found = re.fullmatch(rf"(?:>=?|≥|over|above|ge) *{_NUMBER}", words) or re.fullmatch(
        rf"{_NUMBER} *(?:\+|plus|(?:and|or) (?:over|above|older|more))", words
    )
    return (int(found[1]) / (12 if found[2] else 1), math.inf) if found else None


def overlap(a: Band, b: Band) -> bool:
    """Bands written as 0-5 and 5-10 only touch."""
    first, second = sorted((a, b))
    inside = second[1] <= first[1] or first[0] == second[0]
    return a != b and (inside or first[1] - second[0] > 1)


def addable(bands: Collection[Band]) -> set[Band] | None:
    """The fewest bands that cover all the ages once. None if there are none such."""
    if not any(overlap(a, b) for a in bands for b in bands):
        return set(bands)
    widest = {a for a in bands if not any(b != a and b[0] <= a[0] and a[1] <= b[1] for b in bands)}
    if not any(overlap(a, b) for a in widest for b in widest):
        return widest
    chains: dict[float, set[Band]] = {min(bands)[0]: set()}
    for low, high in sorted(bands):
        if low in chains and (high not in chains or len(chains[low]) + 1 < len(chains[high])):
            chains[high] = chains[low] | {(low, high)}
    return chains.get(max(high for _low, high in bands))
