"""A cost in words, and what it rests on."""

from collections.abc import Sequence

import numpy as np
from dash import html

from prokop.analysis.plan import cost
from prokop.analysis.plan.cost import Cost
from prokop.analysis.plan.plans import Plan
from prokop.components.widgets import Children, warning
from prokop.models.measures import KIND
from prokop.models.parameters import Settings
from prokop.text import _, formats


def cell(found: Cost) -> Children:
    lines: list[Children] = []
    if found.work_days and found.output:
        lines.append(html.Strong(formats.taka(*found.output)))
    elif found.work_days or found.school_days:
        lines.append(html.Small(_("Output not costed")))
    if found.school_days:
        each = formats.plain(found.school_days, 2 if found.school_days < 100 else 3)
        words = _("School days: {n} a pupil", n=each)
        if np.isfinite(found.people):
            total = formats.people(found.all_school_days, 2)
            words = _("School days: {n} a pupil, {total} in all", n=each, total=total)
        lines.append(html.Small(words))
    if found.uncosted:
        lines.append(html.Small(_("Not costed: {names}", names=_kinds(found))))
    return html.Div(lines, className="cost") if lines else formats.MISSING


def basis(plan: Plan, costs: Sequence[Cost], settings: Settings) -> str:
    """The figures and their credit, or else what is needed."""
    unpriced = _("What is not costed is not free: Prokop has no figure for it.")
    if not cost.can_cost(plan.kinds):
        return unpriced
    own = cost.of(plan, settings)
    if np.isnan(own.people):
        words = _("Output and all school days need a population. Add populations on the Data tab.")
    elif own.output is None:
        words = _(
            "The figures for output are Bangladesh's, and this place is not known to be there. To "
            "cost it, enter both losses a day, for a country of Bangladesh's size."
        )
    else:
        words = _figures(own, settings)
    return f"{words} {unpriced}" if any(each.uncosted for each in costs) else words


def method(plan: Plan) -> str:
    words = [
        _(
            "Days count from day 0, and overlaps count once. A lockdown of any strength closes "
            "schools, for five days a week with no holidays. Pupils are everyone aged 5 to 19, "
            "enrolled or not. The cost of illness is left out, and no price is put on a life."
        )
    ]
    if "workplaces" in plan.kinds:
        words.append(_("Closing workplaces loses as much output as a lockdown of equal strength."))
    words.append(
        _(
            "To beat another, an option must also lose no more school days, and add no measure that "
            "is not costed."
        )
    )
    return " ".join(words)


def misleading() -> Children:
    return warning(
        _(
            "These differ in their assumptions, and not only in their measures, so the "
            "comparison misleads. Pin them again."
        )
    )


def _figures(own: Cost, settings: Settings) -> str:
    low, high, strength = cost.figures(settings)
    source = _(
        "the lower from the finance ministry's total, the higher from Dhaka University's Institute "
        "of Health Economics"
    )
    if (low, high) != cost.figures({})[:2]:
        source = _("your own figures")
    return _(
        "Cost is a what-if, in taka of 2020. That year's lockdown lost the nation an estimated {range} "
        "a day ({source}). This is scaled to {people} people, and by strength against an assumed "
        "{strength} in 2020.",
        range=formats.taka(low, high, 4),
        source=source,
        people=formats.people(own.people),
        strength=formats.percent(strength),
    )


def _kinds(found: Cost) -> str:
    kinds = {act[0] for act in found.uncosted}
    return ", ".join(_(name) for kind, name in KIND.options.items() if kind in kinds)
