"""Two students and their answers, to be laid out as each tool would."""

ITEMS = [(section, code) for section in "ABCDEFG" for code in "12345678"]
OLD, NEW, OTHER = ([10 * (code == chosen) for _, code in ITEMS] for chosen in "312")
NEW_SCORES, OTHER_SCORES = (0, 10, 10, 0, 30, 0, 10, 10), (0, 10, 0, 10, 0, 10, 10, 30)
ONE, TWO = "one@example.edu", "two@example.edu"


def items(spelling):
    return [spelling.format(s=s, c=c, n=n) for n, (s, c) in enumerate(ITEMS, 1)]


def seen(cohort, *fields):
    return [(*(getattr(s.identity, field) for field in fields), s.scores) for s in cohort.students]


def expect(first, second):
    return [(*first, NEW_SCORES), (*second, OTHER_SCORES)]
