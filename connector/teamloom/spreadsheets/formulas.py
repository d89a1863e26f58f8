"""The admin's formulas, when the row that holds one moves."""

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError


def moved_formula(formula: str, origin: str, destination: str) -> str:
    """Shift relative references as sorting the tab would; leave alone what cannot shift."""
    if origin == destination:
        return formula
    try:
        return str(Translator(formula, origin).translate_formula(destination))
    except (TokenizerError, TranslatorError):
        return formula
