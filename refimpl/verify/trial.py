"""One operation on one subject: asking, judging, and shrinking what fails."""

import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import islice, repeat

from ..messages import OverLimit
from .cases import shrinking
from .cases.case import Case, Json
from .judges import Answer, Finding, too_large
from .operations import OPERATIONS
from .subject.asking import Reply, Subject, tail
from .subject.worker import without_middle


@dataclass(frozen=True)
class Exchange:
    """One request, and what came of it."""

    case: Case
    request: Json
    reply: Reply
    finding: Finding | None
    batch: Sequence[Case] = ()
    unsupported: str | None = None  # The subject's reason for giving no answer.

    @property
    def before(self) -> list[Case]:
        """The cases that the same process had earlier."""
        return [self.batch[i] for i in self.reply.before]


@dataclass(frozen=True)
class Failure(Exchange):
    """An exchange in which the subject was wrong, or did not answer."""

    finding: Finding

    @property
    def last_words(self) -> str:
        """What the subject said of its crash."""
        return tail(self.reply.stderr) if self.reply.trouble else _said(self.reply.value, "error") or ""


def _said(value: object, key: str) -> str | None:
    """The text of an answer such as {"error": text}, which has no other key."""
    match value:
        case tuple([(only, str(text))]) if only == key:
            return text
    return None


@dataclass(frozen=True)
class Trial:
    """Puts the cases of the operation `name` to a subject."""

    subject: Subject
    name: str
    expect: str | None
    is_named: bool  # Each request has the key "operation".
    shrink_seconds: float
    tick: Callable[[], object]  # Called often, to show that the run is alive.

    def request(self, case: Case) -> Json:
        request = OPERATIONS[self.name].request(case)
        return {"operation": self.name, **request} if self.is_named else request

    def exchanges(
        self, cases: list[Case], seeds: Iterator[int], hurry: bool = False
    ) -> Generator[Exchange, None, None]:
        """Ask and judge each case. In a hurry, as when shrinking, a timeout is short and trouble is not confirmed."""
        requests = list(map(self.request, cases))
        timeout = min(self.subject.timeout, 1.0) if hurry else self.subject.timeout
        with closing(self.subject.ask(requests, seeds, timeout, confirm=not hurry)) as replies:
            for case, request, reply in zip(cases, requests, replies, strict=True):
                self.tick()
                if reply.trouble:
                    yield Failure(case, request, reply, Finding(reply.trouble, [reply.detail]), cases)
                elif (why := _said(reply.value, "error")) is not None:
                    problem = f"it answered with an error: {without_middle(why)}"
                    yield Failure(case, request, reply, Finding("crash", [problem]), cases)
                elif (why := _said(reply.value, "unsupported")) is not None:
                    yield Exchange(case, request, reply, None, unsupported=why[:500])
                elif finding := self._judge(case, request, reply.value):
                    yield Failure(case, request, reply, finding, cases)
                else:
                    yield Exchange(case, request, reply, None)

    def _judge(self, case: Case, request: Json, value: object) -> Finding | None:
        operation = OPERATIONS[self.name]
        try:
            return operation.judge(Answer(case, request, value, self.expect or operation.shape or "any"))
        except OverLimit as error:
            return too_large(error)

    def again(self, failure: Failure, before: Sequence[Case] = ()) -> Failure | None:
        """The failure of the same case in a fresh process, after these others; or None if it does not fail."""
        *_, last = self.exchanges([*before, failure.case], repeat(failure.reply.hash_seed))
        return last if isinstance(last, Failure) else None

    def with_history(self, failure: Failure) -> Failure:
        """A wrong answer that does not recur alone, with the fewest earlier requests after which it does."""
        if not failure.before or not self.again(failure, failure.before):
            return replace(failure, reply=replace(failure.reply, before=(), recurs=False))
        before = shrinking.shortest(failure.before, lambda cases: bool(self.again(failure, cases)), self.shrink_seconds)
        return replace(failure, reply=replace(failure.reply, before=range(len(before))), batch=before)

    def shrink(self, failure: Failure, is_alike: Callable[[Failure], bool]) -> tuple[Failure, bool]:
        """The smallest failure like this one that is found in the time allowed, and whether the search finished."""
        deadline = time.monotonic() + self.shrink_seconds
        smaller = shrinking.candidates(failure.case)
        while time.monotonic() < deadline:
            batch = list(islice(smaller, 40))
            if not batch:
                return failure, True
            with closing(self.exchanges(batch, repeat(failure.reply.hash_seed), hurry=True)) as results:
                for result in results:
                    if isinstance(result, Failure) and is_alike(result):
                        failure = result
                        smaller = shrinking.candidates(failure.case)
                        break
                    if time.monotonic() > deadline:
                        break
        return failure, False
