"""Every guess that can be corrected: on the page by a control, in the command by a flag."""

from prokop.data.roles import ROLES
from prokop.text import N_

NONE, EVERY = "-", "*"
PLUS = " + "  # Joins several answers, for the options in SEVERAL.
OPTIONS = {
    "sheet": N_("Sheet"),
    "sheets_are": N_("Several sheets are"),
    "hidden_rows": N_("Hidden rows"),
    "encoding": N_("Encoding"),
    "separator": N_("Separator"),
    "layout": N_("Layout"),
    "rows_of": N_("Disease or target"),
    "as_of": N_("Version of the counts"),
    "case_classes": N_("Classes that count as cases"),
    "unused_columns": N_("Columns to leave out"),
    "date_column": N_("Column of dates"),
    "region_column": N_("Column of places"),
    **{f"{name}_column": role.title for name, role in ROLES.items()},
    "missing_code": N_("Number that means “missing”"),
    "dates_from": N_("Where dates and week numbers disagree"),
    "season_year": N_("The year is that of"),
    "utc_times": N_("A time in UTC is"),
    "date_order": N_("Order of dates"),
    "year": N_("Year of the earliest date"),
    "week_system": N_("Weeks are numbered"),
    "stray_dates": N_("Dates far from the rest"),
    "decimal": N_("Decimal mark"),
    "counts": N_("Counts are"),
    "dips": N_("Dips in a running total"),
    "absent_days": N_("Days with no row"),
    "week_dates": N_("A week's date is its"),
    "opening": N_("First values are"),
    "duplicates": N_("Repeated rows"),
    "parts": N_("Rows for parts of a place"),
    "total_row": N_("The place that sums the others"),
    "renamed": N_("A name that takes over from another"),
    "series_place": N_("Place of these counts"),
    "places": N_("Places are"),
    "last_day": N_("The last day"),
    "zeros": N_("Zeros after many cases"),
    "dated_by": N_("Cases are dated by"),
}
# The options that have fixed answers, and those answers in words.
ANSWERS = {
    "sheets_are": {"places": N_("places"), "one": N_("parts of one table")},
    "hidden_rows": {"count": N_("count them"), "skip": N_("leave them out")},
    "week_system": {"iso": N_("from Monday (ISO)"), "cdc": N_("from Sunday (CDC)")},
    "stray_dates": {"drop": N_("leave them out"), "keep": N_("keep them")},
    "dips": {"skip": N_("typing slips: pass over them"), "keep": N_("corrections: keep them")},
    "absent_days": {"missing": N_("not reported"), "zero": N_("had no cases")},
    "parts": {"add": N_("add them up"), "largest": N_("the largest holds the others")},
    "renamed": {"same": N_("is the same place"), "apart": N_("is another place")},
    "separator": {
        "comma": N_("comma"),
        "semicolon": N_("semicolon"),
        "tab": N_("tab"),
        "pipe": "|",
        "space": N_("spaces"),
    },
    "layout": {
        "long": N_("a row per date and place"),
        "wide": N_("a column per place"),
        "across": N_("dates across the top"),
        "cases": N_("a row per case"),
    },
    "date_order": {
        "dmy": N_("day first"),
        "mdy": N_("month first"),
        "ymd": N_("year first"),
        "mixed": N_("mixed: follow the order of the rows"),
    },
    "dates_from": {"dates": N_("use the dates"), "weeks": N_("use the year and week")},
    "season_year": {
        "calendar": N_("the calendar"),
        "start": N_("the season's start"),
        "end": N_("the season's end"),
    },
    "utc_times": {
        "written": N_("on the day that it shows"),
        "midnight": N_("midnight of the next day"),
    },
    "decimal": {"point": N_("point: 1,234.5"), "comma": N_("comma: 1.234,5")},
    "counts": {"new": N_("new each time"), "cumulative": N_("running totals")},
    "week_dates": {"end": N_("last day"), "start": N_("first day")},
    "opening": {"stock": N_("totals so far"), "count": N_("ordinary counts")},
    "duplicates": {"last": N_("keep the last"), "add": N_("add them up")},
    "places": {
        "districts": N_("districts"),
        "divisions": N_("divisions"),
        "other": N_("other places"),
    },
    "zeros": {"judge": N_("are not reported, if unlikely"), "real": N_("are true zeros")},
    "dated_by": {
        "onset": N_("onset: the last days are incomplete"),
        "report": N_("report: all days are complete"),
    },
    "last_day": {"keep": N_("keep it"), "drop": N_("leave it out")},
}
# The options that give a column its role.
COLUMN_ROLES = {
    "date_column": N_("dates"),
    "region_column": N_("places"),
    **{f"{name}_column": role.noun for name, role in ROLES.items()},
}
SEVERAL = (
    "case_classes",
    "unused_columns",
    "missing_code",
    "total_row",
    *(f"{name}_column" for name in ROLES),
)
MATCH = "match:"  # The option "match:Rongpur" gives the place that a name stands for.
