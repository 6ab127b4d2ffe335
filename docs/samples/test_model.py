from refimpl.testing import assert_language


def test_ends_in_aa():
    assert_language("regex:(a|b)*aa", lambda w: w.endswith("aa"))
