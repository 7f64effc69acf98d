import pytest

from wfp_core.ui.common.number_fields import UnusableNumber, amount, read_number

PEOPLE = amount(is_whole=True)
PRICE = amount(unit="USD per tonne")
MONEY = amount(unit="USD")
SHARE = amount(high=1)
CHANGE = amount(-100, 10_000, "%")


@pytest.mark.parametrize(
    ("text", "column", "number"),
    [
        ("18.000", PEOPLE, 18_000),
        ("18,000", PEOPLE, 18_000),
        ("18 000", PEOPLE, 18_000),
        ("1.250.000", PEOPLE, 1_250_000),
        ("١٨٠٠٠", PEOPLE, 18_000),
        ("1.5k", PEOPLE, 1500),
        ("1,450", PRICE, 1450),
        ("1.450,5", PRICE, 1450.5),
        ("1.4500", PRICE, 1.45),
        ("612,5", PRICE, 612.5),
        ("600 USD", PRICE, 600),
        ("600 USD per tonne", PRICE, 600),
        ("9 million", MONEY, 9e6),
        ("0.150", MONEY, 0.15),
        ("3%", SHARE, 0.03),
        ("-2,5 %", CHANGE, -2.5),
        ("+10%", CHANGE, 10),
        ("1,250", amount(1, 5), 1.25),
        ("1.250", amount(1, 5), 1.25),
        (" ", PRICE, None),
    ],
)
def test_a_field_reads_a_number_however_it_is_written(text, column, number):
    assert read_number(text, column) == number


@pytest.mark.parametrize(
    ("text", "column", "remedy"),
    [
        ("2.5", amount(1, is_whole=True), "a whole number of 1 or more"),
        ("18.000", amount(1, 50, is_whole=True), "a whole number from 1 to 50"),
        ("500.000", MONEY, "could be 500000 or 500. Enter one of these"),
        ("1.125", PRICE, "Enter 1125, or 1.1250"),
        ("600 EUR", PRICE, "Enter it in USD per tonne"),
        ("0.6 USD/kg", PRICE, "Enter it in USD per tonne"),
        ("3000 households", PEOPLE, "whole number"),
        ("10%", MONEY, "Enter it in USD"),
        ("9 milion", MONEY, "a number of 0 or more"),
        ("-5", MONEY, "a number of 0 or more"),
        ("inf", MONEY, "a number of 0 or more"),
        ("nan", MONEY, "a number of 0 or more"),
    ],
)
def test_a_field_refuses_what_it_would_have_to_guess(text, column, remedy):
    with pytest.raises(UnusableNumber, match=remedy):
        read_number(text, column)


def test_a_stored_number_reads_back_as_itself():
    assert read_number("1.125", PRICE, stored="1.125") == 1.125
