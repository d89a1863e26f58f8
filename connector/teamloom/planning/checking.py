"""Judging finished teams against the rules, for Balance and Attention."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from teamloom.intake.model import Notice
from teamloom.planning import names, wishes
from teamloom.planning.model import RuleCheck
from teamloom.planning.sections import Section
from teamloom.wording import counted, listed


def check(sections: Sequence[Section]) -> tuple[list[RuleCheck], list[Notice]]:
    """Say which teams break each rule. Only frozen teams can break a hard one."""
    broken: dict[str, set[str]] = defaultdict(set)
    reasons: dict[str, list[str]] = defaultdict(list)
    notices: list[Notice] = []
    for whole in sections:
        section = replace(whole, members=[member for member in whole.members if member.team])
        if not section.members:
            continue
        labels, teams = np.unique([str(m.team) for m in section.members], return_inverse=True)
        for wish in section.wishes:
            failing = wish.rule.broken_in(teams)
            broken[wish.title].update(labels[failing].tolist())
            if failing and wish.impossible:
                place = f"Section {section.name}: " if section.name else ""
                reasons[wish.title].append(place + wish.impossible)
        for column in section.course.rules.balance:
            values = wishes.standardised(section.students, column)
            known = np.bincount(teams, ~np.isnan(values))
            means = np.bincount(teams, np.nan_to_num(values)) / np.maximum(known, 1)
            broken[f"Balance {column}"].update(labels[abs(means) > wishes.BALANCED_WITHIN].tolist())
        notices += _hard_faults(section, teams.tolist())

    for title, failed in broken.items():
        if failed:
            what = f"{title}: not met in {listed(sorted(failed, key=names.natural))}."
            advice = (
                " ".join(reasons[title])
                or "No way to meet it was found within the other rules and limits."
            )
            notices.append(Notice("Rule", "", what, advice))
    return [RuleCheck(title, frozenset(failed)) for title, failed in broken.items()], notices


def _hard_faults(section: Section, teams: list[int]) -> Iterator[Notice]:
    advice = "Teams are frozen. Change teams by hand in Teams if you want to mend this."
    for rule in section.broken(teams):
        yield Notice("To do", "", f"The rule {rule} is not met.", advice)
    sizing = section.sizing
    for team, size in Counter(member.team for member in section.members).items():
        if not sizing.smallest <= size <= sizing.largest:
            limits = f"{sizing.smallest} to {sizing.largest}"
            what = f"Has {counted(size, 'student')}, and the limits are {limits}."
            yield Notice("To do", str(team), what, advice)
