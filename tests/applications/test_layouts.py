"""One set of claims, laid out in random combinations of the ways in which applicants do."""

import itertools
import random
from collections import Counter
from decimal import Decimal

import pytest
from sheet_cases import read
from workbooks import Page, write_csv, write_ods, write_xlsx

LINES = {
    "permitted": [
        ("1", "D 3.100", "", 1000, 3.0),
        ("1", "D 1.1.100", "", 640, 0.69),
        ("2", "HD5.100", "LW1.1", 2000, 0.9),
    ],
    "requested": [
        ("1", "D 3.100", "", 800, 3.0),
        ("2", "HD5.100", "LW4.1", 2016, 0.45),
        ("2", "HA1.100", "", 12, 13.0),
        ("3", "D 3.2.15.4", "", 1500, 0.45),
    ],
}
HEADS = {
    "situation": [("Situatie", ""), ("Status", ""), ("Fase", ""), ("Toestand", "")],
    "house": [("Stal", ""), ("Stal", "nr."), ("Gebouw", ""), ("Stalnummer", "")],
    "words": [("Omschrijving", ""), ("Diercategorie", ""), ("Huisvestingssysteem", "")],
    "code": [("RAV-code", ""), ("Rav", "nr."), ("Code", ""), ("Bijlage V", ""), ("Cat.", "")],
    "technique": [("Luchtwasser", ""), ("Aanvullende", "techniek"), ("Bijlage VI", "")],
    "places": [("Aantal", "dieren"), ("Dierplaatsen", ""), ("Aantal", "(stuks)"), ("num_animals", "")],
    "factor": [("Emissiefactor", "kg NH3/dp/jr"), ("NH3/dier", ""), ("EF", "NH₃"), ("Ammoniak", "per dier")],
    "kg": [("Totaal", "kg NH3/jr"), ("NH3 totaal", ""), ("Emissie", "(kg/jaar)"), ("Totaal", "")],
    "odour": [("Emissiefactor", "(OUE/s)"), ("Geur", "per dier"), ("Factor", "geur")],
    "odours": [("Totaal", "OUE/s"), ("Geuremissie", ""), ("Totaal", "")],
    "dust": [("Fijnstof", "g/dier/jaar"), ("Emissiefactor", "PM10")],
    "remark": [("Opmerking", ""), ("", "")],
}
NAMES = {
    "permitted": ["Vergund", "Vergunde situatie", "Vigerend", "Referentiesituatie", "Huidige situatie"],
    "requested": ["Aangevraagd", "Aangevraagde situatie", "Beoogd", "Gewenste situatie", "Nieuwe situatie"],
}


class Applicant:
    """Draws a layout, and writes the lines in it."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        self.shape = draw.choice(["column", "blocks", "captions", "sheets", "sides"])
        self.format = draw.choice(["xlsx", "ods"] + ["csv"] * (self.shape != "sheets"))
        self.labels = draw.choice(["each", "once", "ditto"] + ["merged"] * (self.format != "csv"))
        self.names = {key: draw.choice(names) for key, names in NAMES.items()}
        self.heads = {key: draw.choice(heads) for key, heads in HEADS.items()}
        self.two_rows, self.total, self.subtotals, self.footnote, self.title = (
            self.maybe() for _ in range(5)
        )
        self.margin = [""] * draw.randrange(2)
        described = ["code", "technique", *["words"] * self.maybe()]
        draw.shuffle(described)
        amounts = [["factor", *["kg"] * self.maybe()], ["odour", *["odours"] * self.maybe()] * self.maybe()]
        amounts.append(["dust"] * self.maybe())
        draw.shuffle(amounts)
        self.keys = ["situation"] * (self.shape == "column") + ["house", *described, "places"]
        self.keys += [*itertools.chain(*amounts), *["remark"] * self.maybe()]

    def maybe(self):
        return self.draw.random() < 0.5

    def header(self):
        heads = [self.heads[key] for key in self.keys]
        rows = zip(*heads, strict=True) if self.two_rows else [[" ".join(head).strip() for head in heads]]
        return list(map(list, rows))

    def row(self, **cells):
        return [cells.get(key, "") for key in self.keys]

    def sum_of(self, label, lines):
        places, kg = sum(line[3] for line in lines), round(sum(line[3] * line[4] for line in lines), 2)
        return self.row(**{self.draw.choice(["house", "code"]): label}, places=places, kg=kg)

    def body(self, situation):
        """The rows of one situation, and the runs of them that share a label."""
        rows, runs = [], []
        for house, group in itertools.groupby(LINES[situation], lambda line: line[0]):
            lines = list(group)
            runs.append(("house", len(rows), len(rows) + len(lines) - 1))
            for _, code, technique, places, factor in lines:
                cells = {
                    "situation": self.names[situation],
                    "house": house,
                    "code": code,
                    "words": "overige huisvesting",
                }
                cells |= {"technique": technique or self.draw.choice(["", "-", "geen"]), "places": places}
                cells |= {
                    "factor": factor,
                    "kg": round(places * factor, 2),
                    "odour": 23.0,
                    "odours": 23.0 * places,
                }
                rows.append(self.row(**cells, dust=153, remark=self.draw.choice(["", "zie tekening"])))
            last = len(rows) - 1
            rows += [self.sum_of(f"Subtotaal stal {house}", lines)] * self.subtotals
        runs += [("situation", 0, last)] * (self.shape == "column")
        merges = []
        for key, first, end in runs if self.labels != "each" else ():
            column = self.keys.index(key)
            for row in rows[first + 1 : end + 1]:
                row[column] = "idem" if self.labels == "ditto" and row[self.keys.index("factor")] else ""
            merges += [(first, column, end, column)] * (self.labels == "merged" and end > first)
        return rows + [self.sum_of("Totaal", LINES[situation])] * self.total, merges

    def add(self, page, rows, merges=()):
        down, across = len(page.rows), len(self.margin)
        page.merges += [
            (top + down, left + across, end + down, right + across) for top, left, end, right in merges
        ]
        page.rows += [self.margin + row for row in rows]

    def page(self, name):
        page = Page(name)
        self.add(page, [["Aanvraag omgevingsvergunning"], ["Datum:", "12-03-2026"], []] * self.title)
        return page

    def side_by_side(self, page, order):
        width, gap = len(self.keys), [""] * self.maybe()
        (left, merges), (right, more) = map(self.body, order)
        start = width + len(gap)
        captions = [self.names[order[0]], *[""] * (start - 1), self.names[order[1]]]
        spans = [(0, 0, 0, width - 1), (0, start, 0, start + width - 1)]
        self.add(page, [captions], spans * (self.labels == "merged"))
        self.add(page, [row + gap + row for row in self.header()])
        rows = [one + gap + two for one, two in itertools.zip_longest(left, right, fillvalue=[""] * width)]
        self.add(page, rows, merges + [(top, at + start, end, at + start) for top, at, end, _ in more])

    def write(self):
        order = self.draw.sample(list(LINES), 2)
        pages = (
            [self.page(self.names[each]) for each in order]
            if self.shape == "sheets"
            else [self.page("Blad1")]
        )
        if self.shape == "sides":
            self.side_by_side(pages[0], order)
        for number, situation in enumerate(order if self.shape != "sides" else ()):
            page, caption = pages[number % len(pages)], [[self.names[situation]]]
            self.add(page, [[]] * self.maybe() + caption * (self.shape == "blocks"))
            self.add(page, self.header() * (not number or self.shape in ("blocks", "sheets")))
            self.add(page, caption * (self.shape == "captions"))
            self.add(page, *self.body(situation))
        self.add(pages[-1], [[], ["* Emissiefactoren volgens de geldende regeling"]] * self.footnote)
        if self.format == "csv":
            return write_csv(pages[0])
        pages += [Page("Toelichting", [["Opgesteld door de adviseur"]])] * self.maybe()
        return {"xlsx": write_xlsx, "ods": write_ods}[self.format](*pages)


def outcome(seed):
    """'clean' or 'message'. Any other result fails."""
    claims, reading = read(Applicant(seed).write())
    if reading.questions or any(claim.problems for claim in claims):
        return "message"
    found = [
        (
            each.situation,
            each.house,
            each.housing_code,
            each.techniques,
            each.places,
            float(each.claimed_factor),
        )
        for each in claims
    ]
    assert Counter(found) == Counter((name, *line) for name, lines in LINES.items() for line in lines), seed
    assert all(each.claimed_kg in (None, each.places * each.claimed_factor) for each in claims), seed
    for total in reading.totals:
        lines = [claims[index] for index in total.lines]
        parts = (
            each.places * (each.claimed_factor if total.key == "claimed_kg" else Decimal(1)) for each in lines
        )
        assert sum(parts) == total.value, seed
    return "clean"


@pytest.mark.parametrize("first", [0, 100, 200])
def test_a_layout_gives_the_clean_result_or_a_message(first):
    outcomes = Counter(map(outcome, range(first, first + 100)))
    assert outcomes["clean"] >= 90  # asking about everything would be no reading
