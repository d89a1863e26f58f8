"""Reading a rank, such as 2, "2nd" or "Second choice", from a cell or a header."""

import re

from teamloom.support import cells

_ORDINALS = (
    "first top best primeira primera premier erste eerste",
    "second segunda deuxieme zweite tweede",
    "third terceira tercera troisieme dritte derde",
    "fourth quarta cuarta quatrieme vierte vierde",
    "fifth quinta cinquieme funfte vijfde",
    *("sixth", "seventh", "eighth", "ninth", "tenth"),
)
_RANK_OF_WORD = {word: n for n, words in enumerate(_ORDINALS, 1) for word in words.split()}
_CHOICE = "choice|preference|priority|rank|opcao|escolha|opcion|choix|voeu|wahl|wunsch|keuze"
_NUMBER = rf"\d{{1,3}}(?:st|nd|rd|th|er|re|eme|ste|de|[aoe])?|{'|'.join(_RANK_OF_WORD)}"
_WITH_A_WORD = re.compile(rf"\b(?:({_NUMBER}) (?:{_CHOICE})|(?:{_CHOICE}) ?({_NUMBER}))\b")
# A scale's ends are often explained, as in "1 (most wanted)".
_ALONE = re.compile(rf"({_NUMBER})(?: \D+)?")
_LAST_WORD = re.compile(rf"\b({_NUMBER})$")
_ONE_AS_THE_WORST = re.compile(
    r"1 (?:\w+ )?(?:least|worst|lowest|menos|pior|peor|moins|pire|wenigsten|minst)\b"
)


def in_cell(written: str) -> int | None:
    """The rank that a cell gives, if that is what it holds."""
    if cells.is_number(written):
        number = cells.number(written) or 0
        return int(number) if number >= 1 and not number % 1 else None
    words = cells.words(written)
    return _rank(_ALONE.fullmatch(words) or _WITH_A_WORD.fullmatch(words))


def calls_one_the_worst(written: str) -> bool:
    """Whether a cell shows that its scale runs the other way, as "1 (least wanted)" does."""
    return bool(_ONE_AS_THE_WORST.match(cells.words(written)))


def spelt_out_in(header: str) -> int | None:
    """The rank in a header that speaks of a choice. The last counts, as a grid's row is last."""
    matches = list(_WITH_A_WORD.finditer(cells.words(header)))
    return _rank(matches[-1] if matches else None)


def ending(header: str) -> int | None:
    """The number or ordinal with which a header ends."""
    return _rank(_LAST_WORD.search(cells.words(header)))


def _rank(match: re.Match[str] | None) -> int | None:
    if match is None:
        return None
    word = next(filter(None, match.groups()))
    return _RANK_OF_WORD.get(word) or int(re.sub(r"\D", "", word)) or None
