"""Serves a Python function over the protocol. Run as a script, with MODULE:FUNCTION or the path of a pickle."""

import json
import os
import pickle
import pkgutil
import sys


def main(target: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # Whatever the function prints, even from C, goes to standard error.
    sys.stdout = sys.stderr
    if target.endswith(".pickle"):
        with open(target, "rb") as file:
            sys.path[:] = pickle.load(file)
            function = pickle.load(file)
    else:
        sys.path.insert(0, os.getcwd())
        try:
            function = pkgutil.resolve_name(target)
        except (ImportError, AttributeError, ValueError) as error:
            sys.exit(f"{target}: {type(error).__name__}: {error}")
    if not callable(function):
        sys.exit(f"{target} is not a function: write MODULE:FUNCTION")
    for line in requests:
        print(json.dumps(function(json.loads(line)), default=list), file=replies, flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
