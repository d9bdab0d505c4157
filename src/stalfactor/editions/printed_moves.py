"""The factors that two editions print differently, and what in a keeper's words made each of them move."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from stalfactor.editions.changes import Cause, Kind, Move, Moves, RowChange
from stalfactor.editions.factor_table import Table
from stalfactor.editions.grounds import System, listed_system
from stalfactor.editions.references import rests_on
from stalfactor.factors.factor import Factor
from stalfactor.schemas.job import AsPrinted
from stalfactor.schemas.legal_list import LegalList

_LEAST_SHARE = 0.1  # of the largest effect, for another cause to be named beside it


@dataclass(frozen=True)
class Compared:
    """One of two editions, with what its build stored. `law` stands in for an annex that it lacks."""

    table: Table
    stored: AsPrinted
    law: LegalList | None

    @cached_property
    def rows(self) -> dict[str, Factor]:
        """Its rows by id."""
        return {each.row.id: each for each in self.table.rows}

    @cached_property
    def systems(self) -> dict[str, System]:
        """Its systems by code. Without an annex, each has its listed factor."""
        if self.table.annex:
            return self.table.annex.by_code
        rounding, housing = self.table.edition.setup.rounding, self.law.housing if self.law else []
        return {each.code: listed_system(each, (), None, None, None, rounding) for each in housing}

    def recommended(self, row_id: str) -> Decimal | None:
        """The recommended factor of a row as it is computed today."""
        text = self.rows[row_id].recommended
        return None if text is None else Decimal(text)

    def printed(self, row_id: str) -> Decimal | None:
        """The same as the edition prints it."""
        return self.stored.rows.get(row_id, self.recommended(row_id))

    def proposed(self, code: str) -> Decimal | None:
        """The factor of a system as the edition prints it."""
        return self.stored.systems.get(code, self.systems[code].proposed) if code in self.systems else None


def _by_size(effects: Mapping[Kind, float]) -> list[Kind]:
    """The causes that matter, the largest first."""
    least = _LEAST_SHARE * max(map(abs, effects.values()), default=0)
    return sorted((kind for kind in effects if abs(effects[kind]) > least), key=lambda k: -abs(effects[k]))


def _kinds(causes: Sequence[Cause]) -> list[Kind]:
    effects: dict[Kind, float] = {}
    for cause in causes:
        effects[cause.kind] = effects.get(cause.kind, 0) + cause.recommended_effect
    return _by_size(effects)


def _largest(causes: Sequence[Cause], kind: Kind) -> Cause | None:
    own = (each for each in causes if each.kind == kind)
    return max(own, key=lambda each: abs(each.recommended_effect), default=None)


def _row_kinds(row_id: str, old: Compared, new: Compared, causes: Sequence[Cause]) -> list[Kind]:
    was, becomes = old.printed(row_id), new.printed(row_id)
    if old.recommended(row_id) == new.recommended(row_id):
        return ["program"]
    if was is None or becomes is None:
        return ["not_recommended" if becomes is None else "recommended_again"]
    if Decimal(old.table.edition.setup.rounding.apply(new.rows[row_id].best)) == was:
        return ["rounding"]
    return _kinds(causes) or ["rounding"]


def moved_rows(old: Compared, new: Compared, changes: Mapping[str, RowChange]) -> Moves:
    """Of the rows that both editions have, those with another recommended factor."""
    shared, moves = [each for each in new.rows if each in old.rows], []
    for row_id in shared:
        if (was := old.printed(row_id)) != (becomes := new.printed(row_id)):
            factor, causes = new.rows[row_id], changes[row_id].causes if row_id in changes else []
            kind, *also = _row_kinds(row_id, old, new, causes)
            reference = rests_on(factor.row, new.table.edition) if kind == "reference" else None
            move = Move(row_id, factor.title, factor.category, was, becomes, kind, also, reference)
            moves.append(replace(move, largest=_largest(causes, kind)))
    return Moves(len(shared), moves)


def _scale(system: System) -> float:
    """What its reference multiplies the listed factor by."""
    reference = system.reference
    return float(reference.proposed / reference.listed) if reference and reference.listed else 1


def _of_listed(was: System, becomes: System) -> list[Kind]:
    """What moves a listed factor, rescaled if need be."""
    if not (was.listed and becomes.listed):
        return ["list"] if was.listed != becomes.listed else []
    ratios: dict[Kind, float] = {
        "list": float(becomes.listed / was.listed),
        "reference": _scale(becomes) / _scale(was),
    }
    return _by_size({kind: math.log(ratio) if ratio else math.inf for kind, ratio in ratios.items()})


def _is_computed(system: System) -> bool:
    return system.ground in ("replaced", "new")


def _of_rows(was: System, becomes: System, old: Compared, new: Compared, causes: list[Cause]) -> list[Kind]:
    """What moves a factor that a row gives in one edition or in both."""
    deciding = [each.deciding for each in (was, becomes) if each.deciding]
    holders = Counter(row.id for each in (was, becomes) for row in each.rows)
    if any(holders[row.id] == 1 for row in deciding):
        return ["evidence"]
    kinds = _kinds(causes)
    if _is_computed(was) and _is_computed(becomes):
        if len({row.id for row in deciding}) == 1:
            return _row_kinds(deciding[0].id, old, new, causes)
        return kinds or _of_listed(was, becomes) or ["evidence"]
    # The listed factor has entered or left the interval. A reference moves both alike, so it comes last.
    found = sorted(dict.fromkeys([*kinds, *_of_listed(was, becomes)]), key=lambda kind: kind == "reference")
    if found and found[0] != "reference":
        return found
    row_id = deciding[0].id
    one, other = old.table.edition.setup, new.table.edition.setup
    if new.rows[row_id].weighed and (one.parameters, one.evidence) != (other.parameters, other.evidence):
        return ["parameters", *found]
    return found or ["inputs"]


def _system_move(code: str, old: Compared, new: Compared, changes: Mapping[str, RowChange]) -> Move:
    was, becomes = old.systems.get(code), new.systems.get(code)
    both = [each for each in (becomes, was) if each]
    rows = list(dict.fromkeys(each.deciding.id for each in both if each.deciding))
    causes = [cause for row_id in rows if row_id in changes for cause in changes[row_id].causes]
    kinds: list[Kind]
    if not (was and becomes):
        kinds = ["new_code" if becomes else "removed_code"]
    elif was.proposed == becomes.proposed:
        kinds = ["program"]
    elif "decided" in (was.ground, becomes.ground):
        kinds = ["decision"]
    elif _is_computed(was) or _is_computed(becomes):
        kinds = _of_rows(was, becomes, old, new, causes)
    else:
        kinds = _of_listed(was, becomes) or ["rounding"]
    (kind, *also), housing, annex = kinds, both[0].housing, new.table.edition.annex
    references = [each.reference.code for each in both if each.reference]
    references += filter(
        None, (rests_on(new.rows[each].row, new.table.edition) for each in rows if each in new.rows)
    )
    return Move(
        code,
        housing.label,
        housing.category,
        old.proposed(code),
        new.proposed(code),
        kind,
        also,
        reference=references[0] if references and kind == "reference" else None,
        row=rows[0] if rows and any(map(_is_computed, both)) else None,
        decision=next((each.reason for each in (annex.decision if annex else ()) if each.code == code), None),
        grounds=(
            was.ground if was and old.table.annex else None,
            becomes.ground if becomes and annex else None,
        ),
    )


def _codes(old: Compared, new: Compared) -> Iterator[str]:
    yield from new.systems
    yield from (code for code in old.systems if code not in new.systems)


def moved_systems(old: Compared, new: Compared, changes: Mapping[str, RowChange]) -> Moves | None:
    """The systems with another factor, if either edition has an annex."""
    if not (old.table.annex or new.table.annex):
        return None
    codes = list(_codes(old, new))
    moved = (code for code in codes if old.proposed(code) != new.proposed(code))
    return Moves(len(codes), [_system_move(code, old, new, changes) for code in moved])
