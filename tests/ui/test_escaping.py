import pandas as pd
import pytest

from wfp_core.ui.common.escaping import safe, safe_label, safe_to_copy


def test_only_text_that_starts_like_a_formula_is_guarded_for_copying():
    frame = pd.DataFrame({"=name": ["=1+1", "@camp", "-1+A2", "Adré", "-3.5"], "change": [-1.0, 2, 3, 4, 5]})
    assert safe_to_copy(frame).to_dict("list") == {
        "\u2060=name": ["\u2060=1+1", "\u2060@camp", "\u2060-1+A2", "Adré", "-3.5"],
        "change": [-1, 2, 3, 4, 5],
    }
    assert frame["=name"][0] == "=1+1"


@pytest.mark.parametrize("label", ["Direct support (%)", "Cala (east), USD/t", "Target: Adré's under-fives"])
def test_a_plain_label_reaches_a_screen_reader_as_it_is(label):
    assert safe_label(label) == label


@pytest.mark.parametrize("label", ["A *b*", "A _b_", "A [b](c)", "A :smile:", "www.camp.example", "1. Camp", "A -- B"])
def test_a_label_that_markdown_would_change_is_escaped(label):
    assert safe_label(label) == safe(label) != label
