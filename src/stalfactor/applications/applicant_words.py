"""The words by which applicants name a situation, a group of lines or a total."""

import re
from functools import lru_cache

from stalfactor.tables.cells import slug

UNCLEAR = "unclear"
OF_HOUSES = frozenset(("bestaand", "nieuw", "existing", "new"))  # as often as of situations
# The first of each pair says it by itself. The second may as well be said of a house, a code or a letter.
_SITUATION = {
    "permitted": (
        re.compile(
            r"(?:vergunde?|vigerende?|referentie|uitgangs(?=sit))(?:situatie)?|verleende?|permitted|"
            r"licensed|baseline"
        ),
        re.compile(
            r"(?:bestaande?|huidige?|oude?|geldende?)(?:situatie)?|existing|current|old|reference|ref|verg|"
            r"was|nu"
        ),
    ),
    "requested": (
        re.compile(
            r"(?:aangevraagde?|beoogde?|gewenste?|voorgenomen|gevraagde?|tevergunnen)(?:situatie)?|"
            r"requested|proposed|(?:plan|aanvraag|eind)situatie"
        ),
        re.compile(
            r"(?:nieuwe?|toekomstige?|geplande?)(?:situatie)?|aanvraag|aanvr|aangevr|toekomst|voornemen|plan|new|"
            r"future|planned|intended|application|request|wordt|straks"
        ),
    ),
}
_STATE = re.compile(
    r"\w*situatie|situation|toestand|\w*veebezetting|veebestand|veestapel|diertabel|dieraantallen|"
    r"bedrijfsopzet"
)
_FILLER = re.compile(
    r"\d+|[a-z]|de|het|the|van|op|in|per|dd|d|conform|volgens|reeds|tabel|table|bijlage|blad|overzicht|"
    r"plannen|worden|volgende|gehouden|status|dieren|activiteit(?:en)?|opzet|bedrijfsvoering|as|laatste?|thans|"
    r"\w*vergunning|permit|wnb|nbw|wabo|wm|milieu|natuur|recht(?:en)?|emissies?|ammoniak|nh3|kg|jaar|jr|aantal|"
    r"aantallen|"
    r"(?:jan|feb|maa|mrt|apr|mei|jun|jul|aug|sep|okt|nov|dec)[a-z]{0,6}"
)
_TURNING = re.compile(
    r"(?:^|_)(?:niet|not|geen|nog|eerder|vorige?|oorspronkelijke?|ingetrokken|vervallen|tov|t_o_v|opzichte|"
    r"minus|min)(?:_|$)|(?:wijzig|uitbreid|verander|aanvraag)\w*_(?:vergunde|vigerende|referentie)"
)
_MOMENT = re.compile(
    r"(?<![a-z])(voor|na)_(?:de_)?(?:wijziging|uitbreiding|verandering|verbouwing|realisatie|omschakeling)"
    r"(?:en)?(?![a-z])|(?<=situatie_)(voor|na)$"
)
_PERMIT = re.compile(r"\w*vergunning|beschikking|hinderwet|wnb|nbw|activiteitenbesluit")
_OTHER_STATE = re.compile(
    r"(?:^|_)(?:\w*situatie|situation|alternatie\w+|alternative|variant|optie|option|scenario|fase|phase|"
    r"feitelijke?|tijdelijke?|saldo\w+|salder\w+)(?:_|$)"
)
DIFFERENCE = re.compile(
    r"(?:^|_)(?:verschil\w*|toename|afname|saldo|mutatie|difference|increase|decrease|delta)(?:_|$)"
)
HOUSE = re.compile(
    r"\b(?:stal|gebouw|schuur|loods|house|barn|building)\b[ .:]*(?:(?:nr|nummer|no)\b[ .:]*)?(\d\w{0,3}|"
    r"[a-z]\d{0,2}|[ivx]{2,4})\b",
    re.IGNORECASE,
)
FARM = re.compile(
    r"(?:bedrijf|bedrijfsnaam|locatie|inrichting|farm|site)(?: ?: ?| (?=\w{1,2}$|\D+ \d{1,3}[a-z]?\b))(\S.*)",
    re.IGNORECASE,
)
CHANGE = re.compile(
    r"wijzig|uitbreid|verander|erbij|eraf|inkrimp|nieuwbouw|straks|(?:^|_)(?:na|bij|af|nu|wordt|was|extra|"
    r"after|before|change|added)(?:_|$)"
)
ANIMALS = re.compile(
    r"varken|zeug|big|beren|koe|kalf|kalver|vee\b|stier|rund|kip|hennen|kuiken|ouderdier|kalkoen|eend|geit|"
    r"scha[ap]|paard|pony|"
    r"konijn|\bpigs?\b|\bsows?\b|cattle|\bcows?\b|poultry|stallen|nieuwbouw|(?:nieuwe|bestaande) stal|"
    r"afdeling|stal\b|schuur|loods|iglo|hok",
    re.IGNORECASE,
)
# What a remark may say that changes what a line is.
WEIGHTY = re.compile(
    r"\b(?:verval(?:t|len)|gesloopt|slopen|sloop|ingetrokken|niet (?:mee|gerealiseerd|gebouwd|aangevraagd)|"
    r"buiten gebruik|uit gebruik|in te trekken|intrekk|af te stoten|afgebroken|af te breken|be[eë]indig|"
    r"(?<!mest )(?:wordt|worden) verwijderd|moet (?:\S+ )?zijn|demolished|withdrawn|cancelled)",
    re.IGNORECASE,
)
# A line that is part of the one above it, or that a form came with.
NO_LINE = re.compile(
    r"[-( ]*(?:(?:waarvan|w\.v\.|wv |of which)\D*$|(?:voorbeeld(?:regel)?|example)\W*$|"
    r"(?:bijv|bijvoorbeeld|bv|voorbeeld|e\.g)[.:]+ ?[a-z]{0,4} ?\d)",
    re.IGNORECASE,
)
UNCHANGED = re.compile(
    r"ongewijzigd|onveranderd|geen (?:wijzig|verander)|(?:wijzig|verander)\w* niet|"
    r"niet (?:gewijzigd|veranderd)|"
    r"blij(?:ft|ven) (?:gelijk|hetzelfde|bestaan|staan)|(?:als|conform|zie|gelijk aan) (?:de )?(?:vergun|"
    r"bestaand|huidig|vigerend)|unchanged|no change",
    re.IGNORECASE,
)
PAGING = re.compile(
    r"(?:pagina|pag\.|blz\.?|page) ?\d+(?: ?(?:van|of|/) ?\d+)?|transport\w*|te transporteren|\(?vervolg\)?",
    re.IGNORECASE,
)
_ELSEWHERE = re.compile(r"houderij|overgenomen|overname|aankoop|aangekocht|rechten|extern|buur")
_POINTER = re.compile(r"tabel|table|onderstaand|hieronder|volgende|overzicht|below|following")
_AFFIRMED = r"(?<!geen )(?<!zonder )(?<!no )(?<!without )\b"
SCRUBBER = re.compile(rf"{_AFFIRMED}(?:\w*wasser|\w*wassysteem|scrubber|biofilter|biobed)", re.IGNORECASE)
FEED = re.compile(rf"{_AFFIRMED}(?:benzo[eëi]|vevovitall|voermaatregel|eiwitarm)", re.IGNORECASE)


def _tokens(text: str) -> list[str]:
    plain = slug(text[:300]).replace("aan_te_vragen", "aangevraagd").replace("te_vergunnen", "tevergunnen")
    plain = re.sub(r"nog_(?=tevergunnen|aangevraagd)", "", plain)
    plain = re.sub(r"(?<=situatie_)(?:volgens|conform)_(?:de_)?[a-z]*vergunning", "vergund", plain)
    plain = _MOMENT.sub(lambda found: "oud" if "voor" in found.groups() else "nieuw", plain)
    return plain.replace("applied_for", "requested").split("_")


def _named(token: str, *, firmly: bool = False) -> str:
    return next(
        (name for name, forms in _SITUATION.items() for form in forms[: 2 - firmly] if form.fullmatch(token)),
        "",
    )


@lru_cache(maxsize=2_000)
def split_situation(text: str) -> tuple[str, str]:
    """The one situation that a header names, if any, and the slug of its other words."""
    tokens = _tokens(text)
    names = {_named(token, firmly=True) for token in tokens} - {""} or {_named(token) for token in tokens} - {
        ""
    }
    if len(names) != 1:
        return "", "_".join(tokens)
    return names.pop(), "_".join(
        token for token in tokens if not _named(token) and not _STATE.fullmatch(token)
    )


def house_name(text: str) -> str:
    """'Stal 2' and '2' are one house."""
    found = HOUSE.search(text)
    return slug(found[1] if found else text)


def names_both(text: str) -> bool:
    """Whether a text names the two situations."""
    return len({_named(token) for token in _tokens(text)} - {""}) > 1


def is_firm(text: str) -> bool:
    """Whether words can only be meant of a situation."""
    return any(_named(token, firmly=True) or _STATE.fullmatch(token) for token in _tokens(text))


@lru_cache(maxsize=2_000)
def situation_word(text: str) -> str:
    """The situation that a text names and that is all it says."""
    name, rest = split_situation(text)
    if not name and re.fullmatch(r"vergunning(?:_\d+)*", rest):
        return "permitted"
    return name if all(map(_FILLER.fullmatch, filter(None, rest.split("_")))) else ""


def names_a_permit(text: str) -> bool:
    """Whether a text is no more than 'Vergunning 2012'. Beside a request, that is the one in force."""
    tokens = _tokens(text)
    return any(map(_PERMIT.fullmatch, tokens)) and all(
        _FILLER.fullmatch(token) or _PERMIT.fullmatch(token) or token == "melding" for token in tokens
    )


def names_other_state(text: str) -> bool:
    """Whether words speak of an alternative, a phase, or the animals of another farm."""
    return bool(_OTHER_STATE.search(slug(text)) or _ELSEWHERE.search(slug(text)))


def situation_of_caption(text: str) -> str:
    """The situation that a caption or a sheet's name gives its lines: one, none, or one that is unclear."""
    label, *values = text.split(":")
    if (
        any(map(str.strip, values))
        and not situation_word(values[-1])
        and not re.search("situati|tabel|table", label, re.IGNORECASE)
        and not ("situati" in text.casefold() and split_situation(text)[0])
    ):
        return ""  # a fact about the farm, such as the date of its permit
    plain, (name, _) = slug(text), split_situation(text)
    if DIFFERENCE.search(plain):
        return ""
    if len(text.split()) > 14:  # a sentence that introduces a table
        return UNCLEAR if name == "permitted" and is_firm(text) and _POINTER.search(plain) else ""
    if (name and _TURNING.search(plain)) or (WEIGHTY.search(text) and not (name and is_firm(text))):
        return UNCLEAR
    if re.fullmatch(r"vergunning(?:_\d+)*", plain):
        return UNCLEAR  # the one in force, or the one applied for
    if word := situation_word(HOUSE.sub("", text)):
        return word if is_firm(text) or not HOUSE.search(text) else ""
    if name and is_firm(text):
        return name
    return UNCLEAR if _OTHER_STATE.search(plain) and not names_both(text) else ""


def substance(text: str) -> str:
    """Whether a text speaks of 'ammonia', of 'other' emissions only, or of neither."""
    plain = slug(text)
    if re.search(r"nh_?3|ammonia|stikstof", plain):
        return "ammonia"
    return (
        "other"
        if re.search(r"geur|odou?r|fijn_?stof|pm_?10|pm_?2|dust(?:_|$)|(?:^|_)oue(?:_|$)", plain)
        else ""
    )
