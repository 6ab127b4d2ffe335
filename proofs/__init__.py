"""Why `refimpl.textbook` is right. Run with `python -m proofs`; docs/proofs.md gives the argument."""
