"""The files of a class."""

import csv
from pathlib import Path

SLIP = 'state,a,b\n->{q0},"{q0,q1}",{q0}\n"{q0,q1}","{q0,q1,q2}",{q0}\n"*{q0,q1,q2}","{q0,q1}",{q0}\n'


def put(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, "utf-8")


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
