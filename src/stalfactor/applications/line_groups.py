"""To which situation each line belongs. Groups that may be alternatives are not added up unasked."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from stalfactor.applications.captions import LONGEST, Caption, label_of, label_words
from stalfactor.applications.cell_contents import codes_in
from stalfactor.applications.claim_values import known_situation
from stalfactor.applications.ledger import BETWEEN, Ledger, Sheet, id_of, questioned
from stalfactor.applications.line_rows import Part
from stalfactor.applications.line_runs import captioned, of_sheet
from stalfactor.applications.open_points import Points, house_name
from stalfactor.applications.questions import offered
from stalfactor.applications.word_lists import SIDES, Named
from stalfactor.errors import located
from stalfactor.law.lookup import Law
from stalfactor.messages import notice
from stalfactor.permits.field_labels import SITUATIONS
from stalfactor.schemas.claims import Claim, Situation
from stalfactor.tables.cells import slug

_ANSWERS = ("permitted", "requested", "apart", "leave_out")
Herd = tuple[str, str, str]  # a farm, a house and a category of animals


@lru_cache(maxsize=5_000)
def _category(law: Law, written: str) -> str:
    codes = [code for kind, code in codes_in(written) if kind == "housing_code"]
    found = law.category_above(codes[0]) if codes else None
    return " ".join(found.animals) or found.code if found else written


@dataclass(eq=False)
class Group:
    """Lines that are said to be of the same, and do not give the animals of one house twice."""

    law: Law
    part: Part  # of its latest lines
    caption: Caption
    start: int  # its first row
    claims: list[Claim]
    situation: str = ""
    told: str = ""  # the situation that the user gave it
    in_doubt: bool = False
    _herds: set[Herd] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.sheet: Sheet = self.part.sheet

    @property
    def label(self) -> str:
        """How the officer knows it."""
        return self.caption.text or self.sheet.grid.sheet or self.sheet.text(self.start)

    @property
    def herds(self) -> set[Herd]:
        """Which animals it keeps in which house."""
        if not self._herds:
            own = {(each.farm, each.house, each.housing_code) for each in self.claims}
            self._herds = {(farm, house_name(house), _category(self.law, code)) for farm, house, code in own}
        return self._herds

    @property
    def houses(self) -> set[str]:
        """The names of its houses."""
        return {house for _, house, _ in self.herds if house}

    def overlaps(self, later: "Group") -> bool:
        """Whether both may give the same animals. The last of several houses may simply run on."""
        if bool(self.houses) != bool(later.houses):
            return bool({each[::2] for each in self.herds} & {each[::2] for each in later.herds})
        last = self.claims[-1].house
        runs_on = len(self.houses) > 1 and last == later.claims[0].house and self.sheet is later.sheet
        return any(not runs_on or house != house_name(last) for _, house, _ in self.herds & later.herds)

    def runs_on(self, later: "Group", index: int) -> bool:
        """Whether lines, from this index in their part, are of the same table."""
        part = later.part
        if part.layout.is_plain or part is not self.part or part.situations:
            return self.sheet is later.sheet and (part.layout.is_plain or part is self.part)
        between = range(part.rows[index - 1] + 1, part.rows[index])
        return self.claims[-1].house == later.claims[0].house and self.sheet.rows.keys().isdisjoint(between)

    def take(self, later: "Group") -> None:
        """Add the lines of another group."""
        self._herds = self._herds and self._herds | later.herds
        self.claims += later.claims
        self.part = later.part


def _groups(points: Points) -> list[Group]:
    groups: list[Group] = []
    latest: dict[object, Group] = {}
    farms: dict[str, list[Claim]] = defaultdict(list)
    for sheet, parts in points.by_sheet.items():
        for caption, part, picks in captioned(sheet, parts, points.law):
            new = Group(points.law, part, caption, part.rows[picks[0]], [part.claims[at] for at in picks])
            for claim in new.claims if caption.house or caption.farm else ():
                farms[caption.farm] += [] if claim.farm else [claim]
                claim.house, claim.farm = claim.house or caption.house, claim.farm or caption.farm
            key = (*caption.key, of_sheet(sheet.grid.sheet).marks, sheet.grid.looks.hidden and sheet)
            group = latest.get(key)
            if group and (group.runs_on(new, picks[0]) or not group.overlaps(new)):
                group.take(new)
            else:
                groups.append(new)
                latest[key] = new
    for claim in (each for own in farms.values() for each in own) if len({*farms} - {""}) == 1 else ():
        claim.farm = ""  # the one farm of a file needs no name
    return groups


def _guess(groups: Sequence[Group], at: int) -> str:
    """The situation of a group that nothing names. Two rivals are most often the old and the new."""
    given = {each.situation for each in groups}
    if at:
        return groups[at - 1].situation if "requested" in given else "requested"
    rivals = len(groups) == 2 and (
        groups[0].overlaps(groups[1]) or all(each.caption.marks for each in groups)
    )
    return "permitted" if "permitted" not in given and ("requested" in given or rivals) else "requested"


def _propose(groups: Sequence[Group]) -> None:
    """Give each group a situation, and doubt it if that is a guess."""
    named = {each.told or each.caption.named.situation for each in groups}
    for group in groups:
        said = group.caption
        lone = said.named == Named("permitted") and "requested" not in named  # a vague word needs the other
        group.situation = group.told or ("" if lone else said.named.situation)
        group.in_doubt = said.must_ask or (lone and not said.of_houses and len(label_words(said.text)) == 1)
    if vague := [each for each in groups if each.caption.of_houses]:
        old, new = (
            {house for each in groups if each.situation == side for house in each.houses} for side in SIDES
        )
        # 'Existing' and 'new' name situations only if those share a house.
        for group in vague if old and new and not old & new else ():
            group.situation = group.situation if group.told or group.part.side else "requested"
            group.in_doubt = True
    first: dict[str, Group] = {}
    for at, group in enumerate(groups):
        if not group.situation:
            group.situation = _guess(groups, at)
            group.in_doubt |= len(groups) > 1
        if (earlier := first.setdefault(group.situation, group)) is not group:
            group.in_doubt = True
            if earlier.sheet is not group.sheet or earlier.overlaps(group):
                group.situation = "apart"


def _mapped(group: Group, mapped: Mapping[str, str], ledger: Ledger) -> str:
    """What `--map situation:WORDS=` says of a group."""
    names = [*group.caption.text.split(BETWEEN), group.sheet.grid.sheet]
    names += [ledger.path.name] * (not group.caption.named.situation)
    word = next((mapped[slug(name)] for name in names if name and slug(name) in mapped), None)
    with located(ledger.path, "--map"):
        return "" if word is None else known_situation(word) if word else "leave_out"


def _enter(group: Group, key: str, number: int, points: Points) -> None:
    """Make a group a subject, and put its situation on its lines."""
    ledger, sheet, row = points.ledger, group.sheet, group.caption.row
    answered = key in ledger.answers
    code = "situation_unclear" if group.in_doubt and (answered or not group.told) else ""
    place, choices = sheet.grid.place(row or group.start), offered(*["as_read"] * bool(code), *_ANSWERS)
    read_as = group.told or group.situation
    subject = ledger.subject(
        "situation", key, place, group.label, choices, read_as=read_as, code=code, also=offered("as_read")
    )
    sheet.starts.setdefault(group.start, []).append(key)
    if row and (code or group.told) and len(label_words(sheet.text(row))) <= LONGEST:
        sheet.mark(row, label_of(sheet, row)[1], questioned(subject))
    situation = subject.answer if subject.answer in _ANSWERS else read_as
    if situation == "leave_out":
        points.gone += group.claims
    apart: Situation = "set_aside" if subject.answer or group.told else "unassigned"
    counts_as: Situation = (
        "permitted" if situation == "permitted" else "requested" if situation == "requested" else apart
    )
    name = f"{group.label[:60]} ({number})" if counts_as == apart else ""
    for claim in group.claims:
        claim.situation, claim.situation_name = counts_as, name
    if row and not code and not group.told and group.caption.named.situation:
        text = notice(
            "read_as_situation",
            "Read as {situation}, because of '{text}'.",
            situation=SITUATIONS[counts_as],
            text=group.caption.text[:100],
        )
        ledger.tell(text, sheet.grid.place(group.start))


def assign(points: Points, mapped: Mapping[str, str]) -> None:
    """Give every line its situation."""
    ledger, groups, keys = points.ledger, _groups(points), []
    labels = [(each.sheet.grid.sheet, each.caption.text) for each in groups]
    counts, seen = Counter(labels), Counter[object]()
    for group, label in zip(groups, labels, strict=True):
        seen[label] += 1
        keys.append(id_of("situation", label, seen[label], counts[label]))
        answer = ledger.answers.get(keys[-1])
        group.told = answer if answer in _ANSWERS else _mapped(group, mapped, ledger)
    shown = [each for each in groups if not each.sheet.grid.looks.hidden] or groups
    for group in groups:
        group.situation, group.in_doubt = "apart", group.sheet.grid.looks.hidden
    _propose([each for each in shown if each.told in ("", *SIDES)])
    for number, (group, key) in enumerate(zip(groups, keys, strict=True), start=1):
        _enter(group, key, number, points)
