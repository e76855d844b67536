"""Random tables, written in random ways, must read back equal."""

import csv
import datetime as dt
import io

import numpy as np
import openpyxl
import pytest
import xlwt

from prokop.data import reader
from prokop.data.places.gazetteer import DISTRICTS
from prokop.text import formats, speaking

BANGLA = str.maketrans("0123456789", "০১২৩৪৫৬৭৮৯")
OTHER_PLACES = ["São Paulo", "North, East", "Ward 7", "Upper Nile", "O'Higgins", "Savar", "Zürich"]
DATE_STYLES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d"]
DATE_STYLES += ["%a %d %b %Y", "%Y-%m-%dT00:00:00Z", "%Y/%m/%d 00:00", "bangla", "native"]
HEADS = {
    "date": ["date", "Report Date", "তারিখ", ""],
    "region": ["region", "Area name", "এলাকা"],
    False: [("cases", "deaths"), ("New Cases", "New Deaths"), ("নতুন শনাক্ত", "নতুন মৃত্যু")],
    True: [
        ("total_cases", "total_deaths"),
        ("Cumulative confirmed", "Cumulative deaths"),
        ("মোট আক্রান্ত", "মোট মৃত্যু"),
    ],
}


class Writer:
    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.kind = self.pick(["text", "text", "text", "xlsx", "xls"])
        self.date_style, self.number_style = (
            self.pick(DATE_STYLES),
            self.pick(["plain", "point", ",", ".", " ", "lakh", "bangla"]),
        )
        self.cumulative, self.step = random.random() < 0.35, self.pick([1, 1, 1, 7])
        pool = list(DISTRICTS)[random.integers(8) :: 8] if random.random() < 0.7 else OTHER_PLACES
        self.regions = sorted(map(str, random.choice(pool, random.integers(2, 6), replace=False)))
        self.names = [
            self.pick([r, r.upper(), DISTRICTS[r].bangla, *DISTRICTS[r].spellings])
            if r in DISTRICTS
            else r
            for r in self.regions
        ]
        start = dt.date(2019, 1, 1) + dt.timedelta(int(random.integers(2000)))
        self.dates = [
            start + dt.timedelta(self.step * day) for day in range(random.integers(28, 60))
        ]
        level = np.r_[30, random.choice([20, 300, 40_000], len(self.regions) - 1)]
        self.cases = random.poisson(random.gamma(12, level / 12, (len(self.dates), len(level))))
        self.deaths = random.binomial(self.cases, 0.05)

    def pick(self, options):
        return options[self.random.integers(len(options))]

    def date(self, date):
        if self.date_style == "bangla":
            with speaking("bn"):
                return formats.date(date)
        if self.date_style == "native":
            return date if self.kind == "xlsx" else str(date)
        return date.strftime(self.date_style) + "[3]" * (
            self.date_style != "%Y%m%d" and self.random.random() < 0.05
        )

    def number(self, value):
        value, style = int(value), self.number_style
        if style == "lakh":
            with speaking("bn"):
                return formats.number(value)
        written = {"plain": value, "point": f"{value}.0", "bangla": str(value).translate(BANGLA)}
        return written.get(style, f"{value:,}".replace(",", style))

    def rows(self):
        """The rows, and whether they hold deaths."""
        series = [s.cumsum(axis=0) if self.cumulative else s for s in (self.cases, self.deaths)]
        order = list(range(len(self.dates)))[:: self.pick([1, -1])]
        places, labels = range(len(self.names)), self.pick(HEADS[self.cumulative])
        date, region = self.pick(HEADS["date"]), self.pick(HEADS["region"])
        layout = self.pick(
            ["long", "long", "typed", "wide", "wide twice", "across", "across twice"]
        )

        def cell(kind, day, place):
            return self.number(series[kind][day, place])

        if layout == "long":
            body = [
                [self.date(self.dates[d]), self.names[p], cell(0, d, p), cell(1, d, p)]
                for d in order
                for p in places
            ]
            shuffled = self.random.permutation(4)
            body = [body[i] for i in self.random.permutation(len(body))]
            return [[row[i] for i in shuffled] for row in [[date, region, *labels], *body]], True
        if layout == "typed":
            body = [
                [self.names[p], self.date(self.dates[d]), labels[k], cell(k, d, p)]
                for p in places
                for d in order
                for k in (0, 1)
            ]
            return [[region, date, "type", "value"], *body], True
        if layout == "wide":
            body = [
                [
                    self.date(self.dates[d]),
                    *(cell(0, d, p) for p in places),
                    self.number(series[0][d].sum()),
                ]
                for d in order
            ]
            return [[date, *self.names, "Total"], *body], False
        if layout == "wide twice":
            top = ["", *(text for name in self.names for text in (name, ""))]
            body = [
                [self.date(self.dates[d]), *(cell(k, d, p) for p in places for k in (0, 1))]
                for d in order
            ]
            return [top, [date, *labels * len(places)], *body], True
        if layout == "across":
            body = [[p + 1, self.names[p], *(cell(0, d, p) for d in order)] for p in places]
            total = ["", "Total", *(self.number(series[0][d].sum()) for d in order)]
            return [["SL", region, *(self.date(self.dates[d]) for d in order)], *body, total], False
        top = [region, *(text for d in order for text in (self.date(self.dates[d]), ""))]
        body = [[self.names[p], *(cell(k, d, p) for d in order for k in (0, 1))] for p in places]
        return [top, ["", *labels * len(order)], *body], True

    def save(self, rows):
        if self.random.random() < 0.5:
            rows = [
                ["Situation report"],
                ["As of", "5 May 2024"],
                [],
                *rows[:5],
                [],
                *rows[5:],
                [],
                ["Source: a simulation"],
            ]
        buffer = io.BytesIO()
        if self.kind == "xlsx":
            book = openpyxl.Workbook()
            book.active.append(["Read me first"])
            sheet = book.create_sheet("Data")
            for row in rows:
                sheet.append(row)
            book.save(buffer)
        elif self.kind == "xls":
            book = xlwt.Workbook()
            sheet = book.add_sheet("Data")
            for i, row in enumerate(rows):
                for j, value in enumerate(row):
                    sheet.write(i, j, value)
            book.save(buffer)
        else:
            text = io.StringIO()
            csv.writer(
                text, delimiter=self.pick(",;\t|"), lineterminator=self.pick(["\n", "\r\n", "\r"])
            ).writerows(rows)
            western = all(ord(char) < 256 for char in text.getvalue())
            return text.getvalue().encode(
                self.pick(["utf-8", "utf-8-sig", "utf-16", *["cp1252"] * western])
            )
        return buffer.getvalue()


@pytest.mark.parametrize("seed", range(250))
def test_a_random_table_reads_back_equal(seed):
    writer = Writer(seed)
    rows, has_deaths = writer.rows()
    counts = reader.read(writer.save(rows)).counts
    assert list(counts.regions) == writer.regions
    days = [counts.day(date) for date in writer.dates]
    np.testing.assert_array_equal(counts.cases[days], writer.cases)
    assert np.nansum(counts.cases) == writer.cases.sum()
    assert counts.period == writer.step
    if has_deaths:
        np.testing.assert_array_equal(counts.series["deaths"][days], writer.deaths)
