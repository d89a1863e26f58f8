"""The teams as published: what we wrote last, with the admin's edits on top."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from teamloom.errors import InputError
from teamloom.intake import identity
from teamloom.intake.model import Person
from teamloom.intake.teams_tab import TeamsRow, TeamsTab
from teamloom.planning import names
from teamloom.planning.memory import Memory, Record
from teamloom.planning.model import Change
from teamloom.wording import listed


@dataclass(frozen=True)
class Published:
    """The memory brought up to date, and which row of Teams belongs to which record."""

    memory: Memory
    rows: Mapping[int, TeamsRow]
    strays: tuple[TeamsRow, ...]
    changes: tuple[Change, ...]
    is_lost: bool = False
    """There were teams, but neither Teams nor the state says what they were."""


def read_edits(
    memory: Memory | None, tab: TeamsTab, people: Sequence[Person], domains: Collection[str]
) -> Published:
    """Apply renames and hand moves. Without a memory, rebuild one from the tab."""
    memory = memory or _rebuilt(tab, people, domains)
    records, rows, strays = _match_rows(memory, tab, people, domains)
    renames = _renames(records, rows)

    def current(name: str | None) -> str | None:
        return renames.get(name, name) if name else None

    sections = _renamed_sections(memory.sections, renames)
    renamed = {old: renames.get(new, new) for old, new in memory.renamed.items()} | renames
    spelling = names.spellings(sections, renamed)
    renamed = {old: new for old, new in renamed.items() if spelling[names.key(old)] == new}
    changes = [Change("renamed", Person(), *pair, "Renamed in Teams") for pair in renames.items()]
    for index, record in enumerate(records):
        team, pinned, row = current(record.team), record.pinned, rows.get(index)
        if row is not None:
            pinned = bool(row.team) and (pinned if row.pinned is None else row.pinned)
            written = row.team and spelling.setdefault(names.key(row.team), names.in_full(row.team))
            if written and (written != team or not record.listed):
                kind, before = ("moved", team) if team and record.listed else ("joined", None)
                changes.append(Change(kind, record.person, before, written, "Placed by hand"))
                team, pinned, record = written, True, replace(record, listed=True)
        if renames:
            record = replace(record, earlier=tuple(map(current, record.earlier)))
        records[index] = replace(record, team=team, pinned=pinned)
    memory = replace(memory, records=tuple(records), sections=sections, renamed=renamed)
    return Published(memory, rows, tuple(strays), tuple(changes))


def restored(published: Published, run_number: int, *, is_frozen: bool) -> Published:
    """Go back to an earlier run's teams. Those who joined since are placed anew, unless frozen."""
    memory = published.memory
    numbers = [run.number for run in memory.runs]
    if run_number not in numbers:
        kept = listed(map(str, sorted(numbers)), most=len(numbers)) or "none"
        raise InputError(f"There is no run {run_number} to restore. The runs kept are: {kept}.")
    back = numbers.index(run_number)
    records, changes = [], list(published.changes)
    for record in memory.records:
        team = record.earlier[back] if back < len(record.earlier) else None
        if record.listed and team != record.team and (team or not is_frozen):
            if team:
                why = f"Run {run_number} was restored"
                changes.append(Change("moved", record.person, record.team, team, why))
            record = replace(record, team=team, pinned=False)
        records.append(record)
    memory = replace(memory, records=tuple(records), held=True)
    return replace(published, memory=memory, changes=tuple(changes))


def _renamed_sections(
    sections: Mapping[str, str | None], renames: Mapping[str, str]
) -> dict[str, str | None]:
    """A renamed team takes its section along, and may take over the name of a closed team."""
    replaced = set(map(names.key, (*renames, *renames.values())))
    kept = {name: section for name, section in sections.items() if names.key(name) not in replaced}
    return kept | {new: sections.get(old) for old, new in renames.items()}


def _rebuilt(tab: TeamsTab, people: Sequence[Person], domains: Collection[str]) -> Memory:
    rows = [row for row in tab.rows if row.team and row.person.label]
    known = identity.pair_up([row.person for row in rows], people, domains)
    spelling: dict[str, str] = {}
    sections: dict[str, Counter[str | None]] = defaultdict(Counter)
    records = {}
    for number, row in enumerate(rows):
        team = spelling.setdefault(names.key(row.team), names.in_full(row.team))
        sections[team][row.section] += 1
        records[row.person] = Record(people[known[number]] if number in known else row.person, team)
    usual = {team: votes.most_common(1)[0][0] for team, votes in sections.items()}
    return Memory(records=tuple(records.values()), sections=usual, announced=tab.says_announced)


def _match_rows(
    memory: Memory, tab: TeamsTab, people: Sequence[Person], domains: Collection[str]
) -> tuple[list[Record], dict[int, TeamsRow], list[TeamsRow]]:
    """Find each row's record. A row that the admin typed for a newcomer gets a new one."""
    records = list(memory.records)
    if not tab.rows:
        return records, {}, []
    in_class = identity.pair_up(people, [record.person for record in records], domains)
    newcomers = [person for number, person in enumerate(people) if number not in in_class]
    records += [Record(person, listed=False, enrolled=False) for person in newcomers]
    placeable = {*in_class.values(), *range(len(memory.records), len(records))}
    directory = identity.Directory([record.person for record in records], domains)
    rows: dict[int, TeamsRow] = {}
    strays = []
    for row in tab.rows:
        index = directory.find(row.person)
        if index is None and row.team and not row.person.is_identified:
            by_name = directory.look_up(row.person.label) if row.person.label else []
            index = by_name[0] if len(by_name) == 1 else None
        if index in rows and names.key(row.team) != names.key(rows[index].team):
            raise InputError(
                f"{row.person.label} is in two teams: see {rows[index].where} and {row.where}. "
                "Delete one of the rows."
            )
        if index is None or index in rows or not (records[index].listed or index in placeable):
            strays.append(row)
        else:
            rows[index] = row
    return records, rows, strays


def _renames(records: Sequence[Record], rows: Mapping[int, TeamsRow]) -> dict[str, str]:
    """A team is renamed when most of its rows share a new name and none keeps the old one.

    The new name must be free, or be given up by another team in the same edit.
    """
    written: dict[str, list[str]] = defaultdict(list)
    for index, row in rows.items():
        if (team := records[index].team) and records[index].listed and row.team:
            written[team].append(names.in_full(row.team) if row.team.isdigit() else row.team)
    renames = {}
    for team, labels in written.items():
        label, votes = Counter(labels).most_common(1)[0]
        is_respelt = votes == len(labels) and label != team
        if is_respelt or (
            2 * votes > len(labels) and names.key(team) not in map(names.key, labels)
        ):
            renames[team] = label
    while True:
        claims = Counter(names.key(renames.get(team, team)) for team in written)
        free = {team: new for team, new in renames.items() if claims[names.key(new)] == 1}
        if free == renames:
            return renames
        renames = free
