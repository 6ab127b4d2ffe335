"""Assertions for a test suite: L(D) = L(N) for your own function, `verify` as one call, and a machine's language."""

from .gate import assert_conforms, assert_determinizes
from .language import assert_language
from .same_language import Checked, assert_same_language

__all__ = ["Checked", "assert_conforms", "assert_determinizes", "assert_language", "assert_same_language"]
