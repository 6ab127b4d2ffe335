"""Every format: writing then reading keeps the language, and no bytes at all can crash a reader."""

import csv
import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refimpl import (
    EPSILON,
    NFA,
    InputError,
    as_nfa,
    counterexample,
    determinize,
    determinize_reachable,
    dump,
    load,
    union,
)
from refimpl.formats import Options, files
from refimpl.notation.listing import Listing
from refimpl.sources import parse
from refimpl.strategies import nfas
from tests.sweeps import by_default

FORMATS = ["json", "jflap", "dot", "mata", "att", "table", "csv", "tsv", "markdown"]
NAMED = [format for format in FORMATS if format != "att"]  # Those that keep the names of states.
TRICKY = ["", " ", "1", '"1"', "-", "--", "*", "→", "->", ">a", "@", "∅", "{}", "{a,b}", "a,b", ",", ";", "|", "a|b", "ε", "λ",
          "eps", "&", "δ", "State", "\\", "\\N", '"', "a b", " a", "\n", "\t", "\r", "[", "[a-c]", "a/b", "/", "#", "%", "()",
          "<b>", "&amp;", "**a**", "`a`", "phi", "start", "=1+1", "│", "(unreachable)", "\ud800", "true", "!", "a*",
          "e", "$", "a-c", "a:a", "0", "01", "1e3", "accept", "final", "Final", "F", "name", "notes", "trap", "x", "none", "Q", "q", "=",
          "(", ")", "(p,q)", "Input 0", "input0", "q_0", "q₀", "q0", "Q0", "4294967295", "F = ∅", "Σ", "on", "no", "type", "set", "∪"]  # fmt: skip
texts = st.sampled_from(TRICKY) | st.text(max_size=3)
names = st.recursive(texts | st.integers(-1, 2), lambda inner: st.frozensets(inner, max_size=2), max_leaves=3)


@st.composite
def awkward(draw):
    N = draw(nfas(4, draw(st.sets(texts.filter(bool), max_size=3))))
    name = dict(zip(sorted(N.Q), draw(st.lists(names, min_size=4, max_size=4, unique=True)), strict=False))
    edges = [(name[q], a, name[r]) for q, a, r in N.edges()]
    N = NFA.from_edges(edges, name[N.q0], map(name.get, N.F), states=name.values(), alphabet=N.Sigma)
    return as_nfa(determinize_reachable(N)) if draw(st.booleans()) else N


def written(M, format):
    return b"".join(files.render(Listing.of(M), format))


@pytest.mark.parametrize("format", by_default(FORMATS, "table", "csv", "markdown"))
@settings(max_examples=200)
@given(awkward())
def test_write_then_read(format, N):
    try:
        data = written(N, format)
    except InputError:
        assert format in ("jflap", "mata", "att")
        assert any(not a.isprintable() or (format != "mata" and len(a) > 1) for a in N.Sigma)
        return
    warnings = []
    back = parse(data, "-", Options(warn=warnings.append)).nfa
    assert not warnings
    assert counterexample(N, back) is None
    assert len(back.Q) == len(N.Q)
    assert format != "json" or back == N
    assert all(c.isprintable() or c in "\n\t" for c in data.decode())


@pytest.mark.parametrize("format", NAMED)
def test_subsets_read_back_as_subsets(format):
    D = determinize(load("example:sipser-n4"))
    assert parse(written(D, format), "-", Options()).nfa == as_nfa(D)


SAMPLES = [written(M, f) for f in FORMATS for M in (load("example:sipser-n4"), determinize(load("example:ends-aa")))]


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(data)))
        patch = draw(st.binary(max_size=2) | texts.map(lambda text: text.encode(errors="replace")))
        data = data[:at] + patch + data[at + draw(st.sampled_from([0, 1, 2, 7, 30, 1000])) :]
    return data


@pytest.mark.slow
@settings(max_examples=1500)
@given(damaged() | st.binary() | st.text(' \n\t,;|"{}→*aq1-').map(str.encode), st.sampled_from([None, None, *FORMATS]))
def test_any_bytes_give_an_automaton_or_an_input_error(data, format):
    with suppress(InputError):
        assert isinstance(parse(data, "-", Options(format)).nfa, NFA)


@pytest.mark.parametrize("format", NAMED)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(format, encoding):
    N = load("example:sipser-n4")
    data = ("\n" + written(N, format).decode() + "\n\n").replace("\n", "\r\n").encode(encoding)
    assert parse(data, "X.TXT", Options()).nfa == N


def test_a_windows_code_page_is_read_with_a_warning(tmp_path):
    (tmp_path / "A.CSV").write_bytes(",é\n->*größe,größe\n".encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert load(tmp_path / "A.CSV").edges() == [("größe", "é", "größe")]
    (tmp_path / "A.CSV").write_bytes("δ,ε\n->p,p\n".encode("cp1253"))
    with pytest.warns(UserWarning, match="Windows-1253"):
        assert load(tmp_path / "A.CSV").edges() == [("p", EPSILON, "p")]


def test_states_of_other_types_are_written_as_text(tmp_path):
    N = union(load("example:sipser-n4"), load("example:ends-aa"))
    dump(N, tmp_path / "n.JSON")
    assert load(tmp_path / "n.JSON").q0 == "(0,start)"
    assert counterexample(N, load(tmp_path / "n.JSON")) is None
    dump(NFA.from_edges([((1, 2), EPSILON, "(1,2)")], (1, 2), []), tmp_path / "n.JSON")
    assert len(load(tmp_path / "n.JSON").Q) == 2
    assert [path.name for path in tmp_path.iterdir()] == ["n.JSON"]


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    def chunks():
        yield b"new"
        raise KeyboardInterrupt

    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        files.save(chunks(), tmp_path / "out")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out": "old"}


def test_no_csv_cell_is_a_formula():
    N = NFA.from_edges([("=A1", "+1+1", "@SUM(1)"), ("@SUM(1)", "-1+1", "=A1")], "s", [])
    cells = [cell for row in csv.reader(io.StringIO(written(N, "csv").decode())) for cell in row]
    assert len(cells) == 12 and not any(cell.lstrip()[0] in "=+-@" for cell in cells)
