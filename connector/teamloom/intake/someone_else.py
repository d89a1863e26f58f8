"""Finding the columns that are about a classmate or an adviser, not the row's own student."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from teamloom.intake import vocabulary
from teamloom.intake.contents import FEWEST_TO_JUDGE, Contents
from teamloom.intake.likeness import address_fits
from teamloom.intake.vocabulary import IDENTITY, PHRASE_TIER
from teamloom.support import cells

# An adviser's address is far less varied than the students' own names.
_LEAST_SHARE_AS_VARIED = 0.7
_CLEARLY_MORE_VARIED = 1.1
_ROWS_COMPARED = 30


class _Merit(NamedTuple):
    """How good a column's claim is to be the student's own, before its cells are compared."""

    is_plainly_headed: bool
    tells_most_rows_apart: bool
    is_asked_for: bool


def about_others(columns: Sequence[Contents]) -> set[Contents]:
    """Go by the headers, then by repeats, then by names beside addresses, then by like columns.

    Only columns that are still in the running are evidence against others.
    """
    others = {
        one
        for one in columns
        if vocabulary.is_about_someone_else(one.column.title) and not _is_plainly_headed(one)
    }
    for shows_it in (_repeats_too_often, _spells_other_rows, _repeats_other_rows):
        witnesses = [
            one for one in columns if could_identify(one) and one.filled and one not in others
        ]
        others |= {one for one in columns if _is_in_doubt(one) and shows_it(one, witnesses)}
    return others


def could_identify(one: Contents) -> bool:
    """Whether a column's header or cells suggest that it says who somebody is."""
    if one.column.fields.keys() & set(IDENTITY):
        return True
    return one.is_mostly_distinct and (one.has_addresses or one.has_codes or has_whole_names(one))


def has_whole_names(one: Contents) -> bool:
    """As opposed to first or last names alone."""
    is_headed_so = one.column.fields.get("name") == 0
    return is_headed_so or (one.has_names and one.mostly(lambda text: " " in text))


def spells(address: Contents, name: Contents) -> bool:
    """Whether the addresses of most rows hold a part of the name beside them."""
    pairs = [pair for pair in zip(address.texts, name.texts, strict=True) if all(pair)]
    is_varied = len(name.counts) > 1 or len(pairs) == 1
    return is_varied and sum(address_fits(*pair) for pair in pairs) > len(pairs) / 2


def are_the_same(one: str, other: str) -> bool:
    """Whether two cells differ at most in case, accents and punctuation."""
    return cells.words(one) == cells.words(other)


def _is_plainly_headed(one: Contents) -> bool:
    """A header that is just the name of a field, under no heading about someone else."""
    tiers = [tier for field, tier in one.column.fields.items() if field in IDENTITY]
    is_exact = min(tiers, default=PHRASE_TIER) < PHRASE_TIER
    return is_exact and not vocabulary.is_about_someone_else(one.column.heading)


def _is_in_doubt(one: Contents) -> bool:
    is_about_people = could_identify(one) or one.has_addresses or one.has_names
    return is_about_people and len(one.texts) >= FEWEST_TO_JUDGE and not _is_plainly_headed(one)


def _repeats_too_often(one: Contents, witnesses: Sequence[Contents]) -> bool:
    """A first or last name repeats by nature, but an identifier does not."""
    if not (one.has_addresses or one.column.fields.keys() & {"id", "email"}):
        return False
    for other in witnesses:
        beside = {text for own, text in zip(one.texts, other.texts, strict=True) if own and text}
        if len(beside) >= 3 and len(one.counts) < _LEAST_SHARE_AS_VARIED * len(beside):
            return True
    return False


def _spells_other_rows(one: Contents, witnesses: Sequence[Contents]) -> bool:
    """An address that goes with the name in another row, or a name with another row's address."""
    addresses = [other for other in witnesses if other.has_addresses]
    names = [other for other in witnesses if other.has_names]
    if one.has_addresses:
        return _is_another_rows_address(one, names, addresses)
    return one.has_names and _is_another_rows_name(one, addresses)


def _is_another_rows_address(
    one: Contents, names: Sequence[Contents], addresses: Sequence[Contents]
) -> bool:
    elsewhere = [name for name in names if _points_elsewhere(one, name, address_fits)]
    credible = [n for n in elsewhere if _outranks(n, one) or any(spells(a, n) for a in addresses)]
    return _prevails(credible, [name for name in names if spells(one, name)])


def _is_another_rows_name(one: Contents, addresses: Sequence[Contents]) -> bool:
    elsewhere = [address for address in addresses if _points_elsewhere(one, address, _name_fits)]
    credible = [address for address in elsewhere if not _outranks(one, address)]
    return _prevails(credible, [address for address in addresses if spells(address, one)])


def _prevails(accusers: Sequence[Contents], allies: Sequence[Contents]) -> bool:
    return any(all(_outranks(accuser, ally) for ally in allies) for accuser in accusers)


def _repeats_other_rows(one: Contents, witnesses: Sequence[Contents]) -> bool:
    """A column that holds what a better one has in other rows."""
    better = (other for other in witnesses if _outranks(other, one))
    return any(_points_elsewhere(one, other, are_the_same) for other in better)


def _outranks(one: Contents, other: Contents) -> bool:
    if _merit(one) != _merit(other):
        return _merit(one) > _merit(other)
    return len(one.counts) > len(other.counts) * _CLEARLY_MORE_VARIED


def _merit(one: Contents) -> _Merit:
    is_asked_for = bool(one.column.fields.keys() & set(IDENTITY))
    return _Merit(_is_plainly_headed(one), len(one.counts) > len(one.texts) / 2, is_asked_for)


def _points_elsewhere(one: Contents, other: Contents, fit: Callable[[str, str], bool]) -> bool:
    """Whether a column's cells fit the other's in different rows, but not in their own."""
    rows = zip(one.texts, other.texts, strict=True)
    pairs = [(own, text) for own, text in rows if own][:_ROWS_COMPARED]
    strangers = [own for own, text in pairs if text and not fit(own, text)]
    if len(strangers) <= len(pairs) / 2:
        return False
    return sum(any(fit(own, text) for text in other.filled) for own in strangers) > len(pairs) / 3


def _name_fits(name: str, address: str) -> bool:
    return address_fits(address, name)
