import pandas as pd

from wfp_core.ui.common.escaping import safe_to_copy


def test_only_text_that_starts_like_a_formula_is_guarded_for_copying():
    frame = pd.DataFrame({"=name": ["=1+1", "@camp", "-1+A2", "Adré", "-3.5"], "change": [-1.0, 2, 3, 4, 5]})
    assert safe_to_copy(frame).to_dict("list") == {
        "\u2060=name": ["\u2060=1+1", "\u2060@camp", "\u2060-1+A2", "Adré", "-3.5"],
        "change": [-1, 2, 3, 4, 5],
    }
    assert frame["=name"][0] == "=1+1"
