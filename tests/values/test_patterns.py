import re

import pytest

from ics209_tui.values.patterns import compile_on_use


def test_a_pattern_works_as_a_compiled_one_does_with_its_flags():
    pattern = compile_on_use(r"^(\d+) acres", re.I | re.M)
    assert pattern.findall("12 ACRES\n40 acres") == ["12", "40"]
    assert pattern.sub(r"\1 ac", "12 Acres") == "12 ac"
    assert pattern.fullmatch("about 12 acres") is None


def test_nothing_is_compiled_before_its_first_use():
    unbalanced = compile_on_use("(")
    with pytest.raises(re.error):
        unbalanced.search("")
