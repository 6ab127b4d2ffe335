from mine import determinize

from refimpl.testing import assert_conforms


def test_determinize():
    assert_conforms(determinize, "determinize", effort="quick")
