"""The papers' published figures beside ours, with a verdict that is computed, not written."""

from prokop.analysis.reproduce import rt_paper, seiisr_paper, seird_papers, ukf_paper
from prokop.analysis.reproduce.verdicts import Row
from prokop.data.dataset import Dataset
from prokop.data.sources.bangladesh import PARTS
from prokop.text import _, formats

# Each paper's check, and the source files that it needs.
_NATIONAL = {"cases", "deaths", "recovered"}
_NEED_DATA = (
    ("SEIRD", seird_papers.seird_rows, _NATIONAL),
    ("SEICD", seird_papers.seicd_rows, _NATIONAL),
    ("Rt", rt_paper.national_rows, {"cases"}),
    ("Rt", rt_paper.district_rows, {"districts"}),
    ("UKF-SIRD", ukf_paper.rows, {"districts", *_NATIONAL}),
)


def rows(dataset: Dataset) -> list[Row]:
    found = seird_papers.table_1_rows()
    for paper, check, needs in _NEED_DATA:
        lacking = [_(PARTS[part]) for part in dataset.lacking if part in needs]
        if dataset.kind != "bangladesh":
            found.append(_unchecked(paper, _("not checked: needs the real Bangladesh data")))
        elif lacking:
            verdict = _("not checked: needs {parts}", parts=formats.listing(lacking))
            found.append(_unchecked(paper, verdict))
        else:
            found += check(dataset)
    # Two checks of one paper may be left out for the same reason.
    return list(dict.fromkeys(found)) + seiisr_paper.rows()


def _unchecked(paper: str, verdict: str) -> Row:
    return Row(paper, _("Results from reported counts"), None, None, verdict)
