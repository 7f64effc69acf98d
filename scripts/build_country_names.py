"""Rebuild data/map/countries.csv.gz. It needs Babel and pycountry.

python scripts/build_country_names.py FOLDER

FOLDER holds countries.json, as for build_map_data.py.
"""

import gzip
import json
import sys
from pathlib import Path

import babel
import babel.languages
import babel.localedata
import pandas as pd
import pycountry

TARGET = Path(__file__).resolve().parent.parent / "data" / "map"
# Every country is named in these, and in its own official languages.
LANGUAGES = ("en", "fr", "es", "ar", "ru", "pt", "zh")
# Shown beside GeoNames' name in the list of countries.
ALSO_SHOWN = {
    "AE": "UAE",
    "CD": "DRC",
    "CF": "CAR",
    "CI": "Côte d'Ivoire",
    "CV": "Cape Verde",
    "CZ": "Czech Republic",
    "GB": "UK",
    "KP": "DPRK",
    "LA": "Lao PDR",
    "MM": "Burma",
    "PS": "State of Palestine",
    "SZ": "Swaziland",
    "TL": "East Timor",
    "TR": "Türkiye",
    "US": "USA",
    "VN": "Viet Nam",
}
# Former names and usual short forms that neither CLDR nor ISO 3166-1 has.
UNOFFICIAL = {
    "AE": "Emirates|EAU",
    "BA": "Bosnia|BiH",
    "BD": "East Pakistan",
    "BF": "Burkina|Upper Volta|Haute-Volta",
    "BJ": "Dahomey",
    "BY": "Byelorussia|Belorussia",
    "CD": "Congo|DR Congo|RD Congo|RDC|Congo DR|Congo DRC|Congo, Dem. Rep.|Dem. Rep. Congo|Zaire",
    "CF": "RCA|Centrafrique|Central African Rep.",
    "CG": "Congo|Congo Republic|Congo, Rep.|RoC",
    "CI": "RCI",
    "CN": "PRC",
    "EG": "Egypt, Arab Rep.|Misr",
    "ET": "Abyssinia",
    "GB": "Britain|Great Britain|England|Scotland|Wales|Northern Ireland",
    "GH": "Gold Coast",
    "IR": "Persia|Iran, Islamic Rep.",
    "KG": "Kirghizia",
    "KH": "Kampuchea",
    "KP": "Korea|DPR Korea",
    "KR": "Korea|Republic of Korea|Korea, Rep.|ROK",
    "LK": "Ceylon",
    "MD": "Moldavia",
    "MK": "Macedonia|FYROM",
    "MW": "Nyasaland",
    "NL": "Holland",
    "PS": "Palestine|oPt|Occupied Palestinian Territory|West Bank|Gaza|Gaza Strip|West Bank and Gaza",
    "SA": "KSA|Saudi",
    "SO": "Somaliland|Puntland",
    "SS": "S. Sudan|Southern Sudan",
    "TH": "Siam",
    "TZ": "Tanganyika|Zanzibar",
    "YE": "Yemen, Rep.",
    "ZA": "RSA",
    "ZW": "Rhodesia",
}


def other_names(country: dict[str, str]) -> str:
    code = country["iso"]
    languages = [*LANGUAGES, *babel.languages.get_official_languages(code, de_facto=True)]
    translated = [babel.Locale.parse(each).territories.get(code) for each in languages if babel.localedata.exists(each)]
    standard = pycountry.countries.get(alpha_2=code)
    official = [getattr(standard, part, None) for part in ("name", "official_name", "common_name")]
    names = [code, country["iso3"], *official, *translated, ALSO_SHOWN.get(code), UNOFFICIAL.get(code)]
    return "|".join(dict.fromkeys(filter(None, names)))


if __name__ == "__main__":
    with_places = set(pd.read_csv(TARGET / "places.csv.gz", keep_default_na=False)["country"])
    table = pd.DataFrame(
        {"country": each["name"], "also_shown": ALSO_SHOWN.get(each["iso"], ""), "other_names": other_names(each)}
        for each in json.loads(Path(sys.argv[1], "countries.json").read_bytes()).values()
        if each["name"] in with_places
    )
    (TARGET / "countries.csv.gz").write_bytes(gzip.compress(table.to_csv(index=False).encode(), mtime=0))
