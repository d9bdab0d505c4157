"""No sentence reaches a user as bare text, which could not be translated."""

import ast
import re

import pytest
from support import ROOT

# For each function, the arguments that are shown to a user, by position and by name.
SHOWN = {
    "InputError": (0, 1, "problem", "remedy", "place"),
    "MissingPartError": (0,),
    "enforce": (2, 3, "what", "remedy"),
    "located": (1, "place"),
    "finite": (0, "place"),
    "within": (0,),
    "say": (0,),
    "note": (0,),
    "progress": (0,),
    "UsageError": (0, "message"),
    "BadParameter": (0, "message"),
    "ClickException": (0, "message"),
    "fail": (0,),
    "terminal.table": (0,),
}
_PLACES = ("place", "located", "finite", "within")


def literals(node, scope):
    """The bare text that an expression can give. A name stands for whatever its function assigns to it."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "0" for part in node.values)
    elif isinstance(node, ast.Name):
        for each in scope.get(node.id, ()):
            yield from literals(each, scope | {node.id: []})
    elif isinstance(node, ast.IfExp):
        yield from (text for each in (node.body, node.orelse) for text in literals(each, scope))
    elif isinstance(node, ast.BinOp | ast.BoolOp | ast.List | ast.Tuple):
        yield from (text for each in ast.iter_child_nodes(node) for text in literals(each, scope))
    elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(
        (".format", ".join", "joined", "str")
    ):
        parts = [*node.args, *([node.func.value] if isinstance(node.func, ast.Attribute) else [])]
        yield from (text for each in parts for text in literals(each, scope))


def assigned(statements):
    scope = {}
    for node in statements:
        for target in node.targets if isinstance(node, ast.Assign) else ():
            pairs = [(target, node.value)]
            if isinstance(target, ast.Tuple) and isinstance(node.value, ast.Tuple):
                pairs = zip(target.elts, node.value.elts, strict=False)
            for name, value in pairs:
                scope.setdefault(ast.unparse(name), []).append(value)
    return scope


def bare_sentences(source):
    """Each line with its text. A place may be a key, such as round.days, so there it takes a space."""
    tree, found = ast.parse(source), set()
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        scope = assigned(tree.body) | assigned(ast.walk(function))
        for call in (node for node in ast.walk(function) if isinstance(node, ast.Call)):
            name = ast.unparse(call.func)
            name = name if name in SHOWN else name.rpartition(".")[2]
            given = dict(enumerate(call.args)) | {each.arg: each.value for each in call.keywords}
            for key in given.keys() & set(SHOWN.get(name, ())):
                words = r"[a-z]{2} | [a-z]{2}" if {key, name} & set(_PLACES) else r"[a-z]{3}"
                found |= {
                    (call.lineno, text) for text in literals(given[key], scope) if re.search(words, text)
                }
    return sorted(found)


def test_no_error_or_terminal_line_is_bare_text():
    found = [
        f"{path.relative_to(ROOT)}:{line}: {text}"
        for path in sorted((ROOT / "src").rglob("*.py"))
        for line, text in bare_sentences(path.read_text("utf-8"))
    ]
    assert not found, "Wrap these in msg():\n" + "\n".join(found)


@pytest.mark.parametrize(
    ("statement", "is_bare"),
    [
        ("raise InputError('it is wrong', msg('Mend it.'))", True),
        ("remedy = f'Give {x}.' if x else msg('Mend it.'); raise InputError(msg('wrong'), remedy)", True),
        ("raise InputError(problem, remedy, place=f'line {n}')", True),
        ("limits.enforce(1, 2, 'rows', msg('Split it.'))", True),
        ("terminal.note(joined(': ', name, 'written'))", True),
        ("terminal.table([msg('Kind'), 'Name'], rows)", True),
        ("raise click.UsageError('Give a file.')", True),
        ("raise InputError(msg('it is wrong'), msg('Mend it.'), place=f'diet[{n}].from_day')", False),
        ("terminal.say(f'{name}: {value}')", False),
    ],
)
def test_bare_text_is_told_from_messages_and_keys(statement, is_bare):
    assert bool(bare_sentences(f"def function():\n    {statement}")) == is_bare
