"""Balance on projects: who got which choice, and which projects run."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from teamloom.model.plan import Plan
from teamloom.model.projects import Project
from teamloom.report import theme
from teamloom.report.page import Page
from teamloom.report.ranks_granted import RanksGranted
from teamloom.spreadsheets.tabs import Cell
from teamloom.support.wording import listed, quoted

_LABEL_SPAN = 4
_LONGEST_BAR = 30
# These print on the page of their header, so that a small table is not split.
_PROJECTS_KEPT_TOGETHER = 12


def add(page: Page, plan: Plan, projects: Sequence[Project]) -> None:
    """Add both tables."""
    granted = RanksGranted.in_teams(plan.teams)
    running = {team.project for team in plan.teams}
    idle = [quoted(project.name) for project in projects if project.name not in running]
    page.gap()
    page.start_block()
    page.line("Projects", theme.HEADING)
    which_run = f"Not running: {listed(idle)}." if idle else "Every project runs."
    page.line(f"{granted} {which_run}", theme.WRAPPED)
    _ranks(page, granted)
    _projects(page, plan, projects)


def _ranks(page: Page, granted: RanksGranted) -> None:
    spans = (_LABEL_SPAN, 1, len(page.widths) - _LABEL_SPAN - 1)
    ranks = range(1, max(granted.by_rank, default=0) + 1)
    counts = {f"Choice {rank}": granted.by_rank[rank] for rank in ranks}
    counts["A project that they did not rank"] = granted.unranked
    counts["Gave no ranking"] = granted.without_ranking
    got, students, share = theme.header("What students got", "Students", "Share")
    page.add(got, Cell(students.value, theme.HEADER_CENTRED), share, spans=spans)
    for label, count in counts.items():
        part = count / max(granted.students, 1)
        bar = Cell(f"{'█' * round(part * _LONGEST_BAR)} {part:.0%}".strip(), theme.QUIET)
        page.add(Cell(label, theme.LABEL), Cell(count, theme.WHOLE), bar, spans=spans)


def _projects(page: Page, plan: Plan, projects: Sequence[Project]) -> None:
    spans = (_LABEL_SPAN, 1, 1, len(page.widths) - _LABEL_SPAN - 2)
    firsts = Counter(m.student.ranking[0] for m in plan.members if m.student.ranking)
    teams = defaultdict(list)
    for team in plan.teams:
        is_fixed = team.name in plan.history.fixed_projects
        teams[team.project].append(f"{team.name} (set by hand)" if is_fixed else team.name)
    page.gap()
    page.start_block()
    numbers = (Cell(title, theme.HEADER_CENTRED) for title in ("First choices", "Most teams"))
    page.add(*theme.header("Project"), *numbers, *theme.header("Teams"), spans=spans)
    for position, project in enumerate(projects):
        if position >= _PROJECTS_KEPT_TOGETHER:
            page.start_block()
        own = teams[project.name]
        page.add(
            Cell(project.name, theme.LABEL),
            Cell(firsts[project.name], theme.WHOLE),
            Cell(project.teams, theme.WHOLE),
            Cell(listed(own, most=30), theme.WRAPPED) if own else Cell("Does not run", theme.QUIET),
            spans=spans,
        )
