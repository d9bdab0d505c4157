"""A design as the texts of its fields: from a scenario, from a form, and back to a scenario file."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from typing import Any

import tomli_w

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.inputs.parameters import NEWEST_SET
from stalfactor.inputs.scenarios import reference_housing
from stalfactor.messages import joined, msg
from stalfactor.schemas.base import Text
from stalfactor.schemas.categories import label
from stalfactor.schemas.checking import checked
from stalfactor.schemas.jobs import FORMAT
from stalfactor.schemas.scenario import Scenario
from stalfactor.web.designs import fields
from stalfactor.web.designs.fields import SCHEDULE, TABLES, Field, Group, spelt
from stalfactor.web.numbers import MARKS

ASSUMED = "†"  # before a field's name: its value is an assumption
_UNREAD = "?"  # before a text: it stands as it was typed, because it could not be read
_WORDED = ("title", "notes")


def title_of(scenario: Scenario) -> Text:
    """The animals and the measures."""
    described = joined(", ", *(each.describe() for each in scenario.measure))
    return Text.said(joined(": ", label(scenario.category), described if scenario.measure else ""))


def _put(data: Any, path: paths.Path, value: Any) -> None:
    for part, following in pairwise(path):
        if isinstance(part, int):
            data.extend({} for _ in range(part + 1 - len(data)))
            data = data[part]
        else:
            data = data.setdefault(part, [] if isinstance(following, int) else {})
    data[path[-1]] = value


@dataclass(frozen=True)
class Design:
    """`texts` has every field by its name, with decimal points, and the slots of the chosen measures."""

    category: str
    texts: Mapping[str, str]

    @classmethod
    def of(cls, scenario: Scenario) -> "Design":
        """Water that is only assumed is solved for, so its field stays empty."""
        data = scenario.plain()
        if not scenario.states_water:
            data["round"]["water_kg"] = None
        texts = {"author": scenario.author or ""}
        for path, value in paths.leaves(data):
            if path[0] in TABLES and (name := paths.spell(path)) != SCHEDULE:
                texts[name] = spelt(value)
                if texts[name] and paths.is_under(name, scenario.assumed):
                    texts[ASSUMED + name] = "1"
        own_title = None if scenario.title == title_of(scenario) else scenario.title
        for key, words in zip(_WORDED, (own_title, scenario.notes), strict=True):
            texts |= {f"{key}.{lang}": getattr(words, lang, "") for lang in MARKS}
        for each in fields.measures(()):
            example = fields.kind_of(each.name).example
            for field in each.fields:  # an example's range would not fit the next value that is typed
                texts[field.name] = "" if field.kind == "pair" else spelt(example.get(str(field.path[0])))
        seen: Counter[str] = Counter()
        for taken in data["measure"]:
            seen[kind := taken.pop("kind")] += 1
            slot = kind if seen[kind] == 1 else f"{kind}-{seen[kind]}"
            texts |= {slot: "1"} | {f"{slot}.{key}": spelt(value) for key, value in taken.items()}
        return cls(scenario.category, texts)

    @cached_property
    def tables(self) -> dict[str, list[Group]]:
        """The groups of the house. Only sows have a feed schedule."""
        found = {table: fields.groups(table, self.texts) for table in (TABLES[0], SCHEDULE, *TABLES[1:])}
        has_schedule = self.category == "gestating_sows"
        return {table: own for table, own in found.items() if table != SCHEDULE or has_schedule}

    @cached_property
    def measures(self) -> list[Group]:
        """The measures to choose from."""
        return fields.measures(self.texts)

    @property
    def taken(self) -> list[Group]:
        """The measures that are chosen."""
        return [each for each in self.measures if self.texts.get(each.name)]

    def house_fields(self, table: str = "") -> list[Field]:
        """The fields of the house, or of one of its tables."""
        own = [self.tables[table]] if table else self.tables.values()
        return [field for groups in own for each in groups for field in each.fields]

    def shown(self, field: Field, lang: str) -> str:
        """What stands in a field."""
        text = self.texts.get(field.name, "")
        return text[1:] if text.startswith(_UNREAD) else text.replace(".", MARKS[lang])

    def is_assumed(self, field: Field) -> bool:
        """Whether its value is an assumption."""
        return bool(self.texts.get(ASSUMED + field.name))

    def differs(self, table: str) -> bool:
        """Whether a table is other than that of the reference housing."""
        own, usual = (
            [each.texts.get(field.name, "") for field in each.house_fields(table)]
            for each in (self, reference(self.category))
        )
        return own != usual

    def typed_over(self, typed: Mapping[str, str], lang: str) -> "Design":
        """This design after a form. A value stays an assumption as long as it is left alone."""
        form, texts = Design(self.category, typed), {"author": typed.get("author", "").strip()}
        for field in (*form.house_fields(), *(field for each in form.measures for field in each.fields)):
            text = typed.get(field.name, "").strip()
            try:
                texts[field.name] = text and spelt(field.value(text, lang))
            except InputError:
                texts[field.name] = _UNREAD + text
            if self.is_assumed(field) and texts[field.name] == self.texts.get(field.name):
                texts[ASSUMED + field.name] = "1"
        for key in _WORDED:
            words = typed.get(key, "").replace("\r\n", "\n").strip()
            is_kept = words == self.texts.get(f"{key}.{lang}", "").strip()
            for name in (f"{key}.{each}" for each in MARKS):
                texts[name] = self.texts.get(name, "") if is_kept else words
        return Design(self.category, texts | {each.name: "1" for each in form.taken})

    def for_animals(self, category: str) -> "Design":
        """The same measures in the reference housing of other animals."""
        house = {name for name in self.texts if re.split(r"[.\[]", name.removeprefix(ASSUMED))[0] in TABLES}
        kept = {name: text for name, text in self.texts.items() if name not in house}
        return Design(category, {**reference(category).texts, **kept}).untitled()

    def untitled(self) -> "Design":
        """Named after its measures, so that the name follows when these change."""
        return Design(self.category, {**self.texts, **{f"title.{lang}": "" for lang in MARKS}})

    def outgrew_title_of(self, earlier: "Design") -> bool:
        """Whether it still has the own title of an earlier design, but no longer its measures."""
        titles = [self.texts.get("title.nl"), earlier.texts.get("title.nl")]
        return bool(titles[0]) and titles[0] == titles[1] and self.taken != earlier.taken

    def with_one_more(self, table: str) -> "Design":
        """A copy of the last table of an array. A phase still needs its own first day."""
        count = len(self.tables.get(table, ()))
        if table not in self.tables or not fields.is_array(table) or count >= fields.MOST_ITEMS:
            return self
        texts = dict(self.texts)
        for field in fields.group(table, count).fields:
            last = field.name.replace(f"[{count + 1}]", f"[{count}]")
            texts[field.name] = ("" if count else "1") if "from_day" in field.path else texts.get(last, "")
            texts |= {ASSUMED + field.name: "1"} if ASSUMED + last in texts and texts[field.name] else {}
        return Design(self.category, texts)

    def without(self, item: str) -> "Design":
        """Without one table of an array; the later ones move up."""
        table = item.partition("[")[0]
        own = self.tables.get(table, []) if fields.is_array(table) else []
        left = [each.name for each in own if each.name != item]
        moved: dict[str, str | None] = dict.fromkeys(each.name for each in own)
        moved |= {old: new.name for old, new in zip(left, own, strict=False)}
        texts = {}
        for name, text in self.texts.items():
            start = name.removeprefix(ASSUMED).partition("]")[0] + "]"
            if new := moved.get(start, start):
                texts[name.replace(start, new)] = text
        return Design(self.category, texts)

    def _values(self, own: Iterable[Field], errors: dict[str, InputError]) -> Iterator[tuple[Field, Any]]:
        for field in own:
            text = self.texts.get(field.name, "")
            try:
                if text.startswith(_UNREAD):
                    for lang in MARKS:  # it failed with one of them
                        field.value(text[1:], lang)
                if text:
                    yield field, field.value(text)
                elif field.required:
                    raise InputError(msg("this value is missing"), msg("Fill it in."))
            except InputError as error:
                errors[field.name] = error

    def _assumed(self) -> Iterator[str]:
        for table in self.tables:
            filled = [field for field in self.house_fields(table) if self.texts.get(field.name)]
            marked = [field.name for field in filled if self.is_assumed(field)]
            is_whole = len(marked) == len(filled) > 0 and (table != "round" or not self.tables.get(SCHEDULE))
            yield from [table] if is_whole else marked

    def data(self) -> tuple[dict[str, Any], dict[str, InputError]]:
        """What a scenario file would hold, and the errors of the fields that cannot be read."""
        errors: dict[str, InputError] = {}
        data: dict[str, Any] = {"category": self.category, "assumed": list(self._assumed())}
        data |= {"author": author} if (author := self.texts.get("author")) else {}
        for key in _WORDED:
            words = {lang: self.texts.get(f"{key}.{lang}", "") for lang in MARKS}
            data |= {key: words if len({*words.values()}) > 1 else words["nl"]} if any(words.values()) else {}
        data["slurry"] = {}
        for field, value in self._values(self.house_fields(), errors):
            _put(data, field.path, value)
        for each in self.taken:
            values = {field.path[0]: value for field, value in self._values(each.fields, errors)}
            data.setdefault("measure", []).append({"kind": each.name.partition("-")[0]} | values)
        return data, errors

    def name_at(self, place: str) -> str:
        """The field or the group that the place of an error means, if any."""
        if found := re.match(r"measure\[(\d+)\]", place):
            place = place.replace(found[0], self.taken[int(found[1]) - 1].name)
        groups = [*(each for own in self.tables.values() for each in own), *self.taken]
        names = [name for each in groups for name in (each.name, *(field.name for field in each.fields))]
        general = {name: re.sub(r"\[\d+\]", "", name) for name in names}
        general |= {field.name: f"measure.{field.path[0]}" for each in self.taken for field in each.fields}
        enclosing = [name for name in names if paths.is_under(place, [name])]
        if place in names or not (like := [name for name in names if general[name] == place]):
            return max(enclosing, key=len, default="")
        return like[0]


def scenario_file(data: dict[str, Any]) -> bytes:
    """A scenario that needs no other file. Without a title it is named after its measures."""
    title = data.get("title") or title_of(checked(Scenario, data | {"title": ""})).plain()
    whole = {"format": FORMAT, "parameters": NEWEST_SET, "title": title} | data
    return tomli_w.dumps(whole).encode(errors="replace")


@cache
def reference(category: str) -> Design:
    """The reference housing, without measures."""
    house = reference_housing(category)
    return Design.of(house.changed(title=title_of(house)))
