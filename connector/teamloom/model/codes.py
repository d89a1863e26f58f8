"""Every kind of finding, with its words.

Arguments go in braces. A sentence is left out if one of its arguments is None. Beside Python's
own formats there are ``quoted``, ``row`` (an index as a row number), ``count NOUN``, and ``and``
or ``or`` for a list, followed by any format for its items.

Words that name a setting or a flag are a ``Remedy``, both of whose wordings take the arguments. If
the key or its value is not known here, it comes as an argument that is a ``Setting``.
"""

from enum import Enum, IntEnum
from typing import NamedTuple

from teamloom.support.remedies import ADOPT, CONFIRM_MOVES, REGROUP, Remedy, Setting


class Severity(IntEnum):
    """How much a finding asks of the admin, the most first."""

    ACTION = 1
    ROUTINE = 2


class Wording(NamedTuple):
    """How a kind of finding is shown."""

    severity: Severity
    topic: str
    what: str | Remedy
    advice: str | Remedy
    once: bool
    """True if it is about this run alone, so that its absence is no reason to write again."""


def _action(
    topic: str, what: str | Remedy, advice: str | Remedy = "", *, once: bool = False
) -> Wording:
    return Wording(Severity.ACTION, topic, what, advice, once)


def _routine(
    topic: str, what: str | Remedy, advice: str | Remedy = "", *, once: bool = False
) -> Wording:
    return Wording(Severity.ROUTINE, topic, what, advice, once)


_UNREADABLE = "The cell holds {shown}, not {wanted}, so the row is not scored."
_BLANK = "The answers are blank or all zero, so the row is not scored."
_PLACED_ANYWAY = "The student is placed without scores."
_EARLIER_COUNTS = "The earlier response in row {row:row} counts."
_UNLESS_MISTYPED = "Nothing to do, unless a number was mistyped."
_UNLESS_REAL = "Nothing to do, unless it is a real student's answer."
_NOT_MET = "{rule}: not met in {teams:and}."
_FROZEN = "Teams are frozen. Change teams by hand in Teams if you want to mend this."
_SWAP = "{swap.first_student} and {swap.second_student}"
_ANSWER_AGAIN = "Look at the suggested swaps as they are now, and choose yes or no under Accept."
_CORRECT_OR_ENROL = "If they are in the class, correct the ID or email, or add them to the roster."
_TO_FORM_NEW_TEAMS = Remedy(
    "To form new teams, run once with --regroup.", "To form new teams, {0}.", REGROUP
)


class Code(Enum):
    """The kinds of finding. Within a severity, they are shown in this order."""

    # Failures
    RUN_STOPPED = _action(
        "Stopped",
        "Since {since}, every run has stopped and left the teams as they were. {message}",
        "Put that right. The next run then carries on, and this line goes.",
    )
    UNDELIVERED = _action(
        "Not sent",
        "{to} may be out of date, since {since}. {message}",
        "This line goes when the teams have been sent.",
    )

    # The Settings tab
    SETTING_FIXED = _action(
        "Settings",
        "{label:quoted} is set by whoever runs Teamloom, in the config or with a flag, so this "
        "cell has no effect. {value:quoted} is used.",
        "Clear the cell, or ask them to leave this setting to you.",
    )
    SETTING_UNKNOWN = _action(
        "Settings",
        "There is no setting {key:quoted}, so this row has no effect.",
        "Put the value in the row of the setting that you mean.",
    )
    SETTINGS_PUT_BACK = _action(
        "Settings",
        "Rows of Settings were gone, and have been put back: {labels:and quoted}.",
        "To drop a setting, clear its value.",
        once=True,
    )
    SETTING_CHANGED = _routine(
        "Settings", "{label:quoted} is now {value:quoted}.", "Nothing to do.", once=True
    )
    SETTING_CLEARED = _routine("Settings", "{label:quoted} was cleared.", once=True)
    SETTING_MISPLACED = _action(
        "Settings",
        'The entry "{text}" was not in the Value column, so it had no effect and was replaced.',
        "If it was meant as a setting, type it in {setting}.",
        once=True,
    )
    REQUEST_DONE = _routine(
        "Request", "{label:quoted} was asked for, and is done. Run: {run}.", once=True
    )
    PUSH_DECLINED = _action(
        "Request",
        "The teams were not sent to the LMS, because {why}.",
        "Ask again when that has changed.",
        once=True,
    )
    PUSH_FAILED = _action("Request", "Sending the teams to the LMS failed. {message}", once=True)

    # Rounds
    ROUND_BEGAN = _action(
        "Round",
        "Round {round} has begun. The teams of round {ended} are in the tab {tab:quoted}, with "
        "your columns and Team info. Team names and the pins in Teams start afresh, and your cells "
        "in Teams and Team info were emptied, but for formulas. Team rules still holds.",
        Remedy(
            "Point any formula that needs the old marks to that tab. To undo all this, use "
            "teamloom restore with --run {run}.",
            "Point any formula that needs the old marks to that tab. To undo all this, pick run "
            "{run} in {0}.",
            Setting("restore"),
        ),
        once=True,
    )
    ROUND_BEGAN_ALREADY = _action(
        "Round",
        "The last attempt did begin round {round}, although it failed, so no other was begun.",
        "Ask again if you want a further round.",
        once=True,
    )
    COURSE_RENAMED = _action(
        "Course",
        "These were the teams of {before:quoted}. {name:quoted} is taken to be the same course "
        "under a new name.",
        "If they are two courses, give each a spreadsheet of its own.",
        once=True,
    )
    CONFIG_SKIPPED = _action(
        "Course",
        "The spreadsheet was used on its own, without the settings in {file}.",
        Remedy(
            "Give the command that config instead, as it sets {keys:and}.",
            "Ask whoever runs Teamloom to use that file, as it sets {keys:and}.",
        ),
    )
    ROUND_RESTORED = _action(
        "Round",
        "Round {round} is back, with its dates, its LMS groups and your cells. The teams of round "
        "{ended} are in the tab {tab:quoted}, with your columns and Team info.",
        "Its groups in the LMS, if any, are left as they are. Run {run} brings it back again.",
        once=True,
    )
    ROUND_AWAITS_DATES = _action(
        "Round",
        "Round {round} has no dates of its own, so it is a draft and is not sent to students.",
        Remedy(
            "Set announce to a day after {day}. Change or remove freeze too, if it is set.",
            "Put a day after {day} in {0}. Change or clear {1} too, if it is set.",
            Setting("announce"),
            Setting("freeze"),
        ),
    )
    ROUND_KEEPS_DATES = _action(
        "Round",
        "The dates that are written are another round's, so round {round} keeps its own: the "
        "announcement is {announce}, and the freeze is {freeze}.",
        Remedy(
            "Write those, or any others, as announce and freeze.",
            "Put those, or any others, in {0} and {1}.",
            Setting("announce"),
            Setting("freeze"),
        ),
    )
    ROUND_HAS_ITS_SET = _routine(
        "Round", "In the LMS, round {round} has the group set {name:quoted}.", "Nothing to do."
    )
    ROUND_NEEDS_ITS_SET = _action(
        "Hand-over",
        "These are the groups of round {round}, with names and codes of their own, such as "
        "{name:quoted}.",
        "Import them into a new group set, so that earlier groups keep their members and work.",
    )
    ROUNDS_FORGOTTEN = _action(
        "Round",
        "This is round {round}, but earlier rounds were lost with the hidden state tab. They "
        "cannot be restored, and a newcomer or a regrouping may repeat their team-mates.",
        "Their own tabs still show them. Put back a backup, or check new teams against those.",
    )
    MATES_REPEATED = _routine(
        "Round",
        "Team-mates of an earlier round are together again in {count:count pair}: {pairs:and}.",
        "Smaller teams leave more room to avoid that. So may new rankings of the "
        "{projects:count project}, as those come first.",
    )
    RULE_REPEATS_MATES = _action(
        "Round",
        "This {rule:quoted} rule keeps team-mates of an earlier round together.",
        "Delete it if it was meant for that round only.",
    )

    # After the freeze
    FROZEN_NEWCOMER = _action(
        "To do",
        "Joined after the freeze and has no team.",
        "Type a team in their row of Teams. Suggested: {team}.",
    )
    FROZEN_LEAVER = _action(
        "To do", "Has left the class, but is still in {team}.", "Delete their row in Teams."
    )
    FROZEN_SECTION = _action(
        "To do",
        "Is in another section than {team}. Theirs is {section}.",
        "Change their team in Teams.",
    )
    FROZEN_PIN = _action(
        "To do",
        "Is pinned to {team} by a rule, but teams are frozen.",
        "Change their team in Teams.",
    )
    FROZEN_RULE = _action("To do", "The rule {rule} is not met.", _FROZEN)
    FROZEN_SIZE = _action(
        "To do",
        "{team} has {size:count student}, and the limits are {limits.smallest} to "
        "{limits.largest}.",
        _FROZEN,
    )

    # The projects of teams
    PROJECT_GONE = _action(
        "Project",
        "{project:quoted} is no longer listed in Projects, but is still the project of "
        "{teams:and}.",
        "List it again, or give each such team another project.",
    )
    PROJECT_OVERFULL = _action(
        "Project",
        "{project:quoted} takes {most:count team}, but is the project of {teams:and}.",
        "Raise its number under Teams, or give a team another project.",
    )
    NO_PROJECT_LEFT = _action(
        "Project",
        "Every place is taken, so there is no project for {teams:and}.",
        "In Projects, add a project or raise a number under Teams.",
    )
    NOBODY_HAS_RANKED = _action(
        "Project",
        "Nobody has ranked a project yet, so the teams have none.",
        "They get theirs in the first run that finds any ranking, and then keep them.",
    )
    PROJECTS_ADDED = _routine(
        "Project",
        "Teams that were formed without a project have been given one by their members' "
        "rankings: {teams:and}. Nobody was moved for that.",
        Remedy(
            "If these teams are to have no projects, take projects.ranking out of the config.",
            "If these teams are to have no projects, clear {0}.",
            Setting("projects.ranking"),
        ),
        once=True,
    )
    RANKINGS_COME_FIRST = _routine(
        "Project",
        "Project rankings come first, which may be why a rule or a wish is not met. Teamloom does "
        "not make the worst choice that anyone gets any worse to meet one.",
        "To keep students apart or together whatever they ranked, add a row to Team rules.",
    )
    RANKS_CUT_SHORT = _routine(
        "Project",
        "The search for the best ranks stopped at its limit, so other teams might give students "
        "better choices. Every hard rule holds.",
        "Nothing to do, if the choices in Balance are good enough. Fewer hard rules, or teams of "
        "one size, make the search easier.",
        once=True,
    )

    # Rules
    RULE_NOT_MET = _action(
        "Rule", _NOT_MET, "No way to meet it was found within the other rules and limits."
    )
    TOO_FEW_STRONG = _routine(
        "Profiles",
        "Too few are strong in {profiles:and} for {teams:count team} to have one each. "
        "That is in section {section}.",
        "Nothing to do. Balance says what each team lacks. Larger teams would lack less.",
    )
    RULE_HAS_LONE_VALUES = _action(
        "Rule",
        _NOT_MET,
        "That is impossible, as only one student has {obstacles:and quoted}. That is in section "
        "{section}.",
    )
    RULE_HAS_TOO_FEW = _action(
        "Rule",
        _NOT_MET,
        "There are too few for every team to have one: only {obstacles:and}. That is in section "
        "{section}. Larger teams would need fewer.",
    )
    RULE_VALUE_UNKNOWN = _action(
        "Rule",
        _NOT_MET,
        "Nobody has that value. That is in section {section}. Did you mean {obstacles:or quoted}? "
        "A value with a comma of its own goes in double quotes.",
    )
    RULE_LACKS_FREE_SLOTS = _action(
        "Rule",
        _NOT_MET,
        "That is impossible for {obstacles:and}, with too few free slots. That is in section "
        "{section}.",
    )
    RULE_NEEDS_A_NUMBER = _action(
        "Rule",
        "{column} is {value:quoted}, which is not a number.",
        "It counts as average until corrected.",
    )
    RULE_COLUMN_EMPTY = _action(
        "Rule",
        "Nobody has a value for {column}, so the rule on it does nothing.",
        Remedy(
            "Fill in the column, or correct its name in the config.",
            "Fill in the column, or correct its name in {setting}.",
        ),
    )
    SEVERAL_VALUES = _routine(
        "Ticks",
        "{column} is read as tick boxes, so {example:quoted} counts as {parts:and quoted}. Its "
        "options are {options:and quoted}.",
        "If each cell is one value, {as_one_value}. If an option is cut wrongly, name it after "
        "the column there, in double quotes.",
    )
    ONE_VALUE = _action(
        "Ticks",
        "Each cell of {column} is read as one value, even {example:quoted}, as too little shows "
        "that they are tick boxes.",
        "If that is right, {as_one_value}. If not, name its options after the column there.",
    )
    SLOTS_READ = _routine(
        "Ticks",
        "The time slots in {column} are read as {slots:and quoted}.",
        "If one is cut wrongly, list them all after the column in {setting}, in double quotes.",
    )
    SLOTS_UNCLEAR = _action(
        "Ticks",
        "It is unclear where one time slot ends and the next begins in {column}. For now, "
        "{example:quoted} counts as {parts:and quoted}.",
        "List all the slots after the column in {setting}, each in double quotes.",
    )
    TICK_BOXES_UNUSED = _action(
        "Ticks",
        "No rule counts the values of {column:quoted}, so naming it as tick boxes does nothing.",
        "In {setting}, write the column as its rule does, or take it out.",
    )
    RULE_NAMES_A_STRANGER = _action(
        "Rule",
        "Is not in the class, so the rule holds only among any others that it names.",
        "Did you mean {likeliest.label}? Correct or delete the rule.",
    )
    RULE_NAMES_A_SWAPPED_TEAM = _action(
        "Rule",
        "The pin says {written}, but that team has been renamed {team} and another has its name. "
        "The students stay in {team}.",
        "Change the rule to say {team}.",
    )
    RULES_PUT_BACK = _action(
        "Rule",
        "The Team rules tab was gone, and has been put back with {count:count rule}.",
        "To drop a rule, clear its row.",
        once=True,
    )
    RULES_LOST = _action(
        "Rule",
        "The Team rules tab was gone, and no copy of its rules was kept, so none is in force.",
        "Write any that you need in the new tab.",
        once=True,
    )
    TEAM_OF_ONE = _action(
        "Team of one",
        "Is alone in {team}. Nobody else is in section {section:quoted}.",
        "Did you mean {likeliest:quoted}? Correct their section, or change their team in Teams.",
    )
    SECTION_TOO_SMALL = _action(
        "Sizes",
        "{team} has only {size:count student}, as there are no more in its section.",
        "Check their sections.",
    )
    RULE_NAMES_A_NAMESAKE = _action(
        "Rule",
        "Another student has come to go by {text:quoted}. The rule still means this one.",
        "Write the ID or email in the rule.",
    )
    LEFT_OUT = _action("Left out", "Is in no team, by a rule.", "Delete the rule to undo it.")

    # Projects
    PROJECT_NOT_LISTED = _action(
        "Projects",
        "{count:count student} ranked {name:quoted}, which is not in the Projects tab, so nobody "
        "gets it.",
        "Spell it there as the form does, or add it. If it is withdrawn, give it 0 teams.",
    )
    PROJECTS_TAKE_ONE = _action(
        "Projects",
        'There is no header "Teams", so each project takes one team.',
        "Add it, above the most teams that each project takes. Blank is 1.",
    )
    PROJECT_UNKNOWN = _action(
        "Ranking",
        "{name:quoted} is not in the Projects tab. The rest of the ranking counts.",
        "Did you mean {likeliest:quoted}? Correct the cell, or add the project.",
    )
    PROJECT_REPEATED = _action(
        "Ranking",
        "{project:quoted} is ranked more than once. Its best rank counts.",
        "Correct the cell, if another project was meant.",
    )
    RANK_REPEATED = _action(
        "Ranking",
        "Rank {rank} is given to {first:quoted} and {second:quoted}. They count in that order.",
        "Ask the student, and correct the cell.",
    )
    RANK_UNREADABLE = _action(
        "Ranking",
        "The cell holds {shown}, which is no part of a ranking. The other cells count.",
        "Correct or clear it.",
    )
    RANKING_READ = _routine(
        "Projects",
        "The rankings are read from {columns:and}, as {shape}. No ranking was found in "
        "{passed_over:and}.",
        "Nothing to do, if that is how the form asks.",
    )
    PROJECT_SET = _routine(
        "Project set",
        "All of {team} now has {project:quoted}, set by hand. It had {before:quoted}.",
        "To let Teamloom choose again, clear one of the team's project cells in Teams.",
        once=True,
    )
    PROJECT_LET_GO = _routine(
        "Project set",
        "The project of {team} is no longer set by hand.",
        "Nothing to do.",
        once=True,
    )

    # Friends and people to avoid
    AVOIDANCE_NOT_MET = _action(
        "Wish",
        "Asked not to be with {other.label}, but both are in {team}.",
        "To part them, move one by hand in Teams, or keep them apart in Team rules.",
    )
    WISH_UNKNOWN = _action(
        "Wish",
        "It is not clear that {text:quoted} is anyone in the class, so that wish does not count.",
        "Is it {likeliest}? To make it count, write the student's email or ID in the cell.",
    )
    WISH_AMBIGUOUS = _action(
        "Wish",
        "{text:quoted} could be {candidates:or}, so that wish does not count.",
        "To make it count, write the student's email or ID in the cell.",
    )
    WISH_BOTH_WAYS = _action(
        "Wish",
        "Names {other.label} both as a friend and as someone to avoid. Avoiding counts.",
        "Delete the name from one of the two cells.",
    )
    NO_WISHES = _action(
        "Wish",
        "Nobody names a classmate in {columns:or quoted}.",
        "Nothing to do, unless {setting} names the wrong column.",
    )
    WISH_ACROSS_SECTIONS = _routine(
        "Other section",
        "Would like to be with {other.label}, which is impossible, as their sections differ.",
        "Nothing to do, unless a section is wrong.",
    )
    WISH_FOR_LEAVER = _routine(
        "Wish for a leaver",
        "{text:quoted} has left the class, so that wish does not count.",
        "Nothing to do.",
    )
    WISH_BY_PART_OF_NAME = _routine(
        "Short name",
        "{text:quoted} is read as {other}, the only student whose name it fits.",
        "If someone else is meant, write their email or ID in the cell.",
    )

    # Who is who
    NOT_ON_ROSTER = _action(
        "Not on the roster",
        "Matches nobody on the roster, so it is not counted. The likeliest entry is {likeliest}.",
        _CORRECT_OR_ENROL,
    )
    SEVERAL_ON_ROSTER = _action(
        "Not on the roster", "Could be {entries:or}, so it is not counted.", _CORRECT_OR_ENROL
    )
    SHARED_ID_KEPT_APART = _action(
        "Shared ID",
        "Another row has the same ID or email but another name. They count as two students.",
        "Correct the wrong one.",
    )
    SHARED_ID_MERGED = _action(
        "Shared ID",
        "The row shares their ID or email and counts as theirs, though it is from {other.label}.",
        "If they are two students, correct the ID or email.",
    )
    WRONG_ID_COUNTED = _action(
        "Wrong ID",
        "The row has their name but the ID or email of {other}. It counts for them, and not for "
        "{other.label}.",
        "Correct the row.",
    )
    WRONG_ID_NOT_COUNTED = _action(
        "Wrong ID",
        "The row has their name but the ID or email of {other}. It counts for neither, as they "
        "have answered under their own.",
        "Correct the row if it should count.",
    )
    OTHER_NAME_COUNTED = _action(
        "Other name",
        "The row has their address but the name {typed:quoted}. It counts as theirs.",
        "If it is someone else's, correct the row.",
    )
    OTHER_NAME_NOT_COUNTED = _action(
        "Other name",
        "The row has their ID or email but the name {typed:quoted}, so it is not counted.",
        "If it is theirs, correct the name. If not, correct the ID or email.",
    )
    SAME_BUT_FOR_DOMAIN = _action(
        "Same name",
        "Differs from {other} only in the domain of the email. They count as two students.",
        Remedy(
            "If they are one, list both domains in email_domains, or delete one of the rows.",
            "If they are one, list both domains in {0}, or delete one of the rows.",
            Setting("email_domains"),
        ),
    )
    ID_ROUNDED = _action(
        "Rounded ID",
        "The ID {text} has been rounded by a spreadsheet, so it is not used.",
        "Type it again, in a cell formatted as text.",
    )
    LINK_OVERRULED = _action(
        "Matching",
        "Column {response} and the roster's {roster} pair up students whose names or addresses "
        "differ, so they were not used for matching.",
        Remedy(
            "If they are right, name both in the config, under columns and roster_columns.",
            "If they are right, name them in {0} and {1}, or in those for the email or username.",
            Setting("columns.id"),
            Setting("roster_columns.id"),
        ),
    )
    STATUS_UNCLEAR = _action(
        "Status",
        "Column {column} may say who is in the class. Those with {values:and quoted} are placed.",
        Remedy(
            "To leave some out, list their values in the config: "
            'exclude = {{ {header:quoted} = ["…"] }}. '
            "An empty list keeps everyone.",
            "To leave some out, {setting}, with their values for the dots. With no values, "
            "everyone is kept.",
        ),
    )
    SECTION_UNUSED = _action(
        "Sections",
        "Column {column} holds {values:and quoted}, but teams are formed across these.",
        Remedy(
            'If they are sections, set {setting.key} = "{setting.value}" in the config. If not, '
            "set it to false.",
            "If they are sections, {setting}. If not, {setting.as_none}.",
        ),
    )
    TIME_UNUSED = _action(
        "Times",
        "Column {column} holds dates, but it was not taken for the time of a response.",
        Remedy(
            'If it is that, set {setting.key} = "{setting.value}" in the config. If not, set it '
            "to false.",
            "If it is that, {setting}. If not, {setting.as_none}.",
        ),
    )
    SAME_NAME = _action(
        "Same name",
        "Another row has the same name, and this has no ID or email. They count as two.",
        "If they are one student, delete the older row.",
    )
    CORRECTED = _action(
        "Corrected",
        "Is taken to be the student who was {before}, as they have the same {evidence:and}. Their "
        "team, pin, rules and your cells are kept.",
        "Nothing to do, unless they are two students: then change their cells in Teams.",
        once=True,
    )
    LISTED_TWICE = _action(
        "Listed twice",
        "Also in row {row:row} of the roster, which is the row that counts.",
        "Delete one of the rows.",
    )
    NO_NAMES = _action(
        "No names",
        "No row has an ID, an email or a name, so students go by their row number.",
        Remedy(
            'Do not sort the rows. If there is such a column, set columns.name = "B".',
            "Do not sort the rows. If there is such a column, name it in {0}.",
            Setting("columns.name"),
        ),
    )
    NO_SECTION = _action(
        "No section",
        "Has no section, so is grouped with others who have none.",
        Remedy(
            "Fill in the section. If a roster has it, name its column with roster_columns.section.",
            "Fill in the section. If a roster has it, name its column in {0}.",
            Setting("roster_columns.section"),
        ),
    )
    ROSTER_UNUSED = _action(
        "Roster",
        "This tab is not used, so only students who answered are placed.",
        Remedy(
            'To use it, pick it beside Roster in the Settings tab, or put roster = "Roster" in '
            "the config, without a # before it.",
            "To use it, {0}.",
            Setting("roster", "Roster"),
        ),
    )

    # Rows and cells
    ROW_IS_A_SUMMARY = _routine(
        "Row left out",
        "This is a totals row, a heading or a remark, so it is not counted. It reads "
        "{text:quoted}.",
        "Nothing to do, unless it is a student: then give them an ID or email.",
    )
    ROW_IS_A_TEST_USER = _routine(
        "Row left out",
        "This is a test user, so it is not counted. It reads {text:quoted}.",
        _UNLESS_REAL,
    )
    ROW_IS_A_PREVIEW = _routine(
        "Row left out",
        "This is a preview or a test of the survey, so it is not counted. It reads {text:quoted}.",
        _UNLESS_REAL,
    )
    ROW_IS_UNFINISHED = _action(
        "Row left out",
        "This is a response that was never finished, so it is not counted. It reads {text:quoted}.",
        _UNLESS_REAL,
    )
    ROW_IS_NAMELESS = _action(
        "Row left out",
        "The row has answers but no ID, email or name, so it is not counted.",
        "If it is a student's, fill in who it is.",
    )
    UNREADABLE_ANSWER = _action(
        "Unreadable answer", f"{_UNREADABLE} {_PLACED_ANYWAY}", "Correct the cell."
    )
    UNREADABLE_RETAKE = _action(
        "Unreadable answer", f"{_UNREADABLE} {_EARLIER_COUNTS}", "Correct the cell."
    )
    REPLACED_DESPITE_TIME = _action(
        "Unreadable time",
        "They answered more than once, and a time cannot be read. Going by the order of the rows, "
        "the response in row {row:row} counts.",
        "If this one is the later, correct its time or delete the other.",
    )
    UNREADABLE_TIME = _action(
        "Unreadable time",
        "The time cannot be read, so the response counts as made since {since}.",
        "Correct the cell.",
    )
    PARTIAL_ANSWERS = _action(
        "Unfinished",
        "Did not finish {missing:and}, so the scores rest on the other answers alone.",
        "Ask the student to answer again.",
    )
    MARK_INFERRED = _action(
        "Numbers",
        "{written:quoted} is read as {number:g}, going by the other numbers, and so are any like "
        "it. That is in {column}.",
        "If that is wrong, write them without a mark for thousands, or with another decimal.",
    )
    MARK_UNCLEAR = _action(
        "Numbers",
        "{column} is {value:quoted}, whose mark could be for decimals or for thousands. It counts "
        "as average until corrected.",
        "Write it without a mark for thousands, or with more or fewer decimals.",
    )
    SCALE_FROM_ONE = _action(
        "Scale",
        "Every answer is one too high, as when a scale is exported from 1, so 1 was taken off.",
    )
    PICKS_UNCLEAR = _action(
        "Ticks",
        "It is not clear where each statement in the cell starts. It is read as ticking "
        "{codes:and}, and others like it are read in the same way.",
        Remedy(
            "To settle it, put the form's wording in a key file, and name that in the config: "
            'questionnaire = "my-key.toml"',
            "To settle it, put the form's wording in a key file, and name that in {0}.",
            Setting("questionnaire"),
        ),
    )
    PICKS_UNUSED = _action(
        "Ticks",
        "Ticked statements here and in other cells are not counted, as the scores come from "
        "{used}.",
        Remedy(
            "To count the ticks instead, set {setting.key} = {value} in the config. If they should "
            "not count, take the codes out of their headers.",
            "To count the ticks instead, {setting}. If they should not count, take the codes out "
            "of their headers.",
        ),
    )

    # Our tabs
    EXTRA_ROW = _action(
        "Extra row",
        "Has an extra row in Teams, which is kept but does not count.",
        "Add them to the class, or delete the row.",
    )
    SIZES_CHANGED = _action(
        "Sizes",
        "The sizes have changed, but the teams are kept as far as the new limits allow.",
        _TO_FORM_NEW_TEAMS,
        once=True,
    )
    PUT_BACK = _action(
        "Put back",
        "Was deleted from Teams or had their team cleared, and has been put back.",
        'To remove a student, take them off the roster or use the rule "leave out".',
        once=True,
    )
    RESTORED = _action(
        "Restored",
        "These teams were restored, so they are kept as if announced.",
        Remedy(
            "To regroup freely again, run once with --regroup.",
            "To regroup freely again, {0}.",
            REGROUP,
        ),
    )
    ANNOUNCED_EARLIER = _action(
        "Announced",
        Remedy(
            "These teams have been announced, so they are kept although announce is now "
            "{announce}. Nothing is sent to students before that day.",
            "These teams have been announced, so they are kept although {0} is now {announce}. "
            "Nothing is sent to students before that day.",
            Setting("announce"),
        ),
        _TO_FORM_NEW_TEAMS,
    )
    NO_OTHER_TEAMS = _action(
        "Same teams",
        "No other teams were found that meet the rules and sizes as well as these.",
        once=True,
    )
    SWAPS_SUGGESTED = _action(
        "Swaps",
        "The teams could be better balanced: {count:count swap} would narrow their typical gap "
        "by {share}.",
        'Choose yes or no for each in the tab "{tab}".',
    )
    SWAP_UNCLEAR = _action(
        "Not swapped",
        f"{_SWAP} were not swapped: Accept said {{text:quoted}}, which is neither yes nor no.",
        _ANSWER_AGAIN,
        once=True,
    )
    SWAP_NOT_OFFERED = _action(
        "Not swapped",
        "Accept said {text:quoted} in a row that is not one of the suggested swaps, as when a "
        "name is typed over or a column is sorted alone. It was cleared.",
        f"{_ANSWER_AGAIN} To make a swap of your own, change the Team cells in Teams.",
        once=True,
    )
    SWAP_STUDENT_MOVED = _action(
        "Not swapped",
        f"{_SWAP} were not swapped: one of them has since moved, left, been pinned or lost "
        "their answers.",
        _ANSWER_AGAIN,
        once=True,
    )
    SWAP_OUTDATED = _action(
        "Not swapped",
        f"{_SWAP} were not swapped: the teams, answers or rules have since changed, so that it "
        "would gain too little or do harm.",
        _ANSWER_AGAIN,
        once=True,
    )
    SWAP_SUPERSEDED = _action(
        "Not swapped",
        f"{_SWAP} were not swapped: the teams were regrouped or restored instead.",
        once=True,
    )
    ENTRY_CLEARED = _action(
        "Cleared",
        'Your entry "{text}" was cleared, as every run rewrites that tab.',
        "Changes keeps a copy. Keep notes on students in Teams, and what a team should know, "
        "such as its room, in Team info.",
        once=True,
    )
    STATE_REBUILT = _action(
        "State rebuilt",
        "The hidden state tab was missing or damaged, and has been rebuilt from Teams.",
        "Earlier runs cannot be restored.",
        once=True,
    )
    TABS_RECOVERED = _action(
        "Tabs put back",
        "Teamloom's tabs were gone, as when a new download is saved over the spreadsheet. They "
        "have been put back from its copy, with teams, pins, rules, your columns and the history.",
        "Type again anything that you changed in them after the last run.",
        once=True,
    )
    PIN_UNCLEAR = _action(
        "Pinned",
        "Pinned said {text:quoted}, which is neither yes nor no, so it was taken as yes.",
        "To let the student move, clear the cell.",
        once=True,
    )
    TAB_RENAMED = _action(
        "Tab name",
        '"{name}" was ours but was renamed, so it is now left alone.',
        Remedy(
            "To rename a tab that we keep up to date, use [course.tabs] in the config.",
            "Whoever runs Teamloom can rename a tab that we keep up to date, in the config.",
        ),
        once=True,
    )
    TAB_NAME_TAKEN = _action(
        "Tab name",
        'A tab of yours is named "{wanted}", so ours is "{name}".',
        Remedy(
            "To choose another name, set tabs.{kind}.",
            "Whoever runs Teamloom can choose another name, with tabs.{kind} in the config.",
        ),
    )
    INFO_TAB_IS_THEIRS = _action(
        "Team info",
        'This tab is yours, so it is not read, and ours is "{name}".',
        "Copy what students should see into ours, and give yours another name.",
    )
    INFO_TEAM_UNKNOWN = _action(
        "Team info",
        'There is no team "{name}", so this row reaches nobody.',
        "Correct the name or delete the row. A team is renamed in Teams, not here.",
    )
    INFO_NO_TEAM = _action(
        "Team info",
        "This row names no team, so it reaches nobody.",
        "Type its team in this cell, or delete the row.",
    )
    INFO_TEAM_TWICE = _action(
        "Team info",
        "{team} has more than one row. Only row {row:row} is used.",
        "Put everything in one row, and delete the other.",
    )
    INFO_NO_HEADER = _action(
        "Team info",
        "This column has no header, so students do not see it.",
        "Type a header in this cell. Keep private notes in a tab of your own.",
    )
    INFO_UNREADABLE = _action(
        "Team info",
        "The cell holds {shown}, so students do not see it.",
        "Correct it, or open the spreadsheet and save it to have it calculated.",
    )
    INFO_HEADER_PUT_BACK = _action(
        "Team info",
        'The header "Team" was missing, and has been put in this cell.',
        "Check that each row has the right team.",
        once=True,
    )
    INFO_SWAP_UNSURE = _action(
        "Team info",
        "This row was edited while teams swapped names. It said {before}, and now says {team}.",
        "If you had already given it the new name, change it back.",
        once=True,
    )
    INFO_PUT_BACK = _action(
        "Team info",
        "The tab was deleted, and has been put back with {count:count row} as plain text.",
        "To take something off the handouts, clear its cells.",
        once=True,
    )

    # Routine
    NO_RESPONSE = _routine("No answers", f"Has not answered. {_PLACED_ANYWAY}", "Send a reminder.")
    NO_RESPONSE_MATCHED = _routine(
        "No answers",
        f"Has not answered. {_PLACED_ANYWAY}",
        "First see whether the unmatched response in row {row:row} is theirs.",
    )
    BLANK_ANSWERS = _routine(
        "No answers", f"{_BLANK} {_PLACED_ANYWAY}", "Ask the student to answer."
    )
    BLANK_RETAKE = _routine("No answers", f"{_BLANK} {_EARLIER_COUNTS}", "Nothing to do.")
    PICKS_READ = _routine(
        "Ticks",
        "The answers are ticked statements. Each section's {points:g} points are shared equally "
        "among its ticks.",
        "Nothing to do.",
    )
    PICKS_REWORDED = _routine(
        "Ticks",
        "The wording of {statements:and} is not that of the key {key}, so the codes alone count.",
        "Nothing to do, if each statement still means what it does in the key.",
    )
    PICKS_FEW_OR_MANY = _routine(
        "Ticks",
        "Ticked {counts:and}, not two or three. The points are shared among those ticks.",
        "Nothing to do.",
    )
    INFO_TEAM_GONE = _routine(
        "Team info",
        "{team} no longer exists. Its row is kept, and reaches nobody.",
        "Give the row to another team, delete it, or leave it in case the team comes back.",
    )
    INFO_CHANGED_HANDS = _routine(
        "Team info",
        "{team} now has what {before} had.",
        "Nothing to do, if you meant that. A team is renamed in Teams, not here.",
        once=True,
    )
    INFO_HEADER_RENAMED = _routine(
        "Team info",
        'The column "{header}" is taken for the teams, as it holds their names.',
        'Call it "Team" again.',
    )
    INFO_IN_TEAMS = _routine(
        "Team info",
        "What you type under {headers:and quoted} follows the student, and is on no handout.",
        'If it is about the team and students should see it, put it in the tab "{tab}".',
    )
    SCORES_RESCALED = _routine(
        "Rescaled",
        "The scores total {total:g}, not {common:g}; rescaled to match.",
        _UNLESS_MISTYPED,
    )
    SECTIONS_RESCALED = _routine(
        "Rescaled", "Section {totals:and}, not {common:g}; rescaled to match.", _UNLESS_MISTYPED
    )
    SCORES_OFF_TOTAL = _routine(
        "Other total",
        "The scores total {total:g}, not {common:g}; used as it is.",
        _UNLESS_MISTYPED,
    )
    SECTIONS_OFF_TOTAL = _routine(
        "Other total", "Section {totals:and}, not {common:g}; used as it is.", _UNLESS_MISTYPED
    )
    REPLACED_BY_LATER = _routine(
        "Earlier response",
        "Replaced by the response in row {row:row}, which is the latest.",
        "Nothing to do.",
    )
    REPLACED_BY_LOWER = _routine(
        "Earlier response",
        "Replaced by the response in row {row:row}, which is the last, as there are no times to go "
        "by.",
        "Nothing to do.",
    )
    ABANDONED_RETAKE = _routine(
        "Earlier response",
        "This response was left unfinished, so the complete one in row {row:row} counts.",
        "Nothing to do.",
    )
    NOT_IN_THE_CLASS = _routine(
        "Not in the class",
        "Is left out, as {header:quoted} says {value:quoted}.",
        Remedy(
            "To decide for yourself who counts, name that column under only or exclude in the "
            "config.",
            "To decide for yourself who counts, name that column and its values in {0} or {1}.",
            Setting("only"),
            Setting("exclude"),
        ),
    )
    FILTERED_OUT = _routine(
        "Not in the class",
        "Is left out by the setting {setting}, as column {column} says {value:quoted}.",
    )
    COLUMN_INFERRED = _routine(
        "Columns",
        "Column {column} was taken for the {meaning}, as {evidence}.",
        Remedy(
            "If that is wrong, set {setting} in the config to the right column, or to false.",
            "If that is wrong, name the right column in {setting}. If there is no such column, "
            "{setting.as_none}.",
        ),
    )
    COLUMNS_UNUSED = _routine(
        "Columns",
        "No use was made of {columns:and}.",
        Remedy(
            "If one holds sections, or says who is in the class, name it in the config: section, "
            "only or exclude.",
            "If one holds sections, name it in {setting}. If one says who is in the class, name "
            "it and its values in {0} or {1}.",
            Setting("only"),
            Setting("exclude"),
        ),
    )
    LINK_INFERRED = _routine(
        "Matching",
        "Matched {count:count response} to the roster by column {response} and the roster's "
        "{roster}, {form}.",
    )
    LINK_BY_NAME = _routine(
        "Matching",
        "Responses were matched to the roster by name, as no IDs or emails match.",
        "An ID or email in both is safer.",
    )
    OLD_RESPONSES = _routine(
        "Old responses", "{count:count response} from before {since} not counted."
    )
    LEAVERS_RESPONSE = _routine(
        "Left",
        "Is no longer on the roster, so the response is not counted.",
        "Nothing to do, if they have left.",
    )
    HANDED_OUT = _routine(
        "Handed out",
        "These teams have been handed out, so they are kept as if announced.",
        _TO_FORM_NEW_TEAMS,
    )
    SETTINGS_REMEMBERED = _routine(
        "Settings",
        Remedy(
            "The last run's {settings:and} still held, as this run gave none.",
            "Nothing is given in {settings:and}, so what the last run used still held.",
        ),
        Remedy("To change that, give it again.", "To change that, give a value there."),
        once=True,
    )
    KEPT_THROUGH_UPGRADE = _routine(
        "Upgrade",
        "An earlier Teamloom formed these teams, so they were kept tonight even if the input had "
        "changed.",
        Remedy(
            "The next change regroups them as usual. To do so now, run with --regroup.",
            "The next change regroups them as usual. To do so now, {0}.",
            REGROUP,
        ),
        once=True,
    )

    # Handing over. These are shown by the command, not in Attention.
    IN_NO_TEAM_YET = _action("Hand-over", "{student.label} is in no team yet.")
    ABOUT_TO_LEAVE = _action(
        "Hand-over", "{student.label} is in {team}, but the next run will remove them."
    )
    DRAFT_HANDED_OUT = _action(
        "Hand-over",
        "These teams are a draft: until {announce}, any change in the class regroups them.",
        Remedy(
            "To keep them, set announce to today and run.",
            "To keep them, put today's date in {0}.",
            Setting("announce"),
        ),
    )
    EMAILS_WITHHELD = _action(
        "Hand-over",
        "Students are shown no email addresses in {count:count team}, since a missing one would "
        "tell who did not answer.",
        "Add everyone's email to the roster.",
    )
    NAMES_MISSING = _action(
        "Hand-over",
        "Handouts and the students' copy have no name for {count:count student} without answers, "
        "so their team-mates can tell who did not answer.",
        "Add everyone's name to the roster.",
    )
    NO_EMAIL = _action("Export", "{student.label} ({team}) has no email to write to.")
    FORMER_HANDOUT = _action(
        "Export",
        "The file ending in {ending} is for none of the present teams. It was kept, since it is "
        "not as Teamloom wrote it.",
        "Do not hand it out.",
    )
    NO_IDENTIFIER = _action(
        "Export", "{student.label} ({team}) has no {column}, and is not in the file."
    )
    BAD_IDENTIFIER = _action(
        "Export",
        "{student.label} ({team}) has an unusable or shared {column}, and is not in the file.",
    )
    NO_USERNAMES = _action(
        "Export",
        "There is no Username column, so each student's {column} stands in for it.",
        "If the LMS has other usernames, name their column in export.identifier.",
    )
    SHORT_NAME_ASSUMED = _action(
        "Export", "The short name is taken to be {name} (export.moodle_course)."
    )
    GROUP_CODES_ASSUMED = _action(
        "Export",
        "Brightspace's codes for {teams:and} are taken to be like {code}.",
        "If its groups have others, list them in export.group_codes.",
    )
    FOLLOWS_EARLIER_FILE = _action(
        "Export", "This file follows on from the one it replaces.", "Check that it was imported."
    )
    NOT_IN_LMS = _action(
        "Push", "{student.label} ({team}) matches no single student in {lms} by ID or email."
    )
    IN_ANOTHERS_GROUP = _action(
        "Push", "{student.label} ({team}) is in {group}, which is not Teamloom's to change."
    )
    COPY_UPDATED = _routine("Hand-over", "Updated the students' copy, {location}.")
    GROUPS_UPDATED = _routine(
        "Hand-over",
        "Updated {count:count group} in {lms}. If {muted:and} had group messaging, it is now off.",
    )
    TOKEN_CANNOT_SEE = _action(
        "Push",
        "The token sees no student's {fields}. It sees only the name of {students}.",
        Remedy(
            '{remedy} With roster = "lms", a push needs none of these.',
            "{remedy} A push needs none of these if you {0}.",
            Setting("roster", "lms"),
        ),
    )
    GROUPS_TO_ADOPT = _action(
        "Push",
        "{lms} has groups named {groups:and quoted} that Teamloom did not make. If it adopts them, "
        "they keep their work, and their names and students follow the teams.",
        Remedy(
            "If they came from an import file, use teamloom push --adopt. If not, rename them.",
            "If they came from an import file, {0}. If not, rename them.",
            ADOPT,
        ),
    )
    GROUPS_TAKEN_OVER = _action(
        "Push",
        "Other teams would take over the groups {groups:and quoted}, as after a regrouping. Any "
        "work that was submitted stays with the group, and so passes to its new members.",
        Remedy(
            "If that is right, use teamloom push --confirm-moves. To keep the old groups as they "
            "are, choose another lms.group_set.",
            "If that is right, {0}. To keep the old groups as they are, change {1}.",
            CONFIRM_MOVES,
            Setting("lms.group_set"),
        ),
    )
    MOVES_TOUCH_WORK = _action(
        "Push",
        "{students:and} would join or leave a group that has submitted work.",
        Remedy(
            "If that is right, use teamloom push --confirm-moves.",
            "If that is right, {0}.",
            CONFIRM_MOVES,
        ),
    )
    MESSAGING_ENDS = _action(
        "Push",
        "Moodle switches group messaging off when a group is renamed or marked.",
        "If {groups:or} has it, switch it on again afterwards.",
    )
    MATCH_ON_EMAIL = _action(
        "Export",
        "The file knows students by email.",
        'In Upload users, set "Match on email address" to Yes, or every row fails.',
    )
    UPLOAD_ENROLS = _action(
        "Export",
        "Upload users gives each student a manual enrolment, so they stay in the course if the "
        "registrar drops them. It also resets the dates of those who have one.",
        "teamloom push does neither.",
    )
    NAME_LIKE_A_TAG = _action(
        "Export",
        "Moodle shows {teams:and quoted} cut short, as it takes the < for the start of a tag.",
        "Rename the team in Teams, or put a space after the <.",
    )
    GROUP_CODE_KEPT = _action(
        "Export",
        "{team} keeps the code {code} from before it was renamed, and does not get {written}.",
        "In export.group_codes, a name means the team that had it first.",
    )
    GROUP_CODE_CHANGED = _action(
        "Export",
        "{team} had the code {before} in the last file, and now has {code}. Its students would "
        "change groups, and leave their submitted work behind.",
        "If that is not meant, correct export.group_codes and export again.",
    )

    # Reading from the LMS. These are shown in Attention.
    NOT_STARTED = _routine(
        "Not started",
        "Their enrolment in Moodle is not active, and they have never opened the course. They "
        "are taken to be starting later, since Moodle shows a suspension in the same way.",
        "If they have dropped, unenrol them, or leave them out in Team rules.",
    )
    ROLE_NOT_COUNTED = _routine(
        "Roles",
        "The Moodle role {role:quoted} is not taken for a student's. That leaves out {people:and}.",
        Remedy(
            "If they are students, list every student role in lms.student_roles.",
            "If they are students, list every student role in {0}.",
            Setting("lms.student_roles"),
        ),
    )
    ANSWERS_OF_OTHERS = _routine(
        "Not students",
        "The answers of {people:and} are not counted: Moodle does not list them as students now.",
    )
    ANSWERS_ANONYMOUS = _action(
        "Anonymous",
        "This holds {count:count response} given anonymously, which cannot be counted.",
        "Ask those who have no answers to answer again.",
    )


class Digest(NamedTuple):
    """The one line that stands for many routine findings of a topic."""

    what: str
    advice: str = "Nothing to do."


DIGESTS = {
    Code.NO_RESPONSE.value.topic: Digest(
        "{count} students have no answers that count.", "Send a reminder."
    ),
    Code.SCORES_RESCALED.value.topic: Digest(
        "{count} responses did not add up to the usual total, and were rescaled.", _UNLESS_MISTYPED
    ),
    Code.SCORES_OFF_TOTAL.value.topic: Digest(
        "{count} responses did not add up to the usual total, and were used as they are.",
        _UNLESS_MISTYPED,
    ),
    Code.REPLACED_BY_LATER.value.topic: Digest(
        "{count} responses do not count, as the same student gave a later or fuller one."
    ),
    Code.ROW_IS_A_SUMMARY.value.topic: Digest(
        "{count} rows are totals, headings or tests, and are not counted.", _UNLESS_REAL
    ),
    Code.NOT_IN_THE_CLASS.value.topic: Digest(
        "{count} people are left out by their status or role.", "Check the list below."
    ),
    Code.NOT_STARTED.value.topic: Digest(
        "{count} students are taken to be starting later.", "Check below that none has dropped."
    ),
    Code.WISH_ACROSS_SECTIONS.value.topic: Digest(
        "{count} wishes are for a friend in another section, which is impossible."
    ),
    Code.WISH_FOR_LEAVER.value.topic: Digest("{count} wishes name students who have left."),
    Code.WISH_BY_PART_OF_NAME.value.topic: Digest(
        "{count} wishes give only a part of a name, which fits one student.", "Check them below."
    ),
    Code.LEAVERS_RESPONSE.value.topic: Digest("{count} responses are from students who have left."),
}
