"""Counts from a DHIS2 server's analytics. It only ever reads.

DHIS2 says what its numbers are, so of the reader only the matching of places and the checks apply.
"""

import datetime as dt
from collections import Counter
from collections.abc import Mapping

import numpy as np

from prokop.data.counts import Counts
from prokop.data.places.gazetteer import spelling_key
from prokop.data.reader import Reading, limits
from prokop.data.reader.checks import quality, stated_twice
from prokop.data.reader.counts import region_names
from prokop.data.reader.guesses.findings import Answers, Log, Note
from prokop.data.reader.values.place_names import certain_place
from prokop.data.sources.dhis2 import analytics
from prokop.data.sources.dhis2.query import PERIODS, Query
from prokop.data.sources.dhis2.server import Server
from prokop.errors import InputError
from prokop.text import N_, _

__all__ = ["PERIODS", "Query", "read"]


def read(query: Query, token: str | None, answers: Answers) -> Reading:
    """Of the reader's options, it heeds absent_days, zeros, places, last_day and the matches."""
    query.check()
    log = Log(answers)
    zeros = log.decide("absent_days", None, "zero") == "zero"
    server, today = Server(query.url, token), dt.date.today()
    if not query.periods(today):
        raise InputError(_("No day or week has ended between these dates. Widen them."))
    built = analytics.last_built(server)
    periods = query.periods(min(built or today, today))
    if built and periods != query.periods(today):
        message = N_(
            "DHIS2's analytics tables were last built on {date}. Periods that had not ended by then "
            "are not reported yet, and are left out."
        )
        if not periods:
            raise InputError(str(Note(message, {"date": built})))
        log.note(message, date=built)
    elif max(periods.values()) < query.last:
        message = N_("The last period asked for ends on {date}. An unfinished one is left out.")
        log.note(message, date=max(periods.values()))
    table = analytics.download(server, query, list(periods))
    if table.own_places:
        log.note(N_("This account may see only its own places, so those were read."))
    filled = {periods[period] for item, period, _unit in table.values if item == query.cases}
    if not filled:
        message = _(
            "DHIS2 has no cases for this id, level and dates. Check them, and that the period is "
            "the one that the data is collected by."
        )
        raise InputError(message)
    # Without the tables' date, silence after the last row may only mean that they are behind.
    last = max(periods.values()) if built and zeros else max(filled)
    if last < max(periods.values()):
        message = N_("DHIS2 has no cases after {date}. Its analytics tables may be behind.")
        log.note(message, date=last)
    kept = {period: day for period, day in periods.items() if min(filled) <= day <= last}
    names = _distinct(table.units, log)
    counts = _counts(query, table, kept, names, zeros, log)
    stated_twice.with_total_rows(counts, log)
    counts, _regions = region_names.merge(counts, _heading(names, log), log)
    return Reading(quality.check(_without_silent(counts, log), log), {}, findings=log)


def _counts(
    query: Query,
    table: analytics.Table,
    periods: Mapping[str, dt.date],
    names: list[str],
    zeros: bool,
    log: Log,
) -> Counts:
    start = min(periods.values()) - dt.timedelta(query.span - 1)
    shape = (len(periods) * query.span, len(names))
    limits.check_place_days(len(names), shape[0], limits.MOST_PLACE_DAYS)
    series = {name: np.full(shape, np.nan) for name in query.series.values()}
    columns = {unit: column for column, unit in enumerate(table.units)}
    for (item, period, unit), value in table.values.items():
        if period in periods:
            series[query.series[item]][(periods[period] - start).days, columns[unit]] = value
    if query.deaths and np.isnan(series["deaths"]).all():
        log.note(N_("DHIS2 has no deaths for this id, level and dates, so they are left out."))
        del series["deaths"]
    reports = [values[query.span - 1 :: query.span] for values in series.values()]
    if absent := sum(int(np.isnan(values).sum()) for values in reports):
        log.note(
            N_(
                "Counts with no row in DHIS2: {n}. They were read as zeros, which DHIS2 leaves out. "
                "Where a place had many cases just before, estimates take them as not reported."
            )
            if zeros
            else N_("Counts with no row in DHIS2: {n}. They were read as missing, as asked."),
            n=absent,
        )
    for values in reports if zeros else ():
        values[np.isnan(values)] = 0
    spans = {name: np.full(shape, query.span, np.int16) for name in series}
    return Counts(start, tuple(names), series, spans)


def _distinct(units: Mapping[str, str], log: Log) -> list[str]:
    """Namesakes, such as the four upazilas called Kaliganj, are told apart by their ids."""
    times = Counter(map(spelling_key, units.values()))
    marked = {u: f"{name[:80]} ({u})" for u, name in units.items() if times[spelling_key(name)] > 1}
    if marked:
        message = N_("Places that share a name were kept apart by their ids: {names}.")
        log.note(message, names=sorted(marked.values()))
    return [marked.get(unit, name) for unit, name in units.items()]


def _heading(names: list[str], log: Log) -> str:
    """Among smaller places, one that bears a district's name is not that district."""
    few = sum(certain_place(name) is not None for name in names) < len(names) / 4
    return "upazila" if few or log.answers.get("places") == "other" else ""


def _without_silent(counts: Counts, log: Log) -> Counts:
    heard = np.any([~np.isnan(values).all(axis=0) for values in counts.series.values()], axis=0)
    regions = np.array(counts.regions, dtype=object)
    if not heard.all():
        message = N_("Places with no row at all were left out: {names}.")
        log.note(message, names=list(regions[~heard]))
    return counts.select(list(regions[heard]))
