import datetime as dt
import io
import json
import os
import re
import struct
import sys
import tracemalloc
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlwt

from prokop import text
from prokop.analysis.trends import rt
from prokop.data import reader
from prokop.data.counts import Counts
from prokop.data.reader import limits, separate_process
from prokop.data.reader.counts import new_counts
from prokop.data.reader.formats import workbook_extent
from prokop.data.reader.guesses.findings import Question
from prokop.data.side_files import populations, shapes
from prokop.errors import InputError
from prokop.models.rt import bettencourt_ribeiro, cori, renewal

FAULTS = Path(__file__).parents[2] / "fixtures" / "faults"


def read(content, **more):
    return reader.read(content, **more).counts


def table(places, days):
    rows = (
        f"{dt.date(1994, 1, 1) + dt.timedelta(day)},Place {place},{(day * 17 + place) % 37 + 5}"
        for place in range(places)
        for day in days
    )
    return "\n".join(["date,region,cases", *rows]).encode()


def ten_years(places):
    return table(places, [0, 1, 2, 3651, 3652])


def archive(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return buffer.getvalue()


def xlsx(body, after="", strings=""):
    """A workbook with this XML for its rows."""
    buffer = io.BytesIO()
    openpyxl.Workbook().save(buffer)
    with zipfile.ZipFile(buffer) as file:
        members = {name: file.read(name) for name in file.namelist()}
    sheet = f"<worksheet><sheetData>{body}</sheetData>{after}</worksheet>"
    shared = f"<sst><si><t>{strings}</t></si></sst>"
    return archive(members | {"xl/worksheets/sheet1.xml": sheet, "xl/sharedStrings.xml": shared})


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(limits, "MOST_MEMORY", 400 * 1024**2)
    separate_process._worker.retire()
    yield
    separate_process._worker.retire()


def test_stray_cells_are_named_within_400_mb(little_memory):
    content = (FAULTS / "stray_cells.xls").read_bytes()
    with pytest.raises(InputError, match=r"IV65536.*stray cell"):
        read(content)
    with pytest.raises(InputError, match="IV65536"):
        populations.read(content, ["Dhaka"])


@pytest.mark.parametrize("rows", [1, 3000])
def test_the_scan_of_an_xls_finds_the_cells_that_were_written(rows):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    first, second = book.add_sheet("a"), book.add_sheet("b")
    for row in range(rows):
        first.write(row, 0, f"name {row}")
        for column in (1, 2, 3):
            first.write(row, column, row)
    second.write(7, 9, 0.123456789)
    second.write(60_000, 200, None, xlwt.easyxf("pattern: pattern solid"))
    book.save(buffer)
    assert [max(s) for s in workbook_extent.of_xls(buffer.getvalue()) if s] == [
        (rows - 1, 3),
        (7, 9),
    ]


def test_stray_cells_are_named_in_xlsx_and_xlsb():
    rows = '<row><c r="XFD1"><v>1</v></c></row><row><c t="n" r="A90000"><v>1</v></c></row>'
    with pytest.raises(InputError, match="A90000, XFD1"):
        read(xlsx(rows))
    records = b"".join(
        struct.pack("<BBI", 0, 4, row) + struct.pack("<BBIId", 5, 16, column, 0, 1)
        for row, column in [(0, 16383), (89_999, 0)]
    )
    with pytest.raises(InputError, match="A90000, XFD1"):
        read(archive({"xl/workbook.bin": b"", "xl/worksheets/sheet1.bin": records}))


def test_a_coloured_empty_cell_is_not_data():
    assert np.nansum(read((FAULTS / "styled_last_row.xlsx").read_bytes()).cases) == 1504


@pytest.mark.parametrize(
    "make",
    [
        lambda: xlsx('<row><c t="s"><v>0</v></c></row>' * 5000, strings="a" * 10**6),
        lambda: xlsx(
            '<row><c><v>1</v></c></row><row r="999999">' + "<c><v>1</v></c>" * 50 + "</row>"
        ),
    ],
    ids=["one long string in every cell", "far cells with no address"],
)
def test_what_no_scan_foresees_meets_the_memory_cap(little_memory, make):
    with pytest.raises(InputError, match="GB of memory"):
        read(make())


def test_the_librarys_own_limit_is_not_called_damage():
    far = '<row><c><v>1</v></c></row><row r="999999">' + "<c><v>1</v></c>" * 999 + "</row>"
    with pytest.raises(InputError, match=r"stray cell|GB of memory"):
        read(xlsx(far))


def test_overlapping_merged_ranges_are_refused():
    rows = '<row><c r="A1" t="s"><v>0</v></c></row><row><c r="A90000"><v>1</v></c></row>'
    merged = "<mergeCells>" + '<mergeCell ref="A1:A90000"/>' * 5000 + "</mergeCells>"
    with pytest.raises(InputError, match="spans over"):
        read(xlsx(rows, merged, "a"))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no ps")
def test_memory_is_watched_where_the_system_has_no_cap(monkeypatch):
    separate_process.run(abs, 1)  # Started with the usual cap, so that only the watch can stop it.
    monkeypatch.setattr(separate_process, "_SYSTEM_CAPS_MEMORY", False)
    monkeypatch.setattr(limits, "MOST_MEMORY", 300 * 1024**2)
    with pytest.raises(InputError, match="GB of memory"):
        separate_process.run(np.ones, 200_000_000)


def test_a_stuck_reading_is_stopped_and_the_next_one_works(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 0.3)
    with pytest.raises(InputError, match="seconds"):
        separate_process.run(re.findall, "(a+)+b", "a" * 60)
    monkeypatch.undo()
    assert separate_process.run(abs, -2) == 2


def test_a_bug_is_not_blamed_on_the_file():
    with pytest.raises(ZeroDivisionError):
        separate_process.run(divmod, 1, 0)


def test_the_process_is_reused_and_small_text_needs_none(monkeypatch):
    assert separate_process.run(os.getpid) == separate_process.run(os.getpid) != os.getpid()
    monkeypatch.delattr(separate_process, "run")
    assert len(read(table(3, range(60)))) == 60


def test_questions_and_guesses_come_back_in_the_visitors_language():
    content = b"date,cases\n01/02/2024,5\n03/04/2024,7\n05/01/2024,2\n"
    answers = []
    for padding in (b"", b"\n" * 70_000):
        with text.speaking("bn"):
            asked, findings = reader.attempt(content + padding, {"separator": "colon"})
        assert isinstance(asked, Question)
        answers.append((str(asked), asked.key, findings.guesses))
    assert answers[0] == answers[1]
    assert re.search("[ক-হ]", answers[1][0])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"," * 20_000 + b"x\n" + b"1\n" * 1000, "spans over"),
        (lambda: b"<table><tr>" + b"<td colspan=999>" * 13_000, "spans over"),
        (lambda: b"date,cases\n" + b"1" * 100_000 + b"x,1\n", "No dates"),
    ],
    ids=["a wide row", "wide HTML cells", "a long cell"],
)
def test_cheap_tricks_in_text_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        read(make())


def test_many_columns_of_cases_on_a_sparse_calendar_fit_in_400_mb(little_memory):
    head, *rows = ten_years(300).decode().splitlines()
    more = "".join(f",cases {a}{b}" for a in "qxz" for b in "qwxzjkvyfg")
    content = "\n".join([head + more, *(row + ",1" * 30 for row in rows)]).encode()
    assert read(content).cases.shape == (3653, 300)


def test_large_shapes_are_read_apart_and_too_many_points_refused():
    def outline(points):
        ring = [[0, 0], [1, 0], [1, 1]] * (points // 3)
        feature = {"id": "North", "geometry": {"type": "Polygon", "coordinates": [ring]}}
        return json.dumps({"features": [feature]}).encode()

    found = shapes.read(outline(30_000), ["North"])["features"][0]
    assert len(found["geometry"]["coordinates"][0][0]) == 30_000
    with pytest.raises(InputError, match="Simplify"):
        shapes.read(outline(limits.MOST_POINTS + 3), ["North"])


def test_a_new_upload_is_limited_by_places_times_days():
    limits.check_upload(read(ten_years(495), new_upload=True))
    larger = read(ten_years(600))
    with pytest.raises(InputError, match=r"600 places over 3,653 days.*Keep 547 places"):
        limits.check_upload(larger)


def test_an_upload_is_refused_before_its_table_is_made(monkeypatch):
    monkeypatch.delattr(new_counts, "build")
    monkeypatch.setattr(separate_process, "is_light", lambda _content: True)
    with pytest.raises(InputError, match="2,000 places over 3,653 days"):
        read(ten_years(2000), new_upload=True)


def test_only_weekly_files_span_30_years():
    counts = read(table(64, range(0, 10_958, 7)), new_upload=True)
    assert (counts.period, counts.cases.shape) == (7, (10_962, 64))
    for days in (range(4000), range(0, 11_400, 7)):
        with pytest.raises(InputError, match="out of range"):
            read(table(1, days))


def test_a_mistyped_year_does_not_pass_for_a_long_weekly_series():
    content = table(1, [0, *range(7000, 7300, 7)])
    reading = reader.read(content)
    assert len(reading.counts) == 301
    assert any("far from the rest" in str(f) and "line 2" in str(f) for f in reading.findings.notes)
    with pytest.raises(InputError, match="out of range"):
        reader.read(content, {"stray_dates": "keep"})


def simulated(places, days):
    cases = np.random.default_rng(places).poisson(40, (days, places)).astype(float)
    return Counts(dt.date(2024, 1, 1), tuple(map(str, range(places))), {"cases": cases})


@pytest.mark.parametrize("name", rt.METHOD.options)
def test_rt_in_blocks_is_rt_at_once(monkeypatch, name):
    monkeypatch.setattr(rt, "_PLACES_AT_ONCE", 2)
    counts = simulated(5, 40)
    cases = counts.cases
    whole = {
        "renewal": lambda: renewal.estimate(cases),
        "cori": lambda: cori.estimate(cases),
        "bettencourt-ribeiro": lambda: bettencourt_ribeiro.estimate(
            cases, sigma=bettencourt_ribeiro.likeliest_sigma(cases)
        ),
    }[name]()
    found = rt.estimate.__wrapped__(counts, rt.Method(name, sigma=None))
    for part, values in vars(whole).items():
        np.testing.assert_allclose(getattr(found, part), values, atol=1e-9)


def test_rt_takes_little_more_memory_than_its_answer():
    counts = simulated(2000, 60)
    tracemalloc.start()
    found = rt.estimate.__wrapped__(counts, rt.Method("cori"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2.5 * sum(part.nbytes for part in vars(found).values())
