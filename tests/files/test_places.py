import pytest

from wfp_core.files import places


@pytest.mark.parametrize("name", ["Abéché", "abeche hub", "أبشي"])
def test_a_town_is_found_however_it_is_written(name):
    best = places.search(name, "Chad").iloc[0]
    assert (best["name"], best["is_exact"]) == ("Abéché", True)
    assert (best["latitude"], best["longitude"]) == pytest.approx((13.83, 20.83), abs=0.02)


def test_a_near_spelling_is_offered_but_not_sure():
    found = places.search("Moundouu", "Chad")
    assert (found["name"].iat[0], found["is_exact"].any()) == ("Moundou", False)
    assert places.search("Xqzw", "Chad").empty
