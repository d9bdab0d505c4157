"""A design as the texts of its fields: from a scenario, and as a form changes it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

from stalfactor import paths
from stalfactor.errors import InputError
from stalfactor.inputs.scenario_files import reference_housing
from stalfactor.messages import joined
from stalfactor.schemas.base import Model, Text
from stalfactor.schemas.categories import label
from stalfactor.schemas.scenario import Scenario
from stalfactor.web.designs import form_fields
from stalfactor.web.designs.form_fields import (
    ABOUT,
    ANSWERS,
    LETTERHEAD,
    SCHEDULE,
    TABLES,
    TRIAL,
    Field,
    Group,
    spelt,
)
from stalfactor.web.typed_numbers import MARKS

ASSUMED = "†"  # before a field's name: its value is an assumption
UNREAD = "?"  # before a text: it stands as it was typed, because it could not be read
WORDED = ("title", "notes")


def title_of(scenario: Scenario) -> Text:
    """The animals and the measures."""
    described = joined(", ", *(each.describe() for each in scenario.measure))
    return Text.said(joined(": ", label(scenario.category), described if scenario.measure else ""))


def _texts_of(group: Group, given: Model) -> Iterator[tuple[str, str]]:
    """The fields of a measure or of an own trial, and the mark that it is chosen."""
    yield group.name, "1"
    for field in group.fields:
        value = getattr(given, str(field.path[0]))
        if field.kind == "words":
            yield from ((f"{field.name}.{lang}", getattr(value, lang)) for lang in MARKS)
        elif field.kind == "choice" and isinstance(value, bool):
            yield field.name, next(word for word, answer in ANSWERS.items() if answer == value)
        else:
            yield field.name, spelt(value)


@dataclass(frozen=True)
class Design:
    """`texts` has every field by its name, with decimal points, and the slots of the chosen measures."""

    category: str
    texts: Mapping[str, str]

    @classmethod
    def of(cls, scenario: Scenario) -> "Design":
        """Water that is only assumed is solved for, so its field stays empty. Own trials are typed ones."""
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
        for key, words in zip(WORDED, (own_title, scenario.notes), strict=True):
            texts |= {f"{key}.{lang}": getattr(words, lang, "") for lang in MARKS}
        for each in form_fields.measures(()):
            example = form_fields.kind_of(each.name).example
            for field in each.fields:  # an example's range would not fit the next value that is typed
                if field.kind != "words":
                    texts[field.name] = "" if field.kind == "pair" else spelt(example.get(str(field.path[0])))
        seen: Counter[str] = Counter()
        for taken in scenario.measure:
            seen[kind := taken.kind] += 1
            slot = kind if seen[kind] == 1 else f"{kind}-{seen[kind]}"
            texts.update(_texts_of(form_fields.measure(slot), taken))
        for number, trial in enumerate(scenario.own_trial, start=1):
            texts.update(_texts_of(form_fields.trial(number), trial))
        letterhead = scenario.advice.model_dump(exclude_defaults=True)
        texts |= {f"{LETTERHEAD.name}.{key}": spelt(value) for key, value in letterhead.items()}
        return cls(scenario.category, texts)

    @cached_property
    def tables(self) -> dict[str, list[Group]]:
        """The groups of the house. Only sows have a feed schedule."""
        found = {table: form_fields.groups(table, self.texts) for table in (TABLES[0], SCHEDULE, *TABLES[1:])}
        has_schedule = self.category == "gestating_sows"
        return {table: own for table, own in found.items() if table != SCHEDULE or has_schedule}

    @cached_property
    def measures(self) -> list[Group]:
        """The measures to choose from."""
        return form_fields.measures(self.texts)

    @property
    def taken(self) -> list[Group]:
        """The measures that are chosen."""
        return [each for each in self.measures if self.texts.get(each.name)]

    @cached_property
    def trials(self) -> list[Group]:
        """The own trials to choose from."""
        return form_fields.trials(self.texts)

    @property
    def tried(self) -> list[Group]:
        """The own trials that are chosen."""
        return [each for each in self.trials if self.texts.get(each.name)]

    def house_fields(self, table: str = "") -> list[Field]:
        """The fields of the house, or of one of its tables."""
        own = [self.tables[table]] if table else self.tables.values()
        return [field for groups in own for each in groups for field in each.fields]

    def shown(self, field: Field, lang: str) -> str:
        """What stands in a field."""
        text = self.texts.get(f"{field.name}.{lang}" if field.kind == "words" else field.name, "")
        if field.is_prose:
            return text
        return text[1:] if text.startswith(UNREAD) else text.replace(".", MARKS[lang])

    def is_assumed(self, field: Field) -> bool:
        """Whether its value is an assumption."""
        return bool(self.texts.get(ASSUMED + field.name))

    @property
    def groups(self) -> list[Group]:
        """All that count for the design, in the order of the form."""
        house = (each for own in self.tables.values() for each in own)
        return [*self.taken, *self.tried, LETTERHEAD, *house, ABOUT]

    @property
    def fields(self) -> list[Field]:
        """Those of all its groups."""
        return [field for each in self.groups for field in each.fields]

    def changed(self, fields: Iterable[Field]) -> list[Field]:
        """Those of some fields that are other than in the reference housing."""
        usual = reference(self.category).texts
        return [each for each in fields if self.texts.get(each.name, "") != usual.get(each.name, "")]

    def has_usual_shape(self, table: str) -> bool:
        """Whether an array has as many tables as that of the reference housing."""
        return len(self.tables[table]) == len(reference(self.category).tables[table])

    def differs(self, table: str) -> bool:
        """Whether a table is other than that of the reference housing."""
        return bool(self.changed(self.house_fields(table))) or not self.has_usual_shape(table)

    def with_fields_of(self, other: "Design", fields: Iterable[Field]) -> "Design":
        """With what another design has in some fields, and its marks on them."""
        names = {name for each in fields for name in (each.name, ASSUMED + each.name)}
        texts = {name: text for name, text in self.texts.items() if name not in names}
        return Design(self.category, texts | {name: other.texts[name] for name in names & other.texts.keys()})

    def with_table_of(self, other: "Design", table: str) -> "Design":
        """With a whole table or array of another design."""
        if table not in self.tables:
            return self
        return self.with_fields_of(other, [*self.house_fields(table), *other.house_fields(table)])

    def typed_over(self, typed: Mapping[str, str], lang: str) -> "Design":
        """This design after a form. A value stays an assumption as long as it is left alone."""
        form, texts = Design(self.category, typed), {"author": typed.get("author", "").strip()}
        groups, worded = (*form.measures, *form.trials, LETTERHEAD), list(WORDED)
        for field in (*form.house_fields(), *(field for each in groups for field in each.fields)):
            text = typed.get(field.name, "").strip()
            if field.kind == "words":
                worded += [field.name] if text else []
                continue
            if not text and field.name.startswith((TRIAL, LETTERHEAD.name)):
                continue
            try:
                texts[field.name] = text and spelt(field.value(text, lang))
            except InputError:
                texts[field.name] = UNREAD + text
            if self.is_assumed(field) and texts[field.name] == self.texts.get(field.name):
                texts[ASSUMED + field.name] = "1"
        for key in worded:
            words = typed.get(key, "").replace("\r\n", "\n").strip()
            is_kept = words == self.texts.get(f"{key}.{lang}", "").strip()
            for name in (f"{key}.{each}" for each in MARKS):
                texts[name] = self.texts.get(name, "") if is_kept else words
        return Design(self.category, texts | {each.name: "1" for each in (*form.taken, *form.tried)})

    def untitled(self) -> "Design":
        """Named after its measures, so that the name follows when these change."""
        return Design(self.category, {**self.texts, **{f"title.{lang}": "" for lang in MARKS}})

    def headed_as(self, other: "Design") -> "Design":
        """With the title of another design, and its details for the advice."""
        starts = ("title.", f"{LETTERHEAD.name}.")
        heads = {name: text for name, text in other.texts.items() if name.startswith(starts)}
        return Design(self.category, {**self.texts, **heads})

    def outgrew_title_of(self, earlier: "Design") -> bool:
        """Whether it still has the own title of an earlier design, but no longer its measures."""
        titles = [self.texts.get("title.nl"), earlier.texts.get("title.nl")]
        return bool(titles[0]) and titles[0] == titles[1] and self.taken != earlier.taken

    def with_one_more(self, table: str) -> "Design":
        """A copy of the last table of an array. A phase still needs its own first day."""
        count = len(self.tables.get(table, ()))
        if table not in self.tables or not form_fields.is_array(table) or count >= form_fields.MOST_ITEMS:
            return self
        texts = dict(self.texts)
        for field in form_fields.group(table, count).fields:
            last = field.name.replace(f"[{count + 1}]", f"[{count}]")
            texts[field.name] = ("" if count else "1") if "from_day" in field.path else texts.get(last, "")
            texts |= {ASSUMED + field.name: "1"} if ASSUMED + last in texts and texts[field.name] else {}
        return Design(self.category, texts)

    def without(self, item: str) -> "Design":
        """Without one table of an array; the later ones move up."""
        table = item.partition("[")[0]
        own = self.tables.get(table, []) if form_fields.is_array(table) else []
        left = [each.name for each in own if each.name != item]
        moved: dict[str, str | None] = dict.fromkeys(each.name for each in own)
        moved |= {old: new.name for old, new in zip(left, own, strict=False)}
        texts = {}
        for name, text in self.texts.items():
            start = name.removeprefix(ASSUMED).partition("]")[0] + "]"
            if new := moved.get(start, start):
                texts[name.replace(start, new)] = text
        return Design(self.category, texts)


@cache
def reference(category: str) -> Design:
    """The reference housing, without measures."""
    house = reference_housing(category)
    return Design.of(house.changed(title=title_of(house)))
