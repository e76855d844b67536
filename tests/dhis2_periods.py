"""The day that ends a DHIS2 period, by the reader's calendar and not by the client's."""

import datetime as dt

from prokop.data.reader.values import weeks


def last_day_of_period(text):
    week = weeks.parse(text.lower())
    return week.last_day() if week else dt.date.fromisoformat(text)
