"""What the benchmarks share: a fair clock, random NFAs, and automata-lib at its fastest."""

import gc
import random
import signal
import time

import automata.base.config
from automata.fa.nfa import NFA as TheirNFA

from refimpl import EPSILON, NFA

automata.base.config.should_validate_automata = False
automata.base.config.allow_mutable_automata = True
STOP = 30  # Seconds. A call that is stopped counts as this long.
STOPPED = object()


def _stop(*_):
    raise TimeoutError


def best_time(call, arguments=tuple):
    """The best of up to seven runs, fewer once they have taken 6 s; and the result.

    `arguments` makes each run's afresh, so that none finds work cached by the last.
    The engine pauses Python's cycle collector, so it is paused for the peers too.
    """
    signal.signal(signal.SIGALRM, _stop)
    times = []
    while len(times) < 7 and sum(times) < 6:
        result = None
        given = arguments()
        gc.collect()
        gc.disable()
        signal.alarm(STOP)
        began = time.perf_counter()
        try:
            result = call(*given)
            times.append(time.perf_counter() - began)
        except TimeoutError:
            return STOP, STOPPED
        finally:
            signal.alarm(0)
            gc.enable()
    return min(times), result


def print_row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def print_header(*cells):
    print_row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def tabakov_vardi(seed, n=100, density=1.25):
    """For each of two symbols, density × n arrows drawn from all n²; half of the states accept."""
    rng = random.Random(seed)
    edges = [(x // n, a, x % n) for a in "ab" for x in rng.sample(range(n * n), int(density * n))]
    return NFA.from_edges(edges, 0, rng.sample(range(n), n // 2), states=range(n))


def their_nfa(N, Sigma):
    delta = {q: {"" if a is EPSILON else a: N.delta[q, a] for a in [*N.Sigma, EPSILON] if N.delta[q, a]} for q in N.Q}
    return TheirNFA(states=N.Q, input_symbols=Sigma, transitions=delta, initial_state=N.q0, final_states=N.F)
