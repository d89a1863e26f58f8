"""The tabs that are plain lists: Profiles, Attention, Changes and the students' copy."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from teamloom.intake.model import Notice
from teamloom.planning.model import Plan, Team
from teamloom.report import strengths, theme
from teamloom.report.page import listing
from teamloom.report.shared_table import SharedTable
from teamloom.spreadsheets.tables import Table, Value
from teamloom.spreadsheets.tabs import Area, Cell, HeatScale, Tab
from teamloom.wording import counted

# Topics that need no action come last.
ROUTINE = ("No answers", "Rescaled", "Other total", "Earlier response", "Old responses", "Left")
_CHANGES_WIDTHS = {
    "When": 19,
    "Run": 9,
    "Student": 26,
    "ID or email": 28,
    "Change": 12,
    "From": 14,
    "To": 14,
    "Why": 58,
}
_STUDENTS_HEADER = ("Team", "Name", "Email", "The team is strong in")
_MOST_CHANGES_KEPT = 50_000
_NO_TABLE = Table("", None, [])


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


def changes_tab(plan: Plan, old: Table | None, when: str, overwritten: Sequence[Notice]) -> Tab:
    """Tonight's changes, above all earlier ones. The tab itself is the record."""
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
    entries += [(None, None, "Cleared", None, None, f"{n.where}: {n.what}") for n in overwritten]
    old = old or _NO_TABLE
    old_rows = old.rows[: _MOST_CHANGES_KEPT + 1]
    earlier = [n for n, row in enumerate(old_rows) if n and any(value != "" for value in row)]
    if not earlier and not entries:
        size = f"{counted(len(plan.members), 'student')} in {counted(len(plan.teams), 'team')}"
        entries.append((None, None, "Formed", None, None, size))

    def own(values: Iterable[Value | None]) -> dict[str, Cell]:
        row = (
            Cell(v, theme.WHOLE)
            if isinstance(v, int | float)
            else Cell(str(v or ""), theme.WRAPPED)
            for v in values
        )
        return dict(zip(_CHANGES_WIDTHS, row, strict=True))

    table = SharedTable.over(old, _CHANGES_WIDTHS)
    for entry in entries:
        table.add(own((when, plan.memory.runs[0].number, *entry)), None)
    for row in earlier:
        table.add(own(old.cell(row, table.ours[title]) for title in _CHANGES_WIDTHS), row)
    return table.tab("changes", earlier, _CHANGES_WIDTHS)


def students_tab(teams: Sequence[Team], profiles: Sequence[str], old: Table | None = None) -> Tab:
    """The copy that is safe to hand out: no scores, IDs of named students, sections or rules."""
    old = old or _NO_TABLE
    table = SharedTable.over(old, _STUDENTS_HEADER)
    old_rows = range(1, len(old.rows))
    unclaimed = defaultdict(list)
    for row in old_rows:
        unclaimed[old.cell(row, table.ours["Email"]) or old.cell(row, table.ours["Name"])].append(
            row
        )
    for number, team in enumerate(teams):
        style = theme.BANDED if number % 2 else theme.TEXT
        # With a single respondent, the team's strengths would be that student's result.
        answered = sum(member.student.scores is not None for member in team.members)
        strong = strengths.labels(strengths.covered(team, profiles)[:3]) if answered > 1 else None
        for person in (member.person for member in team.members):
            texts = (team.name, person.label, person.email, strong)
            rows = unclaimed[person.email or person.label]
            own = {
                title: Cell(text, style)
                for title, text in zip(_STUDENTS_HEADER, texts, strict=True)
            }
            table.add(own, rows.pop(0) if rows else None)
    return table.tab("students", old_rows, blocks=[len(team.members) for team in teams])
