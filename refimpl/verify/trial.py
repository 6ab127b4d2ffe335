"""One operation on one subject: asking, judging, and shrinking what fails."""

import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice, repeat

from .cases import shrinking
from .cases.case import Case, Json
from .judges import Finding
from .operations import OPERATIONS, Answer
from .subject.asking import Reply, Subject, tail


@dataclass(frozen=True)
class Result:
    case: Case
    request: Json
    reply: Reply
    finding: Finding | None
    batch: Sequence[Case] = ()
    unsupported: str | None = None  # The subject's reason for giving no answer.

    @property
    def before(self) -> list[Case]:
        return [self.batch[i] for i in self.reply.before]


@dataclass(frozen=True)
class Failure(Result):
    finding: Finding

    @property
    def last_words(self) -> str:
        """What the subject said of its crash."""
        return tail(self.reply.stderr) if self.reply.trouble else self.finding.problems[0]


def _said(value: object, key: str) -> str | None:
    """The text of an answer such as {"error": text}, which has no other key."""
    match value:
        case tuple([(only, str(text))]) if only == key:
            return text[:500]
    return None


@dataclass(frozen=True)
class Trial:
    subject: Subject
    name: str
    expect: str | None
    is_named: bool  # Each request has the key "operation".
    shrink_seconds: float
    tick: Callable[[], object]  # Called often, to show that the run is alive.

    def request(self, case: Case) -> Json:
        request = OPERATIONS[self.name].request(case)
        return {"operation": self.name, **request} if self.is_named else request

    def results(self, cases: list[Case], seeds: Iterator[int], hurry: bool = False) -> Generator[Result, None, None]:
        """In a hurry, a timeout is short and trouble is not confirmed."""
        operation = OPERATIONS[self.name]
        expect = self.expect or operation.shape or "any"
        requests = list(map(self.request, cases))
        timeout = min(self.subject.timeout, 1.0) if hurry else self.subject.timeout
        with closing(self.subject.ask(requests, seeds, timeout, confirm=not hurry)) as replies:
            for case, request, reply in zip(cases, requests, replies, strict=True):
                self.tick()
                if reply.trouble:
                    yield Failure(case, request, reply, Finding(reply.trouble, [reply.detail]), cases)
                elif (why := _said(reply.value, "error")) is not None:
                    yield Failure(case, request, reply, Finding("crash", [f"it answered with an error: {why}"]), cases)
                elif (why := _said(reply.value, "unsupported")) is not None:
                    yield Result(case, request, reply, None, unsupported=why)
                elif finding := operation.judge(Answer(case, request, reply.value, expect)):
                    yield Failure(case, request, reply, finding, cases)
                else:
                    yield Result(case, request, reply, None)

    def again(self, failure: Failure, before: Sequence[Case] = ()) -> Failure | None:
        """The same case in a fresh process, after these others."""
        *_, last = self.results([*before, failure.case], repeat(failure.reply.hash_seed))
        return last if isinstance(last, Failure) else None

    def with_history(self, failure: Failure) -> Failure:
        """For a wrong answer that does not recur alone: the fewest earlier requests after which it does."""
        if not failure.before or not self.again(failure, failure.before):
            return replace(failure, reply=replace(failure.reply, before=(), recurs=False))
        before = shrinking.shortest(failure.before, lambda cases: bool(self.again(failure, cases)), self.shrink_seconds)
        return replace(failure, reply=replace(failure.reply, before=range(len(before))), batch=before)

    def shrink(self, failure: Failure, is_alike: Callable[[Failure], bool]) -> tuple[Failure, bool]:
        """Take the first smaller case that fails alike, again and again. Also says whether the time sufficed."""
        deadline = time.monotonic() + self.shrink_seconds
        smaller = shrinking.candidates(failure.case)
        while time.monotonic() < deadline:
            batch = list(islice(smaller, 40))
            if not batch:
                return failure, True
            with closing(self.results(batch, repeat(failure.reply.hash_seed), hurry=True)) as results:
                for result in results:
                    if isinstance(result, Failure) and is_alike(result):
                        failure = result
                        smaller = shrinking.candidates(failure.case)
                        break
                    if time.monotonic() > deadline:
                        break
        return failure, False
