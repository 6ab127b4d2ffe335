"""`python -m proofs`."""

from .runner import main

main(prog_name="python -m proofs")
