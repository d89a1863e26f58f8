"""State format 2, the one that is written: its schema, and conversion to and from the model."""

from datetime import date
from typing import Literal

from pydantic import BaseModel, ConfigDict

from teamloom.model.deliveries import Destination
from teamloom.model.entries import Entry
from teamloom.model.history import (
    Baseline,
    History,
    Hold,
    MovesMade,
    Origin,
    OwningCourse,
    RulePin,
    Run,
    ShelvedRound,
    StudentHistory,
)
from teamloom.model.identity import Identity
from teamloom.model.sizes import SizeLimits, SizeSettings
from teamloom.model.student import StudentKey
from teamloom.model.troubles import Trouble
from teamloom.model.wishes import WishCost
from teamloom.storage import format_2_cells, format_2_rounds, format_2_swaps
from teamloom.storage.state import State, Written

_HoldName = Literal["restored", "handed out"]
_HOLD_NAMES: dict[Hold, _HoldName] = {Hold.RESTORED: "restored", Hold.HANDED_OUT: "handed out"}


class _Schema(BaseModel):
    model_config = ConfigDict(defer_build=True)


class _Identity(_Schema):
    id: str | None = None
    email: str | None = None
    name: str | None = None
    login: str | None = None
    tag: str | None = None


class _Student(_Schema):
    identity: _Identity
    former: tuple[_Identity, ...] = ()
    team: str | None = None
    section: str | None = None
    pinned: bool = False
    rule_pin: tuple[str, str] | None = None
    listed: bool = True
    enrolled: bool = True
    answered: bool = False
    answers: str = ""
    earlier: tuple[str | None, ...] = ()
    notes: format_2_cells.Row = {}


class _Run(_Schema):
    number: int
    when: str
    round: int = 1
    projects: dict[str, str] = {}


class _Sizes(_Schema):
    team_size: int | None = None
    teams: int | None = None
    sizes: tuple[int, ...] | None = None
    min_size: int | None = None
    max_size: int | None = None


class _Tab(_Schema):
    name: str
    first_cell: str = ""
    rows: int = 0
    columns: int = 0


class _Entry(_Schema):
    text: str = ""
    typed: bool = False


class _Trouble(_Schema):
    to: Literal["student_copy", "lms"] | None
    message: str
    since: str


class _Shelved(_Schema):
    document: "_Document"
    cells: dict[int, format_2_cells.Row]
    info: tuple[format_2_cells.Row, ...]


class _Document(_Schema):
    students: dict[int, _Student]
    keys_given: int
    sections: dict[str, str | None]
    renamed: dict[str, str]
    origins: dict[str, tuple[str, str]] = {}
    """Each team's key and first name."""
    projects: dict[str, str] = {}
    fixed_projects: tuple[str, ...] = ()
    limits: dict[str, tuple[int, int]]
    """By section, with the empty text for none."""
    sizes: _Sizes | None
    runs: tuple[_Run, ...]
    round: format_2_rounds.Round | None = None
    shelved: dict[int, _Shelved] = {}
    owner: tuple[str, str | None] | None = None
    """The course's name, and its tab of responses."""
    fingerprint: str | None
    announced: bool
    hold: _HoldName | None
    objective: str | None
    seed: int | None
    regroupings: int
    read_by_headers: bool
    rules: tuple[tuple[str, ...], ...] | None
    team_info: tuple[tuple[str, ...], ...] = ()
    seen_active: tuple[int, ...] = ()
    optional_moves: tuple[date, int] | None = None
    swaps: format_2_swaps.Swaps | None = None
    baseline: tuple[float, int, date | None] | None = None
    """The typical gap, how many had answered, and the day if it was after the announcement."""
    wish_cost: tuple[float, float] | None = None
    """The typical gap with wishes, and without."""
    bounds: dict[str, float] = {}
    tabs: dict[str, _Tab]
    columns: tuple[str, ...]
    digest: str
    settings: dict[str, _Entry] = {}
    troubles: tuple[_Trouble, ...] = ()


def read(text: bytes) -> State:
    """Convert a document to the model. Raises ValueError if it is not in this format."""
    return _read_document(_Document.model_validate_json(text))


def write(state: State) -> bytes:
    """Convert the model to a document."""
    return _write_document(state).model_dump_json(exclude_defaults=True).encode()


def _read_document(document: _Document) -> State:
    history = History(
        students={StudentKey(key): _read_student(one) for key, one in document.students.items()},
        keys_given=document.keys_given,
        sections=document.sections,
        renamed=document.renamed,
        origins={team: Origin(*pair) for team, pair in document.origins.items()},
        projects=document.projects,
        fixed_projects=frozenset(document.fixed_projects),
        limits={section or None: SizeLimits(*pair) for section, pair in document.limits.items()},
        size_settings=_read_sizes(document.sizes) if document.sizes else None,
        runs=tuple(Run(run.number, run.when, run.round, run.projects) for run in document.runs),
        round=format_2_rounds.read(document.round),
        shelved={number: _read_shelved(one) for number, one in document.shelved.items()},
        owner=OwningCourse(*document.owner) if document.owner else None,
        fingerprint=document.fingerprint,
        announced=document.announced,
        hold=next((hold for hold, name in _HOLD_NAMES.items() if name == document.hold), None),
        objective=document.objective,
        seed=document.seed,
        regroupings=document.regroupings,
        is_read_by_headers=document.read_by_headers,
        written_rules=document.rules,
        written_info=document.team_info,
        seen_active=frozenset(document.seen_active),
        optional_moves=MovesMade(*document.optional_moves) if document.optional_moves else None,
        swaps=format_2_swaps.read(document.swaps),
        baseline=Baseline(*document.baseline) if document.baseline else None,
        wish_cost=WishCost(*document.wish_cost) if document.wish_cost else None,
        lower_bounds=document.bounds,
    )
    tabs = {k: Written(t.name, t.first_cell, t.rows, t.columns) for k, t in document.tabs.items()}
    entries = {key: Entry(one.text, one.typed) for key, one in document.settings.items()}
    troubles = {
        Destination(one.to) if one.to else None: Trouble(one.message, one.since)
        for one in document.troubles
    }
    return State(history, tabs, document.columns, document.digest, entries, troubles)


def _write_document(state: State) -> _Document:
    history = state.history
    return _Document(
        students={key: _write_student(past) for key, past in history.students.items()},
        keys_given=history.keys_given,
        sections=dict(history.sections),
        renamed=dict(history.renamed),
        origins=dict(history.origins),
        projects=dict(history.projects),
        fixed_projects=tuple(sorted(history.fixed_projects)),
        limits={section or "": limits for section, limits in history.limits.items()},
        sizes=_write_sizes(history.size_settings) if history.size_settings else None,
        runs=tuple(
            _Run(number=run.number, when=run.when, round=run.round, projects=dict(run.projects))
            for run in history.runs
        ),
        round=format_2_rounds.write(history.round),
        shelved={number: _write_shelved(one) for number, one in history.shelved.items()},
        owner=history.owner,
        fingerprint=history.fingerprint,
        announced=history.announced,
        hold=_HOLD_NAMES[history.hold] if history.hold else None,
        objective=history.objective,
        seed=history.seed,
        regroupings=history.regroupings,
        read_by_headers=history.is_read_by_headers,
        rules=history.written_rules,
        team_info=history.written_info,
        seen_active=tuple(sorted(history.seen_active)),
        optional_moves=history.optional_moves,
        swaps=format_2_swaps.write(history.swaps),
        baseline=history.baseline,
        wish_cost=history.wish_cost,
        bounds=dict(history.lower_bounds),
        tabs={kind: _write_tab(tab) for kind, tab in state.tabs.items()},
        columns=state.columns,
        digest=state.digest,
        settings={k: _Entry(text=one.text, typed=one.is_typed) for k, one in state.entries.items()},
        troubles=tuple(
            _Trouble(to=to.value if to else None, message=one.message, since=one.since)
            for to, one in state.troubles.items()
        ),
    )


def _read_shelved(one: _Shelved) -> ShelvedRound:
    cells = {StudentKey(key): format_2_cells.read(row) for key, row in one.cells.items()}
    info = tuple(map(format_2_cells.read, one.info))
    return ShelvedRound(_read_document(one.document).history, cells, info)


def _write_shelved(one: ShelvedRound) -> _Shelved:
    return _Shelved(
        document=_write_document(State(one.history, {}, (), "")),
        cells={key: format_2_cells.write(row) for key, row in one.cells.items()},
        info=tuple(map(format_2_cells.write, one.info)),
    )


def _read_student(student: _Student) -> StudentHistory:
    return StudentHistory(
        identity=_read_identity(student.identity),
        former_identities=tuple(map(_read_identity, student.former)),
        team=student.team,
        section=student.section,
        pinned=student.pinned,
        rule_pin=RulePin(*student.rule_pin) if student.rule_pin else None,
        listed=student.listed,
        enrolled=student.enrolled,
        answered=student.answered,
        answers=student.answers,
        earlier=student.earlier,
        notes=format_2_cells.read(student.notes),
    )


def _write_student(past: StudentHistory) -> _Student:
    return _Student(
        identity=_write_identity(past.identity),
        former=tuple(map(_write_identity, past.former_identities)),
        team=past.team,
        section=past.section,
        pinned=past.pinned,
        rule_pin=past.rule_pin,
        listed=past.listed,
        enrolled=past.enrolled,
        answered=past.answered,
        answers=past.answers,
        earlier=past.earlier,
        notes=format_2_cells.write(past.notes),
    )


def _read_identity(who: _Identity) -> Identity:
    return Identity(who.id, who.email, who.name, who.login, who.tag)


def _write_identity(who: Identity) -> _Identity:
    return _Identity(id=who.id, email=who.email, name=who.name, login=who.login, tag=who.tag)


def _read_sizes(sizes: _Sizes) -> SizeSettings:
    return SizeSettings(sizes.team_size, sizes.teams, sizes.sizes, sizes.min_size, sizes.max_size)


def _write_sizes(sizes: SizeSettings) -> _Sizes:
    return _Sizes(
        team_size=sizes.team_size,
        teams=sizes.teams,
        sizes=sizes.sizes,
        min_size=sizes.min_size,
        max_size=sizes.max_size,
    )


def _write_tab(tab: Written) -> _Tab:
    return _Tab(name=tab.name, first_cell=tab.first_cell, rows=tab.rows, columns=tab.columns)
