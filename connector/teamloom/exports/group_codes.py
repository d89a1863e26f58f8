"""The codes by which Blackboard and Brightspace know groups. A team keeps its code for good."""

import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from teamloom.exports.common import ExportJob, GroupMember, as_text
from teamloom.model import names
from teamloom.model.codes import Code
from teamloom.model.findings import Finding
from teamloom.model.history import History
from teamloom.model.origins import by_members


class GroupCodes(NamedTuple):
    """Each team's code, by its present name."""

    of: Mapping[str, str]
    unlisted: Sequence[str]
    """The teams whose code is not from the config."""
    findings: Sequence[Finding]


def group_codes(
    job: ExportJob,
    members: Sequence[GroupMember],
    earlier: Iterable[tuple[str, str]],
    prefix: str = "",
) -> GroupCodes:
    """Go by the config, then the last file, then each team's first name.

    ``earlier`` has that file's identifiers and codes. It knows of renames that the state does not.
    """
    first_names = {team.name: job.history.origins[team.name].first_name for team in job.teams}
    listed, last = _listed(job, first_names), _in_last_file(members, earlier)
    codes = dict(listed)
    for source in (last, _from_names(first_names, prefix, job.history)):
        taken = set(codes.values())
        codes = {team: code for team, code in source.items() if code not in taken} | codes
    for team in first_names.keys() - codes.keys():
        codes[team] = _alphanumeric(prefix + team) + job.history.origins[team].key
    unlisted = [team for team in first_names if team not in listed]
    return GroupCodes(codes, unlisted, list(_surprises(job, codes, last)))


def _listed(job: ExportJob, first_names: Mapping[str, str]) -> dict[str, str]:
    """An entry is for the team that first had its name, or else the one that has or had it."""
    owners = {**job.history.renamed, **{team: team for team in first_names}}
    owners |= {first: team for team, first in first_names.items()}
    entries = sorted(job.settings.group_codes.items(), key=lambda entry: entry[0] in first_names)
    return {owners[name]: code for name, code in entries if owners.get(name) in first_names}


def _in_last_file(
    members: Sequence[GroupMember], earlier: Iterable[tuple[str, str]]
) -> dict[str, str]:
    teams, groups = defaultdict(list), defaultdict(list)
    for member in members:
        teams[member.team].append(member.identifier)
    for identifier, code in earlier:
        groups[code].append(identifier)
    return by_members(teams, groups)


def _from_names(first_names: Mapping[str, str], prefix: str, history: History) -> dict[str, str]:
    """Letters and digits alone, with a checksum where a name would otherwise lose too much."""

    def letters(name: str) -> str:
        # The first release dropped accented letters, and its courses' groups have those codes.
        keeps_accented = names.is_default(name) and not history.is_read_by_headers
        return _alphanumeric(names.unaccented(name) if keeps_accented else name)

    uses = Counter(letters(name).lower() for name in first_names.values())

    def code(name: str) -> str:
        plain = letters(name)
        is_telling = plain and uses[plain.lower()] == 1
        return plain if is_telling else f"{plain}{zlib.crc32(name.encode()):08x}"

    return {team: _alphanumeric(prefix) + code(name) for team, name in first_names.items()}


def _surprises(
    job: ExportJob, codes: Mapping[str, str], last: Mapping[str, str]
) -> Iterator[Finding]:
    for team in job.teams:
        code, written = codes[team.name], job.settings.group_codes.get(team.name)
        if (before := last.get(team.name)) not in (None, as_text(code)):
            yield Finding.of(Code.GROUP_CODE_CHANGED, team=team.name, before=before, code=code)
        elif before is None and written not in (None, code):
            yield Finding.of(Code.GROUP_CODE_KEPT, team=team.name, code=code, written=written)


def _alphanumeric(text: str) -> str:
    return re.sub("[^A-Za-z0-9]", "", text)
