import ast
from string import Formatter

from seirqc.language.refusals import TEXTS
from tests.cases import ROOT


def test_every_refusal_has_a_sentence_and_gives_it_the_figures_that_it_needs():
    calls = [
        node
        for path in (ROOT / "seirqc").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "refusal"
    ]
    given = {(call.args[0].value, frozenset(each.arg for each in call.keywords) - {"kind"}) for call in calls}
    needed = {(code, frozenset(part[1] for part in Formatter().parse(text)) - {None}) for code, text in TEXTS.items()}
    assert given == needed
