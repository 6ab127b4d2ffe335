"""Files as people and other tools write them."""

import itertools
import json

import pytest

from refimpl import EPSILON, NFA, InputError
from refimpl.formats import Options
from refimpl.sources import parse
from tests.formats.habits import SHELL


def read(text, name="-", **options):
    return parse(text.encode(), name, Options(**options)).nfa


def language(N, length=3):
    words = (w for n in range(length + 1) for w in itertools.product(sorted(N.Sigma), repeat=n))
    return {"".join(w) for w in words if N.accepts(w)}


def jff(*labels, kind="fa", states='<state id="7" name="p"><initial/></state><state id="3" name="p"><final/></state>'):
    edges = "".join(f"<transition><from>7</from><to>3</to><read>{label}</read></transition>" for label in labels)
    return f"<structure><type>{kind}</type>&#13;<automaton>{states}{edges}</automaton></structure>"


ONE_NFA = NFA.from_edges([("p", "a", "p"), ("p", "a", "q"), ("p", EPSILON, "r"), ("q", "b", "r")], "p", ["r"])


@pytest.mark.parametrize(
    "text",
    [
        ',a,b,ε\n->p,"p,q",,r\nq,,r,\n*r,,,',
        "STATE,a,b,EPS\n→p,{p,q},-,{r}\nq,∅,{r},Ø\n*r,{},{},{}",
        "Homework 3, problem 2\n\nstate;a;b;λ\n>p;p,q;;r\n;;;\nq;;r\n@r",
        "My NFA,,,\nQ,a,b,&\nq,,r,\n->p,p q,,r\nr*,,,",
        ",,a,b,ε\n->,p,[p;q],φ,r\n,q,,r,\n*,r,,,",
        'sep=;\n"δ";"a";"b";"ε"\n"->p";"p,q";"";"r"\n"q";"";"r";""\n"*r";"";"";""',
        "\ta\tb\tε\n->p\t{p, q}\t\tr\nq\t\tr\t\n*r",
        "# Title\n\n| **State** | a | b | ε |\n|:--|---|---|---|\n| → p | `{p,q}` | | r |\n| q | | r | |\n| \\*r | | | |",
        "|   | a | b | ε |\n|-|-|-|-|\n|->p|p, q|-|r|\n|q|-|r|-|\n|*r|-|-|-|",
        "Q    | a     | b | ε\n-----+-------+---+--\n-> p | {p,q} | - | r\n   q | -     | r | -\n * r | -     | - | -",
        "State table\n\n       a       b    ε\n-> p   {p, q}  -    r\n   q   -       r    -\n * r   -       -    -",
        "The table of N\nQ      a       b    ε\n * r\n   q           r\n-> p   p, q         r",
        "a b ε\n->p p,q - r\nq - r -\n*r - - -",
        "┌────┬─────┬───┬───┐\n│ δ  │ a   │ b │ ε │\n├────┼─────┼───┼───┤\n│ →p │ p,q │   │ r │\n│ q  │     │ r │   │\n│ *r │ │ │ │",
        '{"transitions": [["p","a","p"],["p","a","q"],["p",null,"r"],["q","b","r"]], "starts": ["p"], "accept": ["r"]}',
        '{"states": ["p","q","r"], "input_symbols": ["a","b"], "initial_state": "p", "final_states": ["r"],'
        ' "transitions": {"p": {"a": ["p","q"], "": ["r"]}, "q": {"b": "r"}}}',
        'digraph { node [shape=doublecircle]; r; node [shape=circle]; ""[shape=none]; ""->p; p->{p q}[label=a];'
        ' p->r[label="&epsilon;"]; q->r[label=b] }',
        "// x\ndigraph G { __start0->0; 0[label=p]; 1[label=<<b>q</b>>]; 2[label=r, peripheries=2]; 0->0[label=a];"
        ' 0->1[label=a]; 0->2[label="<eps>"]; 1->2[label=b]; 2->1[style=invis] }',
        '# x\n@NFA-explicit\n%Epsilon e\n%Initial p\n%Final !p & \\\n !q\np a p\np a "q" # y\np e r\nq b r',
        "@NFA\n%Alphabet a\n%Alphabet b\n%States p q r\n%Initial p\n%Final r\np a p\np a q\np () r\nq b r",
    ],
)
def test_one_nfa_in_many_hands(text):
    assert read(text) == ONE_NFA


@pytest.mark.parametrize(
    "text", [",a\n->{p},{p,q}\n*{q, p},{p,q}", 'δ,a\n->{p},"p,q"\n"*p,q","p,q"', "   a\n→[p]  [p,q]\n*[p,q]  [q,p]"]
)
def test_rows_named_by_subsets_are_a_dfa(text):
    p, pq = frozenset("p"), frozenset("pq")
    assert read(text) == NFA.from_edges([(p, "a", pq), (pq, "a", pq)], p, [pq])


def test_digits_as_both_states_and_symbols():
    N = NFA.from_edges([("0", "0", "1"), ("0", "1", "0"), ("1", "0", "0"), ("1", "1", "1")], "1", ["0"])
    for text in "Q,0,1\n*0,1,0\n->1,0,1", "Q    0  1\n*0   1  0\n->1  0  1", "     0  1\n*0   1  0\n->1  0  1":
        assert read(text) == N


def test_json_states():
    N = read('{"transitions": [[[2, 1, 1], "a", 1], [[1, 2], "b", "1"]], "start": [1, 2], "accept": [1, []]}')
    assert {frozenset({1, 2}), 1, "1", frozenset()} == N.Q and language(N) == {"a"}
    assert read('{"transitions": {"0": {"a": 1}}, "start": 0, "accept": [1]}').edges() == [(0, "a", 1)]


def test_several_starts_get_a_fresh_one():
    N = read('{"transitions": [["start","a","x"]], "initial_states": ["start","x"], "accepting_states": ["x"]}')
    assert N.delta[N.q0, EPSILON] == {"start", "x"} and len(N.Q) == 3


@pytest.mark.parametrize(
    ("label", "strict", "loose", "warns"),
    [("", {""}, {""}, False), ("ab", {"ab"}, {"ab"}, False), ("[a-c]", set("abc"), set("abc"), False),
     ("[", {"["}, {"["}, False), (",", {","}, {","}, False), ("0,1", {"0,1"}, {"0", "1"}, True),
     ("0-2", {"0-2"}, set("012"), True), ("λ", {"λ"}, {""}, True), ("a ", {"a "}, {"a"}, True),
     ("a,ε", {"a,ε"}, {"a", ""}, True), ("a*", {"a*"}, {"a*"}, True), ("x[a-b]y", set("ab"), set("ab"), True)],
)  # fmt: skip
def test_jflap_labels(label, strict, loose, warns):
    warnings = []
    assert language(read(jff(label), warn=warnings.append)) == strict
    assert [f'"{label}" on p → p_3' in warning.text(SHELL) for warning in warnings] == [True] * warns
    assert language(read(jff(label), loose_labels=True)) == loose


def test_jflap_4_has_no_wrapper_and_no_names():
    text = '<structure><type>fa</type><state id="0"><initial/><final/></state><transition><from>0</from><to>0</to></transition></structure>'
    assert read(text).edges() == [("q0", EPSILON, "q0")]


def test_jflap_8_splits_at_spaces_then_symbols_then_characters():
    s, t = "<name>s</name><id>0</id>", "<name>t</name><id>1</id>"
    N = read(f"""<structure type="editor_panel"><structure type="fsa">
        <structure type="transition_set"><fsa_trans><input>if xif</input><from>{s}</from><to>{t}</to></fsa_trans></structure>
        <structure type="final_states"><state>{t}</state></structure><structure type="start_state"><state>{s}</state></structure>
        <structure type="state_set"><state>{s}</state><state>{t}</state></structure>
        <structure type="input_alph"><symbol>if</symbol></structure></structure><state>0</state></structure>""")
    assert N.Sigma == {"if", "x"} and N.accepts(["if", "x", "if"])


def test_dot_labels_and_start():
    text = 'digraph { a -> b [label="x, y"]; a -> b [label=","]; a -> b [label="go"]; b [shape=doublecircle] }'
    assert language(read(text, start="a")) == {"x", "y", ",", "go"}


def test_mata_symbols_are_strings():
    assert language(read("@NFA-explicit\n%Initial p\n%Final \\true\np 01 q\nq 1 r")) == {"", "01", "011"}


def machine(**changes):
    parts = {"states": ["p"], "alphabet": ["a"], "transitions": [["p", "a", "p"]], "start": "p", "accept": []} | changes
    return json.dumps({key: value for key, value in parts.items() if value is not None})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \n", "empty"),
        ("hello", "no machine or expression is found"),
        ('{"a":\n}', "line 2, column 1: not JSON"),
        ('{"start": "p", "start": "q"}', 'the top level: duplicate key "start"'),
        (
            '{"transitions": {"p": {"a": "p", "a": "q"}}, "start": "p", "accept": []}',
            'transitions["p"]: duplicate key "a"',
        ),
        (machine(transitions=[["p", "a", "z"]]), 'transitions[0]: the state "z" is not declared'),
        (machine(transitions=[["p", "z", "p"]]), 'transitions[0]: the symbol "z" is not declared'),
        (machine(transitions=[["p", "a"]]), "is not a transition"),
        (machine(states=None, transitions=[["p", "a", ["p", "q"]]]), "write a transition for each target"),
        (machine(accept=[True]), "accept[0]: true is not a state"),
        (machine(accept="p"), "not an array"),
        (machine(alphabet=[0]), "alphabet[0]: 0 is not a symbol"),
        (machine(start=None), "no start state"),
        (machine(starts=["p"]), "say the same thing"),
        (machine(epsilon=[]), '"epsilon", but the keys wanted are'),
        (machine(accept=["X"]).replace('"X"', "[" * 40 + "]" * 40), "--max-depth"),
        ("[" * 100_000, "nested too deeply"),
        (machine(start="X").replace('"X"', "9" * 5000), "too many digits"),
        (",a\n->p,z", "line 2: the state z has no row"),
        (",a\np,p", "--start"),
        (",a,a\n->p,p,p", "line 1: the header has a symbol twice"),
        (",a\n->p,p\np,p", "line 3: p has a row already"),
        (",a\n->p,p,p", 'line 2: the cell "p" is under no symbol'),
        ("δ    a      b\n->p     p", "unclear which column"),
        *((jff(kind=kind), f'type "{kind}"') for kind in ("pda", "turing", "mealy", "grammar")),
        (jff(states=""), "no states"),
        (jff("a", states='<state id="7"><initial/></state>'), 'id "3" is used'),
        ('<!DOCTYPE s [<!ENTITY e "a">]>' + jff("&e;"), "entities"),
        ("<structure>", "line 1"),
        ("digraph {\n a -> }", "line 2"),
        ("digraph { a -> b [label=x] }", "--start"),
        ("digraph { a -> b }", "has no label"),
        ('digraph { a -> b [label="x/y"] }', "Mealy"),
        ("digraph { a } digraph { b }", "one graph"),
        ("graph { a -- b }", "undirected"),
        ("@NFA-bits\n%Initial p", "@NFA-bits is not supported"),
        ("@NFA\n%Initial p & q", "formula"),
        ("@NFA\n%Alphabet a\n%Initial p\np b p", "line 4: b is not among the declared alphabet"),
        ("@NFA\n%Initial p\n@NFA", "second section"),
        ("Ops a:1 x:0\nAutomaton A\nStates p", "Timbuk"),
        ("[0]\na,[0]->[1]\n[1]", "Büchi"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_bad_input_names_its_cause(text, message):
    with pytest.raises(InputError) as error:
        read(text)
    assert message in error.value.message.text(SHELL)
