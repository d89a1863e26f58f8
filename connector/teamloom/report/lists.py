"""The tabs that are plain lists: Profiles, Attention, Changes and the students' copy."""

from collections.abc import Sequence
from dataclasses import replace

from teamloom.intake.model import Notice
from teamloom.planning.model import Plan, Team
from teamloom.report import strengths, theme
from teamloom.report.page import listing
from teamloom.spreadsheets.tables import Table
from teamloom.spreadsheets.tabs import Area, Carried, Cell, HeatScale, Tab
from teamloom.wording import counted

# Topics that need no action come last.
ROUTINE = ("No answers", "Rescaled", "Other total", "Earlier response", "Old responses")
_CHANGES_HEADER = ("When", "Run", "Student", "ID or email", "Change", "From", "To", "Why")
_MOST_CHANGES_KEPT = 50_000


def profiles_tab(plan: Plan) -> Tab:
    """Each student's scores, as used."""
    titles = [Cell(theme.profile_label(profile), theme.HEADER_CENTRED) for profile in plan.profiles]
    rows = [[*theme.header("Team", "Name", "Email", "ID"), *titles, *theme.header("Strongest")]]
    highest = 0.0
    for member in plan.members:
        person, scores = member.person, member.student.scores
        highest = max(highest, *scores) if scores else highest
        top = strengths.labels(strengths.strongest(member.student, plan.profiles))
        who = (member.team, person.shown_name, person.email, person.id)
        rows.append(
            [
                *(Cell(text, theme.TEXT) for text in who),
                *(Cell(score, theme.DECIMAL) for score in scores or [None] * len(titles)),
                Cell(top or "No answers", theme.TEXT),
            ]
        )
    stops = ((0.0, theme.WHITE), (highest / 4, theme.BAND), (highest, theme.HEAT_HIGH))
    heat = [HeatScale(Area(1, 4, len(rows) - 1, 3 + len(titles)), stops)] if highest else []
    return replace(listing("profiles", rows, blocks=plan.sizes), heat=heat)


def by_urgency(notices: Sequence[Notice]) -> list[Notice]:
    """Notices by topic, those that need action first."""
    rank = {topic: number for number, topic in enumerate(ROUTINE, 1)}
    return sorted(notices, key=lambda notice: (rank.get(notice.topic, 0), notice.topic))


def attention_tab(notices: Sequence[Notice]) -> Tab:
    """Everything left out or corrected, with where it is and what to do."""
    rows = [theme.header("Topic", "Student", "Email", "What happened", "What to do", "Where")]
    for notice in by_urgency(notices):
        texts = (notice.who, notice.email, notice.what, notice.advice, notice.where)
        topic = Cell(notice.topic, theme.WRAPPED if notice.topic in ROUTINE else theme.FLAGGED)
        rows.append([topic, *(Cell(text, theme.WRAPPED) for text in texts)])
    if not notices:
        all_clear = (None, None, None, "Nothing needs your attention.", None, None)
        rows.append([Cell(text, theme.WRAPPED) for text in all_clear])
    return listing("attention", rows, (18, 24, 32, 52, 36, 36))


def changes_tab(plan: Plan, old: Table | None, when: str) -> Tab:
    """Tonight's changes, above all earlier ones. The tab itself is the record."""
    run = plan.memory.runs[0].number
    entries: list[tuple[str | None, ...]] = [
        (
            c.person.label,
            c.person.id or c.person.email,
            c.kind.capitalize(),
            c.before,
            c.after,
            c.why,
        )
        for c in plan.changes
    ]
    earlier = old.rows[1 : _MOST_CHANGES_KEPT + 1] if old else []
    if not earlier and not entries:
        size = f"{counted(len(plan.members), 'student')} in {counted(len(plan.teams), 'team')}"
        entries.append((None, None, "Formed", None, None, size))
    width = max((len(row) for row in old.rows), default=0) if old else 0
    theirs = range(len(_CHANGES_HEADER), width)
    rows = [[*theme.header(*_CHANGES_HEADER), *(Cell(Carried(0)) for _ in theirs)]]
    for entry in entries:
        texts = (Cell(text, theme.WRAPPED) for text in entry)
        rows.append([Cell(when, theme.TEXT), Cell(run, theme.WHOLE), *texts])
    for index, row in enumerate(earlier, 1):
        if any(value != "" for value in row):
            ours = [*row, *[""] * len(_CHANGES_HEADER)][: len(_CHANGES_HEADER)]
            kept = [
                Cell(v, theme.WHOLE) if isinstance(v, int | float) else Cell(str(v), theme.WRAPPED)
                for v in ours
            ]
            rows.append([*kept, *(Cell(Carried(index)) for _ in theirs)])
    widths = (17, 8, 26, 28, 11, 14, 14, 58, *[16] * len(theirs))
    return replace(listing("changes", rows, widths), admin_columns=frozenset(theirs))


def students_tab(teams: Sequence[Team], profiles: Sequence[str]) -> Tab:
    """The copy that is safe to hand out: no scores, IDs of named students, sections or rules."""
    rows = [theme.header("Team", "Name", "Email", "The team is strong in")]
    for number, team in enumerate(teams):
        style = theme.BANDED if number % 2 else theme.TEXT
        # With a single respondent, the team's strengths would be that student's result.
        answered = sum(member.student.scores is not None for member in team.members)
        strong = strengths.labels(strengths.covered(team, profiles)[:3]) if answered > 1 else None
        for member in team.members:
            texts = (team.name, member.person.label, member.person.email, strong)
            rows.append([Cell(text, style) for text in texts])
    return listing("students", rows, blocks=[len(team.members) for team in teams])
