"""The codes in what people write: brackets, footnote marks, descriptions and system numbers.

Whatever could be read in two ways is a doubt, and is never settled by the factor that the line claims.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from stalfactor.law.codes import any_under, is_under, normalise, split, system_number
from stalfactor.law.descriptions import Beside, doubts_about, unclear
from stalfactor.law.earlier_codes import without_successor
from stalfactor.law.lookup import Law
from stalfactor.messages import Notice, msg, notice
from stalfactor.schemas.legal_list import Category, EarlierCode, Entry, FeedMeasure, Housing, Technique

_FOOTNOTE = re.compile(r"[*†‡#⁰¹²³⁴-⁹⁽⁾]+|[(\[]\d{1,2}[)\]]|(?<=\s)\d{1,2}(?:, ?\d{1,2})*\)")
_COMBINED = re.compile(
    r"\bi\.? ?c\.? ?m\b\.?|\b(?:in combinatie|gecombineerd) met\b|\b(?:in combination|combined) with\b",
    re.IGNORECASE,
)
_TOKEN = re.compile(
    r"(?<![\w.])(?:"
    r"(?P<measure>(?:PAS\s*)?20\d\d[.,]\d\d[-–]\d\d)"
    r"|(?P<label>BB\s*\d\d\.\d\d\.\d{3}\w*)(?:/[A-D]\s*\d\d\.\d\d\.\d{3}\w*)*"
    r"|(?P<number>(?:(?:BWL|OW)[\s.-]*)?(?:19|20)\d\d[.,]\d\d(?:[\s.]*V\d+)?)"
    r"|(?P<code>(?P<letters>H[A-L]|LW|A[PRV]|[A-L])[\s.-]{0,2}(?P<digits>\d+(?:[.,]\d+)*))"
    r"(?:\.[AB])?(?:\s+(?P<loose>\d{1,3})(?=\s*(?:$|[(\[;/])))?"
    r")(?![.,]?\d|\w)",
    re.IGNORECASE,
)
_NOT_MEANT = re.compile(
    r"(?:\b(?:zonder|geen|niet|excl|exclusief|behalve|of|was|voorheen|wordt|naar|optioneel|eventueel|evt"
    r"|i\.?p\.?v|in plaats van|without|excluding|no|not|or|formerly|instead of)|->|→)[\s.:(]*$",
    re.IGNORECASE,
)
# The law's own descriptions of some systems refer to other codes in these words.
_REFERRED_TO = re.compile(r"(?:volgens categorie|vervolghuisvesting in|genoemd in rij)\s*$", re.IGNORECASE)
_IN_DOUBT = re.compile(
    r"\?|\b(?:vervalt|vervallen|gepland|toekomstig|gesloopt|slopen|sloop|ingetrokken|intrekken|leegstand"
    r"|leegstaand|planned|demolished|withdrawn)\b",
    re.IGNORECASE,
)
_NOTHING = ("", "0", "-", "–", "geen", "nee", "n.v.t.", "n.v.t", "nvt", "no", "none", "n/a", "zonder")
_MERE_SCRUBBER = re.compile(r"(?:lucht|combi)?wasser|scrubber", re.IGNORECASE)  # describes the other codes
_DOSE = re.compile(r"[\d.,]+\s*% [^\W\d]+")  # a percentage of something
# A second code without a space before it, and a dash for a code's or a number's point.
_RUN_ON = re.compile(r"(?<=\d)_?(?=(?:LW|A[PRV]|BWL|OW|PAS) ?\d)", re.IGNORECASE)
_DASHED = re.compile(r"\b((?:BWL|OW) ?\d{4}|H?[A-L] ?\d(?=-100\b))-(?=\d)", re.IGNORECASE)


@dataclass
class Wording:
    """A line's codes with the housing first, how they were read, and what stays unclear."""

    codes: list[str] = field(default_factory=list)
    notes: list[Notice] = field(default_factory=list)
    doubts: list[Notice] = field(default_factory=list)
    described: bool = False  # words stand beside the codes
    earlier: dict[str, EarlierCode] = field(default_factory=dict)  # by the successor that stands in `codes`


@dataclass
class _Found:
    """What some cells hold. A system number comes with the code that it stands behind, if any."""

    codes: list[str] = field(default_factory=list)
    numbers: list[tuple[str, str]] = field(default_factory=list)
    words: str = ""
    shares: str = ""  # those in which a percentage may be a share of the floor, or a dose

    def add(self, law: Law, words: str) -> None:
        """Take in the words after the latest code."""
        self.words += f" {words}"
        entry = next(iter(law.entries(self.codes[-1])), None) if self.codes else None
        if isinstance(entry, FeedMeasure):
            self.shares += " ".join(["", *_DOSE.findall(words)])
        elif isinstance(entry, Housing) and entry.scrubber_pct is None:
            self.shares += f" {words}"


def _has_factor(law: Law, code: str) -> bool:
    return any(not isinstance(entry, Category) for entry in law.entries(code))


def _code(law: Law, token: re.Match[str], wording: Wording) -> str:
    """A number after a space is a footnote, or the last part of the code, whichever gives a listed code."""
    code = token["letters"] + token["digits"] if re.match(r"\w+\s*[.-]", token["code"][:3]) else token["code"]
    code = code if law.entries(code) else token["code"]
    if not token["loose"]:
        return code
    tried = (code, f"{code}.{token['loose']}", f"{code}{token['loose']}")
    fits = [law.entries(each)[0].code for each in tried if _has_factor(law, each)]
    if len(fits) > 1:
        wording.doubts.append(
            notice(
                "ambiguous_code",
                "'{text}' may be {codes}; give the exact code.",
                text=token[0],
                codes=" / ".join(fits),
            )
        )
    elif fits:
        wording.notes.append(
            notice("code_read_as", "'{text}' is read as {code}.", text=token[0], code=fits[0])
        )
    return fits[0] if fits else token[0]


def _scan(law: Law, part: str, combined: bool, found: _Found, wording: Wording) -> None:
    """Take the codes and system numbers out of a stretch of text after a plus, or `combined` in words."""
    before, end, last = (len(found.codes), len(found.numbers)), 0, ""
    for token in _TOKEN.finditer(part):
        between = part[end : token.start()]
        if len(token["letters"] or "") == 1 and between.strip() and token["digits"].isdigit():
            continue  # "type A 1" is no code
        if found.codes and _REFERRED_TO.search(between):
            continue
        if _NOT_MEANT.search(between):
            wording.doubts.append(unclear(part))
        found.add(law, between)
        end = token.end()
        if token["number"] or (token["label"] and law.numbered(token["label"])):
            number = token["number"] or token["label"]
            found.numbers.append((number, "" if re.search(r"\b(met|with|en|and)\b", between) else last))
        elif not token["label"]:
            found.codes.append(last := token["measure"] or _code(law, token, wording))
    described = len(found.words.split()) > 2 and len(part.split()) > 1  # a description runs on
    found.add(law, part[end:])
    if (len(found.codes), len(found.numbers)) == before and not (combined and described):
        found.codes.append(part.strip())
    elif _IN_DOUBT.search(part):
        wording.doubts.append(unclear(part))


def _read_cell(law: Law, cell: str, wording: Wording) -> _Found:
    plain = split(cell)
    if all(map(law.entries, plain)) and not re.search(r"\d\s+\d", cell):
        return _Found(plain)
    found = _Found()
    tidied = _DASHED.sub(r"\1.", _RUN_ON.sub(" ", _FOOTNOTE.sub(" ", cell)))
    for stretch in re.split("[+&]", tidied):
        for index, part in enumerate(_COMBINED.split(stretch)):
            if word := _MERE_SCRUBBER.fullmatch(part.strip()):
                found.words += f" {word[0]}"
            elif part.strip().casefold() not in _NOTHING:
                _scan(law, part, index > 0, found, wording)
    return found


def _fits(entry: Entry, housing: Housing | None) -> bool:
    """Whether an entry can be stacked on a housing system, or else can be that system."""
    if housing is None:
        return isinstance(entry, Housing)
    if isinstance(entry, Housing):
        return entry.category == housing.category
    return isinstance(entry, Technique) and any_under(housing.code, entry.applies_to)


def _by_number(law: Law, number: str, behind: str, wording: Wording) -> None:
    """A system number confirms one of the codes, contradicts the one before it, or stands for a code."""
    entries = law.numbered(number)
    owners = list(dict.fromkeys(entry.code for entry in entries))
    # The Rav prints some numbers only above a group of codes. The successors of those codes have them.
    bare = (code for code in wording.codes if not any(each.systems for each in law.entries(code)))
    successors = [new for match in map(law.match, bare) if match for new in match.new_housing]
    if {*map(normalise, owners)} & {*map(normalise, wording.codes + successors)}:
        return
    written = (*wording.codes, *(each.code for each in wording.earlier.values()))
    if system_number(number) in {
        system_number(each) for code in written for row in law.earlier(code) for each in row.systems
    }:
        return
    housing = next(filter(None, map(law.housing, wording.codes)), None)
    known = next((code for code in wording.codes if law.entries(code)), None)
    family = law.home(known).family if known else "omgevingsregeling" if "OW" in number.upper() else "rav"
    entries = [each for each in entries if law.home(each.code).family == family] or entries
    fitting = list(dict.fromkeys(each.code for each in entries if _fits(each, housing)))
    shown = ", ".join((fitting or list(dict.fromkeys(each.code for each in entries)))[:8])
    if not owners:
        wording.doubts.append(
            notice(
                "unlisted_system_number",
                "The system number {number} is in none of the lists used.",
                number=number,
            )
        )
    elif behind:
        wording.doubts.append(
            notice(
                "system_number_contradicts",
                "The system number {number} contradicts {code}: it belongs to {codes}.",
                number=number,
                code=behind,
                codes=shown,
            )
        )
    elif len(fitting) == 1:
        wording.codes.append(fitting[0])
        wording.notes.append(
            notice("code_read_as", "'{text}' is read as {code}.", text=number, code=fitting[0])
        )
    else:
        wording.doubts.append(
            notice(
                "ambiguous_system_number",
                "The system number {number} belongs to {codes}; give the code.",
                number=number,
                codes=shown,
            )
        )


def _with_successors(law: Law, wording: Wording) -> None:
    """Put the successor in the place of each code that the Rav has dropped, or made a heading."""
    written, wording.codes = wording.codes, []
    for code in written:
        row = next(iter(law.earlier(code)), None)
        heads = any(is_under(other, code) for other in written if other != code)
        if row is None or _has_factor(law, code) or heads:
            wording.codes.append(code)
        elif law.housing(row.successor):
            wording.earlier[row.successor] = row
            wording.codes += [row.successor] * (normalise(row.successor) not in map(normalise, written))
        else:
            wording.codes.append(code)
            wording.doubts.append(without_successor(row))


def _without_repeats(law: Law, codes: list[str], notes: list[Notice]) -> list[str]:
    """Drop a category above another code, and what repeats the line in the codes of the other list."""
    codes = [
        code
        for code in codes
        if _has_factor(law, code)
        or not any(is_under(each, code) and _has_factor(law, each) for each in codes)
    ]
    given, repeats = set(map(normalise, codes)), set()
    for code in codes:
        if match := law.match(code):
            housing, techniques = (
                given & {*map(normalise, each)} for each in (match.new_housing, match.new_techniques)
            )
            if law.match(codes[0]):
                repeats |= housing | techniques
            elif techniques or (housing and not match.new_techniques):
                repeats.add(normalise(code))
    kept = [code for code in codes if normalise(code) not in repeats]
    if repeated := [code for code in codes if code not in kept]:
        said = notice(
            "code_in_both_lists",
            "{repeated} is the other list's name for what {codes} already holds, and counts once.",
            repeated=" + ".join(repeated),
            codes=" + ".join(kept),
        )
        notes.append(said)
    return kept


def _mixed(law: Law, codes: list[str]) -> Notice | None:
    """The doubt about a technique from one list on housing from the other, which is a slip of notation."""
    housing = law.housing(codes[0]) if codes else None
    if housing is None:
        return None
    for code in codes[1:]:
        stacks = any(
            isinstance(each, Technique) or getattr(each, "scrubber_pct", None) for each in law.entries(code)
        )
        if stacks and law.home(code) is not law.home(housing.code):
            old, new = (
                (housing.code, code) if law.home(housing.code).family == "rav" else (code, housing.code)
            )
            match = law.match(old)
            today = match and (match.new_techniques or match.new_housing)
            doubt = notice(
                "lists_mixed",
                "{old} is a code of the Rav and {new} one of the Omgevingsregeling; give both from one list.",
                old=old,
                new=new,
            )
            hint = msg("{old} corresponds to {codes}.", old=old, codes=" / ".join(today)) if today else ""
            return doubt.then(hint)
    return None


def read_codes(
    law: Law, *cells: str, doubts_of: Callable[[Law, list[str], str, Beside], Iterable[Notice]] = doubts_about
) -> Wording:
    """The codes of a line, from its cells for housing, techniques and feed measures."""
    wording = Wording()
    parts = [_read_cell(law, cell[:1_000], wording) for cell in cells]
    for part in parts:
        earlier = set(map(normalise, wording.codes))
        wording.codes += [code for code in part.codes if normalise(code) not in earlier]
    if any(map(law.earlier, wording.codes)):
        _with_successors(law, wording)
    for number, behind in (each for part in parts for each in part.numbers):
        _by_number(law, number, behind, wording)
    wording.codes = _without_repeats(law, wording.codes, wording.notes)
    kept = set(map(normalise, wording.codes))
    wording.earlier = {code: row for code, row in wording.earlier.items() if normalise(code) in kept}
    if all(map(law.entries, wording.codes)):
        wording.codes.sort(key=lambda code: law.housing(code) is None)
        words = " ".join(part.words for part in parts)
        grazes = any(row.variant == "grazing" for row in wording.earlier.values())
        beside = Beside(" ".join(part.shares for part in parts), grazes)
        wording.doubts += doubts_of(law, wording.codes, words, beside)
        wording.doubts += filter(None, [_mixed(law, wording.codes)])
        wording.described = bool(re.search(r"[^\W\d]{4}", words))
    systems = [each.code for each in map(law.housing, wording.codes) if each and each.scrubber_pct is None]
    if len(systems) > 1:
        wording.doubts.append(
            notice(
                "several_housing_systems",
                "The line names several housing systems ({codes}); give each its own line.",
                codes=", ".join(systems),
            )
        )
    return wording
