"""One rule for doubtful labels in every format, the markers that tools draw, and what is refused by name."""

import io
import json
import zipfile

import pytest

from refimpl import InputError
from refimpl.formats import Options
from refimpl.sources import parse
from tests.formats.habits import SHELL


def read(text, **options):
    warnings = []
    data = text if isinstance(text, bytes) else text.encode()
    N = parse(data, "-", Options(warn=warnings.append, **options)).nfa
    return N, [warning.text(SHELL) for warning in warnings]


def short_words(N):
    return {w for w in ["", *N.Sigma] if N.accepts([w] if w else [])}


ONE_MOVE = {
    "dot": lambda a: f'digraph {{ i [shape=point]; q [shape=doublecircle]; i -> p; p -> q [label="{a}"] }}',
    "json": lambda a: json.dumps({"transitions": [["p", a, "q"]], "start": "p", "accept": ["q"]}),
    "mata": lambda a: f"@NFA-explicit\n%Initial p\n%Final q\np {a} q",
    "att": lambda a: f"0 1 {a}\n1",
    "table": lambda a: f"δ\t{a}\n->p\tq\n*q\t-",
}


@pytest.mark.parametrize("format", ONE_MOVE)
@pytest.mark.parametrize(("label", "meant"), [("a-c", {"a", "b", "c"}), ("a|b", {"a", "b"}), ("e", {""})])
def test_a_doubtful_label(format, label, meant):
    text = ONE_MOVE[format](label)
    N, [warning] = read(text)
    assert short_words(N) == {label} and "--loose-labels" in warning
    N, warnings = read(text, loose_labels=True)
    assert short_words(N) == meant and not warnings
    N, warnings = read(text, literal_labels=True)
    assert short_words(N) == {label} and not warnings


@pytest.mark.parametrize(("label", "kind"), [("a,Z->AZ", "pushdown"), ("a:x", "transducer"), ("0/1,R", "Turing")])
def test_other_machines_are_named(label, kind):
    assert kind in read(ONE_MOVE["dot"](label))[1][0]


@pytest.mark.parametrize(
    "text",
    [
        'digraph { m [shape=None, label=""]; y [peripheries=2]; m -> x; x -> y [label=a] }',
        'digraph { ENTRY [shape=point]; y [shape=doublecircle]; ENTRY -> x [label="IN"]; x -> y [label=a] }',
        'digraph FST { 0 [shape=circle, style=bold]; 1 [shape=doublecircle, style=solid]; 0 -> 1 [label="a:a"] }',
        "digraph { m [shape=point]; m -> x; y [shape=doublecircle]; y -> x [label=a, dir=back] }",
        'digraph { m [shape=point]; m -> x;\n  # a " comment }\ny [shape=doublecircle]; x -> y [label=a] }',
        '{"transitions": {"x": {"a": ["y"]}}, "start_state": "x", "accept_states": ["y"]}',
        '{"transitions": [["x", "a", "y"]], "initial": "x", "finals": ["y"]}',
        "@NFA-explicit\n%Initial q0\n%Final q2\nq0 4294967295 q1\nq1 a q2",
        "0\t1\ta\ta\t0.000000\n1\t0.000000\n",
        "| | a |\n|-|-|\n| $\\to x$ | $y$ |\n| $*y$ | $\\emptyset$ |",
        "δ a\n->(x,1) (y,2)\n*(y,2) none",
    ],
)
def test_each_of_these_accepts_just_a(text):
    N, warnings = read(text)
    assert short_words(N) == {"a"} and not warnings


def archive(member):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        file.writestr(member, "")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (r"\begin{tikzpicture}\node[state,initial] (p) {$p$};\end{tikzpicture}", "TikZ"),
        (archive("xl/workbook.xml"), "workbook"),
        (archive("word/document.xml"), "Word"),
        (archive("answer.txt"), "zip"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n", "image"),
        ("I could not finish this one.\nSorry about that.", "no machine or expression"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_by_name(data, name):
    with pytest.raises(InputError, match=name):
        read(data)
