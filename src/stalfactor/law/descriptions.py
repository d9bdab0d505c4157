"""Descriptions that contradict the codes beside them.

Words never give or change a factor. They can only leave a line undecided.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from stalfactor.law.codes import any_under
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, notice
from stalfactor.schemas.legal_list import Entry, Housing, Technique


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


_DENIED = _words(r"\b(?:zonder|geen|niet|without|no|not)[\s-]+(?:\w+e\s+|air\s+)?\w+")
_SCRUBBER = _words(r"wasser|wassyste|scrubber|biofilter|\bLW\b")
_MEASURE = _words(
    r"ballen|balansbal|benzo|vevovitall|eiwit|voer(?:maatregel|reductie|spoor|aanpassing)"
    r"|floating balls|protein|feed measure"
)
_GRAZING = _words(r"beweid|weidegang|grazing")  # which lowers the factor only under the Rav
# The line may stand for several houses, or its codes for different numbers of animals.
_COUNTED = _words(r"(?<![\w.,])(?<!\d )(?:\d+ ?[x×](?! ?\d|\w)|[x×] ?\d+\b)|\(\d[\d.]{2,}\).*\(\d[\d.]{2,}\)")
_LOW_EMISSION = _words(r"emissie-?arm|schuine (?:put)?wand|koeldek|low.emission|sloped")
_REDUCED = _words(r"(?:^|\s)[-−–] ?\d+ ?%|% ?(?:\w*reducti|minder|korting|less)")
# What the line names is there in part, not yet, or no longer.
_NOT_IN_FULL = _words(
    r"\b(?:ten dele|optioneel|optional|(?:deel|helft) van de (?:dieren|stal|lucht|plaatsen))\b"
    r"|\b(?:waarvan|of which) (?:\d+(?![\d.,–-]*\s*%)|een deel|de helft|half)"
    r"|\b(?:deels|gedeeltelijke?|partly)\b"
    r"(?![\s,-]*(?:\w*rooster|dicht|onderkelder|verhoog|bol|gescheiden|strooisel|slat|solid|raised))"
    r"|%\s*(?:van de|of the) (?:dieren|stal|lucht|plaatsen|animals|air|places)\b"
    r"|\b(?:op|voor|bij|for|on) \d[\d.,]* (?:dier|plaats|vleesvark|zeug|big|animal|place|pig)\w*\b(?! per)"
    r"|\b(?:by-?pass|deelstroom|deellucht|(?:vanaf|per|tot|from|until) (?:1 \w+ )?20\d\d"
    r"|(?:alleen|only) (?:in |'s )?(?:de |the )?(?:zomer|winter|summer)s?)\b"
    r"|\b(?:buiten (?:gebruik|werking|bedrijf)|uitgeschakeld|defect|nog te|nog niet|verwijderd|out of use)\b"
    r"|\b(?:niet|not) (?:meer(?! dan| toe)|gerealiseerd|geplaatst|gebouwd|aanwezig|aangesloten"
    r"|toegepast|van toepassing|in (?:gebruik|werking|use)|yet|built|installed)\b"
)
_PERCENTAGE = _words(
    r"(?<![\d.,–-])(?<!geur )(?<!stof )(\d{1,3}(?:[.,]\d+)?)\s*%"
    r"(?!\s*(?:van de|of the|geur|(?:fijn ?)?stof|odo|dust))"
)
# The categories of both lists that a word can stand for. Rearing gilts are sows once served (Rav endnote 5).
_ANIMALS = [
    (_words(pattern), codes.split(";"))
    for pattern, codes in (
        (r"vleesvark|mestvark|fattening pig|finisher", "D 3;HD5"),
        (r"opfokzeug|opfokbe|gelten|gilts", "D 3;HD5;D 1.3;HD3"),
        (r"biggen|piglet", "D 1.1;HD1;D 1.2;HD2"),
        (r"kraamzeug|farrowing", "D 1.2;HD2"),
        (r"guste|dragende|drachtige|gestating", "D 1.3;HD3"),
        (r"\bzeugen|fokzeug|\bsows", "D 1;HD1;HD2;HD3"),
        (r"dekbe|\bberen\b|\bboars", "D 2;HD4"),
        (r"melkkoe|kalfkoe|dairy cow", "A 1;HA1"),
        (r"zoogkoe|suckler", "A 2;HA4"),
        (r"jongvee|young stock", "A 3;HA2"),
        (r"vleeskal[fv]|veal", "A 4;HA3"),
        (r"vleesstier|vleesvee|beef", "A 6;HA5"),
        (r"legkip|leghen|laying hen", "E 1;E 2;HE1;HE2"),
        (r"vleeskuiken|broiler", "E 3;E 4;E 5;HE3;HE4;HE5"),
    )
]


class Beside(NamedTuple):
    """What explains some of a line's words."""

    shares: str = ""  # the words that follow the housing's code, where a percentage is a share of the floor
    grazes: bool = False  # the line has one of the Rav's earlier codes for grazing


_NOTHING_BESIDE = Beside()


def unclear(text: str) -> Notice:
    """What is said of a cell that leaves a choice open."""
    return notice(
        "codes_left_open",
        "'{text}' leaves open which codes are meant; give only those that apply.",
        text=text.strip()[:100],
    )


def other_animals(law: Law, housing: Housing, words: str) -> Notice | None:
    """The doubt about words that name animals, none of which the code is for. D 3 is HD5, and HD3 is sows."""
    named = [codes for pattern, codes in _ANIMALS if pattern.search(words)]
    if not named or any(any_under(housing.code, codes) for codes in named):
        return None
    return notice(
        "code_for_other_animals",
        "{code} is for other animals ({animals}) than '{text}'; check the code.",
        code=housing.code,
        animals=law.category(housing).label,
        text=words[:100],
    )


def _listed_pct(entry: Entry, housing: Housing | None) -> Decimal | None:
    if isinstance(entry, Technique) and not (housing and any_under(housing.code, entry.applies_to)):
        return None
    keys = ("scrubber_pct", "reduction_pct", "total_pct")
    return next(filter(None, (getattr(entry, key, None) for key in keys)), None)


def _named_earlier(law: Law, codes: Sequence[str]) -> set[Decimal]:
    """The removals of the scrubbers that the Rav's own descriptions of some codes have named."""
    return {row.scrubber_pct for code in codes for row in law.earlier(code) if row.scrubber_pct is not None}


def _stated_pcts(words: str, shares: str) -> set[Decimal]:
    """The reductions in some words. Among the `shares`, a percentage is one only if they say so."""
    stated = _PERCENTAGE.findall(words)
    if not (_SCRUBBER.search(shares) or _REDUCED.search(shares)):
        stated = list(Counter(stated) - Counter(_PERCENTAGE.findall(shares)))
    return {Decimal(each.replace(",", ".")) for each in stated}


def _other_reduction(text: str, listed: Decimal, codes: Sequence[str]) -> Notice:
    return notice(
        "other_reduction_named",
        "'{text}' names another reduction than the {listed}% that is listed for {codes}; check the code.",
        text=text[:100],
        listed=listed,
        codes=" + ".join(codes),
    )


def doubts_beside(
    law: Law, codes: Sequence[str], animals: str, removals: Sequence[Decimal]
) -> Iterator[Notice]:
    """What a line's columns for the species and for a technique's removal say against its codes."""
    housing = law.housing(codes[0]) if codes else None
    if housing and (doubt := other_animals(law, housing, animals)):
        yield doubt
    listed = {pct for code in codes for entry in law.entries(code) if (pct := _listed_pct(entry, housing))}
    for pct in listed if len(listed) == 1 else ():
        known = {pct, *_named_earlier(law, codes)}
        forms = [form for each in known for form in (each, each / 100, 1 - each / 100)]  # or what is left
        yield from (_other_reduction(f"{each}%", pct, codes) for each in removals if each not in forms)


def doubts_about(
    law: Law, codes: Sequence[str], words: str, beside: Beside = _NOTHING_BESIDE
) -> Iterator[Notice]:
    """What the rest of a line's cells says against its known codes, the housing first."""
    shown = " ".join(words.split()).strip("()[] ,;:-")
    if not shown:
        return
    entries = [entry for code in codes for entry in law.entries(code)]
    scrubs = any(
        getattr(entry, key, None) for entry in entries for key in ("scrubber", "scrubber_pct", "has_scrubber")
    )
    housing, claimed = law.housing(codes[0]) if codes else None, _DENIED.sub(" ", shown)
    plain = len(codes) == 1 and housing is not None and law.reference(housing) is housing
    listed = {pct for entry in entries if (pct := _listed_pct(entry, housing))}
    stated, earlier = _stated_pcts(shown, beside.shares), _named_earlier(law, codes)
    grazing = not beside.grazes and _GRAZING.search(claimed)
    if scrubs and _SCRUBBER.search(shown) and not _SCRUBBER.search(claimed):
        yield unclear(shown)
    elif _COUNTED.search(words):
        yield notice(
            "count_in_description",
            "'{text}' holds a number that may count houses or animals. Give each part its own line, with "
            "its number under the places.",
            text=" ".join(words.split())[:100],
        )
    elif not plain and _NOT_IN_FULL.search(shown):
        yield notice(
            "codes_for_some_places",
            "'{text}' suggests that the codes do not hold for all places of the line. Give each part its "
            "own line, with only the codes that apply.",
            text=shown[:100],
        )
    elif (
        (_SCRUBBER.search(claimed) and not (scrubs or earlier))
        or (_MEASURE.search(claimed) and len(codes) < 2)
        or (plain and (_LOW_EMISSION.search(claimed) or _REDUCED.search(words)))
        or (len(codes) == 1 and law.home(codes[0]).family == "rav" and grazing)
    ):
        yield notice(
            "technique_without_code",
            "'{text}' names a technique or measure that has no code in the line; give its code.",
            text=shown[:100],
        )
    elif len(listed) == 1 and stated and not stated & (listed | earlier):
        yield _other_reduction(shown, min(listed), codes)
    if housing and (doubt := other_animals(law, housing, shown)):
        yield doubt
