import pytest

from wfp_core.files import countries, places


@pytest.mark.parametrize("name", ["Abéché", "abeche hub", "أبشي"])
def test_a_town_is_found_however_it_is_written(name):
    best = places.search(name, "Chad").iloc[0]
    assert (best["name"], best["is_exact"]) == ("Abéché", True)
    assert (best["latitude"], best["longitude"]) == pytest.approx((13.83, 20.83), abs=0.02)


def test_a_near_spelling_is_offered_but_not_sure():
    found = places.search("Moundouu", "Chad")
    assert (found["name"].iat[0], found["is_exact"].any()) == ("Moundou", False)
    assert places.search("Xqzw", "Chad").empty


@pytest.mark.parametrize(
    ("line", "town", "country"),
    [
        ("Dubai, UAE", "Dubai", "United Arab Emirates"),
        ("Dubai hub, U.A.E.", "Dubai", "United Arab Emirates"),
        ("دبي, الإمارات العربية المتحدة", "Dubai", "United Arab Emirates"),
        ("Mersin, Türkiye", "Mersin", "Turkey"),
        ("Mersin port, turkiye", "Mersin", "Turkey"),
        ("Douala, Cameroun", "Douala", "Cameroon"),
        ("Abidjan, Côte d’Ivoire", "Abidjan", "Ivory Coast"),
        ("Goma, DRC", "Goma", "Democratic Republic of the Congo"),
        ("Goma, Congo", "Goma", "Democratic Republic of the Congo"),
        ("Pointe-Noire, Congo", "Pointe-Noire", "Republic of the Congo"),
        ("Goma, Congo, Dem. Rep.", "Goma", "Democratic Republic of the Congo"),
        ("Goma, North Kivu, RDC", "Goma", "Democratic Republic of the Congo"),
        ("Rangoon, Burma", "Yangon", "Myanmar"),
        ("Bombay, IND", "Mumbai", "India"),
        ("Kiev, Україна", "Kyiv", "Ukraine"),
        ("Alep, Syrian Arab Republic", "Aleppo", "Syria"),
        ("Rotterdam, Netherlands", "Rotterdam", "The Netherlands"),
        ("Hamburg, Deutschland", "Hamburg", "Germany"),
        ("Abéché, Ouaddai, Tchad", "Abéché", "Chad"),
        ("Moundou, Logone Occidental", "Moundou", "Chad"),
    ],
)
def test_a_town_is_found_under_any_name_of_its_country_or_region(line, town, country):
    name, where = line.split(", ", 1)
    best = places.search_in(name, where, home="Chad").iloc[0]
    assert (best["name"], best["country"], best["is_exact"]) == (town, country, True)


def test_a_region_at_home_may_be_named_as_a_country_is():
    assert places.search_in("Minna", "Niger", home="Nigeria")["country"].iat[0] == "Nigeria"
    assert places.search_in("Zinder", "Niger", home="Nigeria")["country"].iat[0] == "Niger"


def test_an_unknown_country_is_not_taken_for_home():
    assert places.search_in("Moundou", "Camerron", home="Chad") is None
    assert countries.nearest("Camerron") == "Cameroon"


def test_every_country_with_places_is_found_by_its_own_name_alone():
    with_places = set(places.gazetteer()["country"])
    assert set(countries.listed()) == with_places
    assert [country for country in with_places if countries.named(country) != [country]] == []
