"""Putting a round aside, to begin the next or to go back to another."""

from dataclasses import replace
from datetime import date, timedelta

from teamloom.model.history import History, ShelvedRound, StudentHistory
from teamloom.model.rounds import Return, Round, RoundSettings
from teamloom.model.student import StudentKey


def to_shelve(history: History, written: RoundSettings) -> History:
    """What belongs to the present round alone."""
    students = {
        key: replace(past, former_identities=(), earlier=(), answers="")
        for key, past in history.students.items()
    }
    present = replace(history.round, written=history.round.written or written)
    return replace(history, students=students, round=present, runs=(), shelved={}, lower_bounds={})


def begin_next(
    history: History, shelved: ShelvedRound, written: RoundSettings, today: date
) -> History:
    """The history of a new round, in which nobody has a team, a pin or the admin's cells."""
    students = {key: _unseated(past) for key, past in _ended(history).items()}
    following = Round(history.round.number + 1, _last_date_used(shelved.history, written, today))
    fresh = History(students, size_settings=history.size_settings, round=following)
    # Another seed, since the same one would start the search near the teams that it must avoid.
    return replace(_with_what_lasts(fresh, history, shelved), regroupings=history.regroupings + 1)


def go_back(
    history: History, shelved: ShelvedRound, written: RoundSettings, number: int
) -> History:
    """The history of a round that was put aside, for today's students."""
    then = history.shelved[number].history
    students = {
        key: _as_then(past, then.students.get(key)) for key, past in _ended(history).items()
    }
    # A run by the workbook's path does not see the config's dates.
    left = written if written.dates else history.round.written or written
    returned = Return(left, then.round.own(then.round.written or RoundSettings()))
    back = replace(then, students=students, round=replace(then.round, returned=returned))
    return _with_what_lasts(back, history, shelved)


def _with_what_lasts(of_round: History, history: History, shelved: ShelvedRound) -> History:
    """Whatever is not named here belongs to a round."""
    others = {**history.shelved, history.round.number: shelved}
    others.pop(of_round.round.number, None)
    last, *older = history.runs
    return replace(
        of_round,
        shelved=others,
        owner=history.owner,
        keys_given=history.keys_given,
        runs=(replace(last, projects=history.projects), *older),  # with hand edits, see _ended
        objective=history.objective,
        seed=history.seed,
        regroupings=history.regroupings,
        is_read_by_headers=history.is_read_by_headers,
        written_rules=history.written_rules,
        seen_active=history.seen_active,
        lower_bounds=history.lower_bounds,
    )


def _ended(history: History) -> dict[StudentKey, StudentHistory]:
    """The round's last run takes in the hand edits made since, as no run will record them."""
    return {
        key: replace(past, earlier=(past.present_team, *past.earlier[1:]))
        for key, past in history.students.items()
    }


def _unseated(past: StudentHistory) -> StudentHistory:
    return replace(past, team=None, pinned=False, rule_pin=None, notes={})


def _as_then(past: StudentHistory, then: StudentHistory | None) -> StudentHistory:
    if then is None:
        return replace(_unseated(past), listed=False)
    return replace(
        past,
        team=then.team,
        section=then.section,
        pinned=then.pinned,
        rule_pin=then.rule_pin,
        listed=then.listed,
        enrolled=past.enrolled and past.listed,
        notes=then.notes,
    )


def _last_date_used(ended: History, written: RoundSettings, today: date) -> date | None:
    """Today's date, or a later one, that is written along with the request is the new round's."""
    seen = ended.round.written or written
    passed = [day for day in seen.dates if day <= today]
    passed += [day for day in written.dates if day < today]
    if ended.announced and not passed:  # by dates that this run does not see
        passed.append(today - timedelta(days=1))
    return max(filter(None, (*passed, ended.round.dates_after)), default=None)
