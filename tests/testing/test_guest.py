"""`assert_same_language` runs in its caller's process, and must not disturb it or be disturbed by it."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest
from hypothesis import Verbosity, given, settings
from hypothesis import strategies as st

from refimpl import determinize
from refimpl.strategies import nfas
from refimpl.testing import assert_same_language, sampling, symbolic, time_limit
from refimpl.testing.spaces import Space
from tests.classic_mistakes import determinize_with


def test_two_threads_take_turns():
    turns = []

    def call(name):
        return assert_same_language(lambda N: turns.append(name) or determinize(N), max_states=2, methods=["crosshair"])

    with ThreadPoolExecutor(2) as threads:
        first, second = threads.map(call, "ab")
    assert first == second and turns in (sorted(turns), sorted(turns, reverse=True))


def test_an_endless_function_is_stopped_in_any_thread(monkeypatch):
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 0.5)
    with ThreadPoolExecutor(1) as thread, pytest.raises(AssertionError, match=r"^time limit: .* 0\.5 s"):
        thread.submit(assert_same_language, determinize_with("E never ends on a cycle")).result()


def test_the_time_limit_counts_nothing_between_calls(monkeypatch):
    hours = count(step=3600)
    monkeypatch.setattr(time_limit.time, "process_time", lambda: next(hours))
    with time_limit.watchdog() as limited:
        assert limited(len, "ab") == 2
        while next(hours) < 20 * 3600:  # The watchdog reads this clock too.
            time.sleep(0.01)
        with pytest.raises(time_limit.OutOfTime):
            limited(any, (False for _ in count()))


def test_the_sample_is_the_same_in_a_given_test_and_under_any_profile(capsys):
    usual = sampling.drawn(nfas(3), 20)

    @settings(max_examples=1)
    @given(st.none())
    def users_test(_):
        assert sampling.drawn(nfas(3), 20) == usual

    users_test()
    settings.register_profile("loud", verbosity=Verbosity.debug, backend="hypothesis-urandom", max_examples=1)
    settings.load_profile("loud")
    try:
        assert sampling.drawn(nfas(3), 20) == usual
    finally:
        settings.load_profile("seeded")
    assert len(usual) > 10 and capsys.readouterr() == ("", "")


def test_z3_is_given_no_timer(monkeypatch):
    timeouts = []
    monkeypatch.setattr("crosshair.statespace.StateSpace.check_timeout", lambda self: timeouts.append(self.smt_timeout))
    assert symbolic.holds_throughout(Space(1, "a"), bool) and set(timeouts) == {None}


def test_a_path_that_crosshair_gives_up_is_not_counted():
    from crosshair.util import IgnoreAttempt

    def holds(N):
        if N.edges():
            raise IgnoreAttempt
        return True

    with pytest.raises(symbolic.NotConfirmed, match="only 2 of all 8"):
        symbolic.holds_throughout(Space(1, "a"), holds)


@pytest.mark.slow
def test_coverage_goes_on_after_the_call(tmp_path):
    (tmp_path / "use.py").write_text(
        "from refimpl import determinize\nfrom refimpl.testing import assert_same_language\n"
        "def test():\n    checked = assert_same_language(determinize, max_states=1, methods=['crosshair'])\n"
        "    assert checked\n    return 1\ntest()\nprint()\n"
    )
    for arguments in ["run", "--include=use.py", "use.py"], ["report", "--fail-under=100"]:
        subprocess.run([sys.executable, "-m", "coverage", *arguments], cwd=tmp_path, check=True)
