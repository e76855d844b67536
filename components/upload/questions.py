"""What the reader asks, and a control for each of its guesses."""

from dash import html

from prokop.components import controls
from prokop.components.widgets import Children, action, alert, note, row
from prokop.data.places.gazetteer import place_name
from prokop.data.reader.guesses.findings import Findings, Guess, parts_of
from prokop.data.reader.guesses.options import COLUMN_ROLES, MATCH, NONE, OPTIONS, PLUS, SEVERAL
from prokop.data.reader.guesses.other_answers import answer_words
from prokop.text import _

PLACE = "series_place"
_MOST_DOUBTS, _MOST_CHOICES, _MOST_TOGGLES = 30, 300, 20


def open_question(findings: Findings, key: str | None, problem: str) -> list[Children]:
    """Each answer is a button, beside what it gives."""
    if key not in findings.guesses:
        return [alert(problem)]
    if not findings.outcomes:
        return [alert(problem), row(_control(key, findings.guesses[key]))]
    answers = [
        html.Li([action(answer_words(key, answer), {key: answer}), html.Span(gives)])
        for answer, gives in findings.outcomes.items()
    ]
    others = set(findings.guesses[key].choices) - set(findings.outcomes) or key in SEVERAL
    return [
        alert(findings.asked),
        html.Ul(answers, className="answers"),
        row(_control(key, findings.guesses[key])) if others else None,
    ]


def optional(findings: Findings) -> list[Children]:
    """Questions that change no count, and so need no answer."""
    found = [
        _doubt(name, likely) for name, likely in list(findings.misspelt.items())[:_MOST_DOUBTS]
    ]
    if PLACE not in findings.guesses:
        return found
    why = _("Which place are these counts for? That gives them a population.")
    asking = None if PLACE in findings.answers else html.Strong(why, className="doubt")
    return [row(asking, _control(PLACE, findings.guesses[PLACE])), *found]


def guesses(findings: Findings, but: str | None) -> Children:
    """Those that the file's own table does not show."""
    in_table = (*COLUMN_ROLES, "unused_columns") if _roles_are_columns(findings) else ()
    shown = [
        _control(key, findings.guesses[key])
        for key in OPTIONS
        if key in findings.guesses and key not in (but, *in_table)
        if len(findings.guesses[key].choices) > 1
    ]
    hint = note(_("Change any guess that is wrong, and the preview follows."))
    return html.Section([html.H2(_("How it was read")), hint, row(*shown)]) if shown else None


def _roles_are_columns(findings: Findings) -> bool:
    offered = {
        c for key in COLUMN_ROLES if key in findings.guesses for c in findings.guesses[key].choices
    }
    return findings.sample is not None and offered <= {NONE, *findings.sample.titles}


def _control(key: str, guess: Guess) -> Children:
    if key == "case_classes" and len(guess.choices) <= _MOST_TOGGLES:
        return _toggles(key, guess)
    answers = [*guess.choices[:_MOST_CHOICES], *filter(None, [guess.value])]
    options = {answer: answer_words(key, answer) for answer in answers}
    if key == PLACE:
        options = {a: _("Another place") if a == NONE else place_name(a) for a in answers}
    # What was said about one sheet or layout need not hold for another.
    later = list(OPTIONS)[list(OPTIONS).index(key) + 1 :] * (
        key in ("sheet", "separator", "layout")
    )
    return controls.dropdown(
        key,
        _(OPTIONS[key]),
        options,
        guess.value or "",
        searches=options if key == PLACE else None,
        redraws=True,
        resets=later,
    )


def _toggles(key: str, guess: Guess) -> Children:
    chosen = parts_of(key, guess.value, guess.choices) if guess.value else []

    def toggle(choice: str) -> Children:
        then = [c for c in guess.choices if (c in chosen) != (c == choice)]
        mark = "☑" if choice in chosen else "☐"
        return action(f"{mark} {answer_words(key, choice)}", {key: PLUS.join(then) or None})

    return html.Div(
        [html.Span(_(OPTIONS[key]), className="label"), row(*map(toggle, guess.choices))]
    )


def _doubt(name: str, likely: list[str]) -> Children:
    choices = [action(place_name(place), {MATCH + name: place}) for place in likely]
    question = html.Strong(_("Is “{name}” one of these districts?", name=name), className="doubt")
    return row(question, *choices, action(_("No, keep it apart"), {MATCH + name: name}))
