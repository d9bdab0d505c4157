"""The field that a column gives, going by the words and the unit in its header."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from stalfactor.applications.applicant_words import DIFFERENCE, is_firm, situation_word, split_situation
from stalfactor.applications.claim_columns import CLAIMED, COLUMNS
from stalfactor.tables.cells import slug
from stalfactor.tables.headers import Heading

# What a header can mean besides the key of a column.
OTHER = "other"  # something that no verdict rests on
REMARK = "remark"  # words about the line
EMISSION = "emission"  # ammonia, by the place or by the line
TOTAL = "total"  # of something
BARE = "bare"  # only a situation
REMOVAL = "removal"  # what one technique takes away, which the lists decide
DESCRIPTION = "description"  # of the technique or measure whose code stands in another column
OLD_CODE = "old code"  # of the Rav, beside that of the Omgevingsregeling
FOREIGN = "foreign"  # an amount in a unit that is not converted


@cache
def _words(pattern: str) -> re.Pattern[str]:
    """A pattern for slugs, in which < and > are the start and the end of a word."""
    return re.compile(pattern.replace("<", "(?:^|_)").replace(">", "(?=_|$)"))


_ALIASES = {alias: column.key for column in COLUMNS for alias in column.spellings()}
_AMMONIA = _words(r"nh_?3|ammonia")
_POLLUTANT = _words(
    r"geur|odou?r|stank|<oue?>|<ou_?s>|fijn_?stof|<stof|dust|<pm>|pm_?10|pm_?2|metha|ch_?4|n_?2o|lachgas|"
    r"<nox?>|co_?2|fosfa|p2o5|endotox|<mve>|deposi"
)
_FOREIGN = _words(
    r"<(?:m?g|gr|gram|ton|tonnes?|k?mol|n|dag|day|uur|hour|s|sec|maand|ronde|x_?1_?000|1000|100|duizend\w*)>"
)
_PER_PLACE = _words(
    r"factor|<e_?f>|<(?:per_?)?(?:dier|dierplaats|dierpl|dpl?|plaats|pl|place|animal|head|stuk)>|<p_d>"
)
_PER_GROUP = _words(r"<per_(?:stal|gebouw|bedrijf|locatie)>|staltotaal|cumulat")
_STATED = _words(r"opgegeven|geclaimd|claimed|stated")
_NET = _words(r"<(?:na|incl|inclusief|met|netto|net|after|with|gecorrigeerde?|gereduceerde?|totale)>")
_GROSS = _words(r"<(?:voor|excl|exclusief|zonder|bruto|gross|before|without|basis\w*|base)>")
_MAXIMUM = _words(r"<max\w*emissie|grenswaarde|<beh>|besluit_(?:emissiearm|huisvest)|<bbt>|plafond")
_NUMBERED = r"^(?:(?:nr|nummer|naam|name)_)?(?:{})(?:_?(?:nr|nummer|no|number|naam|name|id|aanduiding))?$"
# The first that fits counts.
_RULES = [
    (
        OTHER,
        r"herbereken|recomputed|^oordeel|^verdict|^lijst$|^list$|^zonder_voer|without_feed|^reasons|"
        r"^regel_en_|^rule_and|<meets>|voldoet|exemption|vrijstelling|uitzondering",
    ),
    (REMARK, r"^(?:opm|toelichting|remark|note|comment|notitie|bijzonderheden)"),
    (
        OTHER,
        r"emissiepunt|<ep>|hoogte|snelheid|diameter|gewicht|weight|oppervlak|<m[23]>|ventil|postcode|<sbi|"
        r"coordina|leegstand|omreken|^afd(?:eling)?(?:_?nr)?$|bezetting\w*(?:pct|graad)|per_[gnm]ve>|^[gnm][vg]e$|(?:varkens|vee)eenheden|"
        r"^[xy]$|"
        r"^objectid$|^(?:huis|zaak|dossier|kvk|project|telefoon)_?n(?:umme)?r$",
    ),
    ("places", r"^max[a-z]*_(?:aantal|dier|te_houden)"),
    (OTHER, r"maxim|<max>|grenswaarde|<norm>|<beh>|besluit|<bbt>|<limit>|plafond"),
    ("ippc", r"<ippc"),
    ("house", _NUMBERED.format("stal|gebouw|schuur|loods|dierenverblijf|house|barn|shed|building")),
    ("farm", _NUMBERED.format("bedrijfs?|locatie|inrichting|vestiging|veehouder(?:ij)?|ubn|adres|farm|site")),
    (OTHER, r"(?:reductie|reduction)_(?:in_)?(?:nh3_)?kg"),
    (
        EMISSION,
        r"(?:factor|emissi|nh3|<ef>).*<(?:na|incl|inclusief|met|after|with|voor|excl|exclusief|zonder|"
        r"before|without)>",
    ),
    (
        REMOVAL,
        r"rendement|efficien|verwijder|removal|reductiefactor|(?:reducti|pct).*(?:wasser|scrubber|techni|"
        r"maatregel|voer)|(?:wasser|scrubber|techni|maatregel|voer).*(?:reducti|pct)",
    ),
    ("claimed_reduction_pct", r"reductie|reduction"),
    ("feed_measures", r"(?:voer|management|feed)\w*(?:maatregel|measure)|<pas>"),
    (
        "techniques",
        r"techni|wasser|wassysteem|scrubber|nageschakeld|additione|aanvullend|<i_?c_?m>|combinatie|maatregel",
    ),
    (EMISSION, r"nh_?3|ammonia|emissi(?!earm)|uitstoot|<kg>|factor|<e_?f>"),
    (
        "permitted",
        r"(?:vergun|permit|beschikking)\w*(?:datum|jaar|date|year)|(?:datum|jaar|date|year)\w*(?:vergun|"
        r"permit|beschikking)|^vergund_(?:op|in|sinds|d_?d)$",
    ),
    ("built", r"bouwjaar|bouwdatum|opgericht|oprichting|gebouwd|<built>|construction|jaar_(?:van_)?bouw"),
    (
        OTHER,
        r"<(?:hok|hokken|afdelingen|stallen|gebouwen|houses|pens|rondes|dagen|uren)>|<per_(?:hok|afd|pen)|"
        r"(?:plaatsen|dieren|dpl?)_(?:p_)?afd|(?:aantal|"
        r"number)_(?:of_)?(?:afd|stal$)",
    ),
    (
        "places",
        r"plaatsen|places|aantal|<aant>|<dieren>|animals|<stuks>|bezetting|<dpl?>|<count>|<heads?>|^number$|"
        r"capaciteit|^omvang$",
    ),
    ("system_number", r"<bwl|<ow_?n|groen_?label|systeemn|system_n|leaflet"),
    ("housing_code", r"<rav|code|huisvesting|stalsysteem|staltype|housing|<systeem>|<system>"),
    (REMARK, r"schrijving|description|categor|diersoort|species"),
    ("situation", r"^(?:situatie|situation)$"),
    (TOTAL, r"<(?:sub)?tota(?:al|le|l)>|^tot$"),
]


@dataclass(frozen=True)
class Meaning:
    """A header's key, which is empty if its words are unknown."""

    key: str = ""
    situation: str = ""
    shared: bool = False  # whether the situation stands above several columns
    exact: bool = False  # whether the header is one of the column's names
    pollutant: str = ""  # ammonia or other
    rank: int = 0  # among columns with the same key


def _pollutant(*texts: str) -> str:
    for text in map(slug, texts):
        if _POLLUTANT.search(text):
            return "both" if _AMMONIA.search(text) else "other"
        if _AMMONIA.search(text):
            return "ammonia"
    return ""


def _key(text: str) -> tuple[str, bool]:
    """The key that some words give, and whether they are its very name."""
    situation, rest = split_situation(text)
    if situation and (not rest or re.fullmatch(r"[\d_]+", rest)):
        return BARE, False
    short = re.split(r"[(\[]", text)[0]
    for name in (slug(text), slug(short), rest, split_situation(short)[1]):
        if name in _ALIASES and not (situation and _ALIASES[name] == "situation"):
            return (BARE, False) if name in ("vergund", "permitted") else (_ALIASES[name], True)
    if DIFFERENCE.search(slug(text)):
        return OTHER, False
    return next((key for key, rule in _RULES if any(map(_words(rule).search, (rest, slug(text))))), ""), False


def _amount(meaning: Meaning, own: str, whole: str) -> Meaning:
    """A column of emissions, with what its unit and its other words add."""
    key = meaning.key
    if meaning.pollutant == "other":
        return replace(meaning, key=OTHER)
    if key == TOTAL and meaning.pollutant:
        key = "claimed_kg"
    elif key == EMISSION and _PER_PLACE.search(own if re.search("tota", own) else whole):
        key = "claimed_factor"
    elif key == EMISSION and re.search("tota|vracht", whole):
        key = "claimed_kg"
    elif key == "claimed_kg" and _PER_PLACE.search(own):
        key = "claimed_factor"
    if key not in (REMOVAL, "claimed_reduction_pct") and (
        _FOREIGN.search(own) or "pct" in own or meaning.pollutant == "both"
    ):
        key = FOREIGN
    rank = 8 * bool(_STATED.search(whole)) + 2 * (bool(_NET.search(own)) - bool(_GROSS.search(own)))
    rank -= 4 * bool(_PER_GROUP.search(own))
    return replace(meaning, key=key, rank=rank + (meaning.pollutant == "ammonia"))


@lru_cache(maxsize=2_000)
def _meaning(name: str, own: str, group: str) -> Meaning:
    whole, (key, exact) = f"{group} {own}".strip(), _key(own)
    if not key and name != own:
        key, exact = _key(name)
    if DIFFERENCE.search(slug(group)) and not spans(group) and key not in ("house", "housing_code", "farm"):
        return Meaning(OTHER)
    if key in (*CLAIMED, EMISSION, TOTAL, "") and _MAXIMUM.search(slug(group)) and not situation_word(group):
        return Meaning(OTHER)
    if group and key in ("", BARE, TOTAL):
        above, exact = _key(group)
        if (
            (above == "places" and key == TOTAL)
            or (key != TOTAL and above not in ("", BARE) and (key == BARE or not re.search(r"[a-z]{5}", own)))
            or not own
        ):
            key = above
    key = "" if key == BARE and not own else key
    situation = split_situation(own)[0]
    shared = not situation and bool(split_situation(group)[0])
    if key in ("permitted", "situation", "applied") and not shared:
        situation = ""
    meaning = Meaning(
        key, split_situation(group)[0] if shared else situation, shared, exact, _pollutant(own, group)
    )
    if key in (*CLAIMED, EMISSION, TOTAL, REMOVAL):
        return _amount(meaning, slug(own), slug(whole))
    if (
        key == "places"
        and re.search(r"erbij|eraf|uitbreiding|inkrimp|extra|_bij$|_af$", slug(own))
        and not _NET.search(slug(own))
    ):
        return replace(meaning, key="")
    if key == "places":
        if re.search(r"1_?000|duizend|(?:^|_)[gnm]ve(?:_|$)", slug(own)) or _pollutant(own) == "other":
            return replace(meaning, key=FOREIGN)
        return replace(meaning, rank=bool(re.search("plaats|place", slug(own))))
    return replace(meaning, key=OTHER) if not key and meaning.pollutant == "other" else meaning


def meaning_of(heading: Heading) -> Meaning:
    """What a heading says."""
    return _meaning(heading.name, heading.own, heading.group)


def names_species(heading: Heading) -> bool:
    """Whether a column may say which animals a line is about."""
    return bool(
        _words(r"categor|soort|species|schrijving|description|^dier(?:en)?$").search(slug(heading.own))
    )


def names_share(heading: Heading) -> bool:
    """Whether a column may say how much of a line its technique serves."""
    return bool(_words(r"<(?:aandeel|deel|waarvan|aangesloten|share|connected)>").search(slug(heading.text)))


def spans(text: str) -> bool:
    """Whether words may stand above several columns: a situation or a pollutant."""
    short = len(text.split()) <= 8
    return bool(
        situation_word(text)
        or (short and split_situation(text)[0] and is_firm(text))
        or (
            len(text.split()) <= 3
            and _pollutant(text)
            and not _PER_PLACE.search(slug(text))
            and "kg" not in text
        )
    )
