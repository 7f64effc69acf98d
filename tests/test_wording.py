import pytest

from wfp_core.wording import listing, money, number, percent, shorten


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (-1e-12, "0"), (0.01234, "0.0123"), (99.96, "100"), (12345.6, "12,346")]
)
def test_number(value, text):
    assert number(value) == text


@pytest.mark.parametrize(
    ("value", "text"), [(0.5563, "0.556 USD"), (12.5, "12.50 USD"), (1234.5678, "1,235 USD"), (-1e-9, "0 USD")]
)
def test_money(value, text):
    assert money(value, "USD") == text


@pytest.mark.parametrize(("share", "text"), [(1, "100%"), (0.9999, "99.9%"), (0.0001, "under 0.1%"), (0.571, "57.1%")])
def test_a_shortfall_never_rounds_away(share, text):
    assert percent(share) == text


def test_long_lists_and_names_are_cut():
    assert listing("ABCDE", most=3) == "A, B and 3 more"
    assert shorten("Kalobeyei settlement village 3", 15) == "Kalobeyei…age 3"


def test_a_figure_on_a_half_rounds_one_way_whatever_its_last_digit():
    for written, half in ((percent, 0.8955), (number, 5347.5)):
        assert written(half * (1 - 4e-16)) == written(half * (1 + 4e-16))
