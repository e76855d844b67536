"""Using f55a336, and keeping what it stores: uploads, a feed, a scenario file and links."""

import json
import os
import shutil
from unittest.mock import patch
from urllib.parse import urlencode

from released import page_requests, stored_files
from released.command_tables import pin, run, summary
from released.recorded import FIXTURES
from released.stored_files import (
    FEED,
    FEED_PLACES,
    FIRST_DAYS,
    LINE_LIST,
    POPULATIONS,
    STORED_DAYS,
    UPLOAD,
    UPLOAD_PLACES,
    counts_file,
)

FEED_LIST = """\
[cholera]
title = "Invented cholera"
disease = "cholera"
values = { si_mean = 6, si_sd = 2 }
path = "cholera.csv"
every = "1d"
default = true
read = { cases_column = "ill" }
match = { Rongpur = "Rangpur" }
"""
PLAN = f"/plan?v=1&data={FEED}&place=Feni&plan_date=2024-02-24"
COUNTRY = f"/plan?v=1&data={FEED}&course=likely&plan_date=2024-02-24&safe_water_days=28"
LINKS = {
    "held course": f"{PLAN}&course=held&solve=safe_water_strength&safe_water_days=42"
    "&load=beds&limit=900&sure=0.9&outcome=dead",
    "plan of an upload": f"/plan?v=1&data={UPLOAD}&course=likely&place=North&plan_date=2024-03-02",
    "all places": f"{COUNTRY}&zone=chosen&zone_places=Feni&capacities=Feni:90|Rangpur:0"
    "&plan_layer=chance",
    "growing places": f"{COUNTRY}&zone=growing&plan_layer=beds2&lang=bn",
    "briefing of all places": f"{COUNTRY.replace('/plan', '/briefing')}&capacities=Feni:90",
    "by age": "/?v=1&preset=covid-by-age&days=120&place=Sylhet&lockdown_days=30&measure1=schools"
    "&vaccine_doses=9000&vaccine_first=youngest&cost_low=10&cost_high=40&cost_strength=0.6",
    "districts of a feed": f"/districts?v=1&data={FEED}&places=Feni&disease=mpox&layer=change"
    "&two=1&date=2024-02-24&date2=2024-02-10",
    "forecast of a feed": f"/forecast?v=1&data={FEED}&place=Feni&origin=2024-02-24",
}
EXAMPLE_LINKS = {
    "dengue": "/briefing?v=1&data=dengue-2023&course=likely&plan_date=2023-08-05"
    "&mosquito_control_days=28",
    "measles": "/districts?v=1&data=measles-2026",
    "covid": "/data?v=1&data=covid-2020",
}


def record(home, sources):
    (home / "feeds.toml").write_text(FEED_LIST)
    with patch.dict(os.environ, PROKOP_FEEDS="feeds.toml"):
        _refresh(home, range(FIRST_DAYS, STORED_DAYS + 1))
        with page_requests.serving(home, PROKOP_SOURCES=sources) as site:
            for made, name in ((_upload(site), UPLOAD), (_line_list(site), LINE_LIST)):
                (home / "uploads" / f"{made}.zip").rename(home / "uploads" / f"{name}.zip")
            for name, fixture in stored_files.STORED.items():
                shutil.copy(home / name, FIXTURES / fixture)
            found = {
                "links": _as_written(site, LINKS | _plan_with_pins(site)),
                "example links": _as_written(site, EXAMPLE_LINKS),
                "uploads": dict(_of_uploads(site)),
            }
        return found | {"feed": dict(_of_feed(home))}


def _refresh(home, versions):
    for days in versions:
        (home / "cholera.csv").write_bytes(counts_file(FEED_PLACES, days))
        assert run("refresh")[0] == 0


def _upload(site):
    draft = site.send("receive", counts_file(UPLOAD_PLACES, FIRST_DAYS), name="invented.csv")
    answers = {"cases_column": "ill", "disease": "other", **stored_files.DISEASE_VALUES}
    made = site.send("accept", **draft, **answers)
    people = "\n".join(["name,population", *(f"{p},{n}" for p, n in POPULATIONS.items())])
    features = [
        {
            "type": "Feature",
            "properties": {"name": place},
            "geometry": {"type": "Polygon", "coordinates": [[[x, 0], [x + 1, 0], [x, 1], [x, 0]]]},
        }
        for x, place in enumerate(UPLOAD_PLACES)
    ]
    assert site.send("populations", people.encode(), **made) == made
    assert site.send("shapes", json.dumps({"features": features}).encode(), **made) == made
    for days in range(FIRST_DAYS + 1, STORED_DAYS + 1):
        newer = counts_file(UPLOAD_PLACES, days)
        assert site.send("update", newer, name=f"invented-{days}.csv", **made) == made
    return made["data"]


def _line_list(site):
    """Its file is deleted once it is accepted. The last row gives the quality report a finding."""
    rows = [f"{n},2024-01-{13 + n * n % 9},Feni,{20 + n}" for n in range(30)]
    content = "\n".join(["id,onset,district,age", *rows, "30,unknown,Feni,50"]).encode()
    draft = site.send("receive", content, name="patients.csv")
    return site.send("accept", **draft, disease="nipah")["data"]


def _plan_with_pins(site):
    """The page makes the pins and the scenario file."""
    link = (
        f"{PLAN}&course=likely&disease=sars&si_mean=8&si_sd=3&beds=500&icu_beds=40&fatality=0.03"
        "&hospital_share=0.2&hospital_days=8&icu_share=0.2&in_hospital=300&reporting=0.5"
        "&spread=0.2&cost_low=10&cost_high=40&cost_strength=0.6"
    )
    for option in (
        {"name": "Short lockdown", "measure1": "lockdown", "measure1_days": "14"},
        {"name": "আলাদা & <b>", "measure1": "isolation", "measure1_days": "40"},
    ):
        link = f"/plan?{urlencode(site.open(link, pin='1', **option).settings)}"
    last = {"measure1": "masks", "infection_control_days": "28", "name": "Wards and masks"}
    settings = site.open(link, **last).settings
    stored_files.SCENARIO_FILE.write_text(site.download("scenario.json", **settings), "utf-8")
    return {
        "plan with pins": f"/plan?{urlencode(settings)}",
        "briefing of a plan": f"/briefing?{urlencode(settings)}",
    }


def _as_written(site, links):
    """Each link as the released page leaves it in the address bar."""
    found = {}
    for name, link in links.items():
        page = site.open(link)
        assert page.problems == [], (name, page.problems)
        found[name] = f"{link.partition('?')[0]}?{urlencode(page.settings)}"
    return found


def _of_uploads(site):
    def counts(upload):
        return summary(site.table("counts.csv", data=upload), sums="cases")

    yield "counts", counts(UPLOAD)
    yield "line list", counts(LINE_LIST)
    # The baseline repeats the last week, with the cases that the revisions say are still to come.
    baseline = site.table("forecast.csv", data=UPLOAD, model="baseline")
    yield "baseline", summary(baseline, where="output_type_id == 0.5", within=0.01)
    site.send("restore", data=UPLOAD)
    yield "restored", counts(UPLOAD)
    site.send("restore", data=UPLOAD)
    site.send("update", counts_file(UPLOAD_PLACES, STORED_DAYS + 1), name="next.csv", data=UPLOAD)
    yield "updated", counts(UPLOAD)


def _of_feed(home):
    def rt():
        last, numbers = "date == date.max()", "region date rt lower upper"
        return pin(f"rt --feed {FEED} --method cori", numbers, where=last, within=0.01)[1]

    yield "counts", pin(f"read --feed {FEED}", sums="cases")[1]
    yield "rt", rt()
    _refresh(home, [STORED_DAYS + 1])
    yield "rt after a refresh", rt()
