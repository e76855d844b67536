"""Invented files for the recorded commands to read. The recorded numbers depend on them."""

import datetime as dt
import math

import pandas as pd

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_TEXTS = {
    "plain.csv": "date,region,cases,deaths,recovered,tests\n2024-01-13,Feni,5,1,2,50\n"
    "2024-01-14,Feni,,0,3,60\n2024-01-15,Feni,4,2,1,40\n2024-01-13,Bhola,9,0,0,70",
    "formula.csv": "date,region,cases\n2024-01-13,=1+1,5\n2024-01-14,=1+1,3",
    "wide.csv": "date,Feni,Bhola\n2024-01-13,5,2\n2024-01-14,3,1",
    "across.csv": "region,2024-01-13,2024-01-14,2024-01-15\nFeni,5,3,4\nBhola,2,1,6",
    "cases.csv": "date,region\n2024-01-13,Feni\n2024-01-13,Feni\n2024-01-14,Feni",
    "diseases.csv": "date,disease,cases\n2024-01-13,Dengue,5\n2024-01-13,Cholera,2\n"
    "2024-01-14,Dengue,3\n2024-01-14,Cholera,1",
    "two-ways.csv": "date,cases\n01/02/03,5",
    "no-year.csv": "date,cases\n30 Dec,5\n31 Dec,3\n1 Jan,4",
    "rising.csv": "date,cases\n2024-01-13,500\n2024-01-14,503\n2024-01-15,510\n2024-01-16,512",
    "weekly.csv": "date,cases\n2024-01-13,70\n2024-01-20,35\n2024-01-27,42",
    "twice.csv": "date,region,cases\n2024-01-13,Feni,5\n2024-01-13,Feni,2\n2024-01-14,Feni,3",
    "names.csv": "date,region,cases\n2024-01-13,Chittagong,5\n2024-01-13,Rongpur,2\n"
    "2024-01-13,Sylhet,3",
    "hospital.csv": "date,a,b,c,d,e\n2024-01-13,50,5,30,3,7\n2024-01-14,40,4,32,2,1",
    "stock.csv": "date,Feni,Bhola,Cumilla,stock\n2024-01-13,5,2,4,500\n2024-01-14,3,1,9,400",
    "versions.csv": "as_of,date,cases\n2024-01-15,2024-01-13,5\n2024-01-15,2024-01-14,2\n"
    "2024-01-16,2024-01-13,6\n2024-01-16,2024-01-14,4\n2024-01-16,2024-01-15,1",
    "classes.csv": "id,onset,classification\n1,2024-01-13,Confirmed\n2,2024-01-13,Probable\n"
    "3,2024-01-14,Suspected\n4,2024-01-14,Confirmed\n5,2024-01-15,Confirmed",
    "weeks.csv": "year,week,cases\n2026,1,70\n2026,2,35\n2026,3,42",
    "gaps.csv": "date,cases\n2024-01-13,2\n2024-01-14,1\n2024-01-16,3\n2024-01-17,1",
    "dip.csv": "date,cases\n2024-01-13,500\n2024-01-14,520\n2024-01-15,505\n2024-01-16,540\n"
    "2024-01-17,555",
    "stray.csv": "date,cases\n2023-01-13,9\n"
    + "\n".join(f"2024-01-{day},{day % 7 + 2}" for day in range(13, 29)),
    "parts.csv": "date,district,facility,cases\n2024-01-13,Feni,Sadar,9\n2024-01-13,Feni,Mission,2\n"
    "2024-01-14,Feni,Sadar,7\n2024-01-14,Feni,Mission,3",
    "summed.csv": "date,region,cases\n2024-01-13,North,5\n2024-01-13,South,2\n2024-01-13,Land,9\n"
    "2024-01-14,North,3\n2024-01-14,South,4\n2024-01-14,Land,8",
    "renamed.csv": "date,region,cases\n"
    + "\n".join(
        f"2024-01-{day},{'Northtown' if day < 20 else 'Northtowne'},{day * day}"
        for day in range(13, 29)
    ),
    "people.csv": "name,population\nNorth,900000\nSouth,400000",
    "empty.csv": "",
    "damaged.json": '{"format": "prokop-scenario"',
    **{
        f"{name}.txt": f"date{mark}cases\n2024-01-13{mark}5\n2024-01-14{mark}3"
        for name, mark in SEPARATORS.items()
    },
}


def write_files(folder):
    series = {"waves.csv": _waves(), "mpox.csv": _waves(), "steady.csv": _steady_growth()}
    for name, text in (_TEXTS | series).items():
        (folder / name).write_text(text, "utf-8")
    legacy = "date;region;cases\n2024-01-13;Région;1.234\n2024-01-14;Région;1.100"
    (folder / "legacy.csv").write_text(legacy, "cp1252")
    with pd.ExcelWriter(folder / "sheets.xlsx") as book:
        for sheet, cases in {"Feni": [5, 3], "Bhola": [2, 1]}.items():
            table = pd.DataFrame({"date": ["2024-01-13", "2024-01-14"], "cases": cases})
            table.to_excel(book, sheet_name=sheet, index=False)
    with pd.ExcelWriter(folder / "months.xlsx", engine="openpyxl") as book:
        for sheet, first in {"First": "2024-01-13", "Second": "2024-01-16"}.items():
            dates = pd.date_range(first, periods=3).strftime("%Y-%m-%d")
            table = pd.DataFrame({"date": dates, "cases": [5, 3, 4]})
            table.to_excel(book, sheet_name=sheet, index=False)
        book.sheets["First"].row_dimensions[3].hidden = True


def _waves():
    rows = ["date,region,cases,deaths,recovered,tests"]
    for phase, region in enumerate(("North", "South")):
        for day in range(98):
            cases = round(200 + 120 * math.sin(day / 20 + 2 * phase)) + day * 7 % 11
            counts = f"{cases},{cases // 30},{cases // 2},{2000 + 5 * day}"
            rows.append(f"{dt.date(2023, 9, 3) + dt.timedelta(day)},{region},{counts}")
    return "\n".join(rows)


def _steady_growth():
    """Every sound estimate of Rt gives about the same for these counts."""
    rows = ["date,region,cases,deaths,admissions,in_hospital,in_icu"]
    for region, size in {"Feni": 400, "Bhola": 200}.items():
        for day in range(56):
            cases = round(size * math.exp(0.02 * day))
            counts = f"{cases},{cases // 50},{cases // 10},{cases // 2},{cases // 20}"
            rows.append(f"{dt.date(2024, 1, 7) + dt.timedelta(day)},{region},{counts}")
    return "\n".join(rows)
