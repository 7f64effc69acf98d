"""The words for weights, times, distances, multiples, households and packages."""

from wfp_core.scenario.schema import words


def _meaning(*groups: tuple[float, str]) -> dict[str, float]:
    return {word: size for size, spelled in groups for word in words(spelled)}


GRAMS_IN = _meaning(
    (1e6, "mt, t, ton, tons, tonne, tonnes, tm, طن, للطن, بالطن"),
    (1e5, "quintal, quintals"),
    (1e3, "kg, kgs, kilo, kilos, kilogram, kilograms, كغ, كغم, كجم"),
    (453.59237, "lb, lbs, pound, pounds"),
    (28.349523125, "oz, ounce, ounces"),
    (1.0, "g, gr, gram, grams, grammes, غرام, غ"),
    (1e-3, "mg"),
    (1e-6, "ug, μg, mcg"),
)
DAYS_IN = _meaning(
    (1, "day, days, jour, jours, يوم, ايام"),
    (7, "week, weeks, wk, semaine, semaines, اسبوع"),
    (30, "month, months, mo, mth, mois, شهر"),
    (365, "year, years, yr, an, annee, سنة"),
)
EVERY = _meaning(
    (1, "daily, journalier, journaliere, اليومي"),
    (7, "weekly, hebdomadaire"),
    (30, "monthly, mensuel, mensuelle, الشهرية"),
    (365, "yearly, annual, annuel, annuelle"),
)
MULTIPLES = _meaning(
    (0.01, "cent, cents, centimes"),
    (100, "hundreds"),
    (1e3, "thousand, thousands, 000, 000s, x1000, milliers, الاف, بالالاف"),
    (1e5, "lakh, lakhs"),
    (1e6, "million, millions, مليون, بالملايين"),
    (1e7, "crore, crores"),
    (1e9, "billion, billions, milliards"),
)
LENGTHS = DAYS_IN | _meaning((1 / 24, "hour, hours, hr, hrs, heure, heures"), (30, "periods"))
KM_IN_A_MILE = 1.609344
KM_IN = _meaning((1.0, "km, tkm"), (KM_IN_A_MILE, "mile, miles, mi"))
# Whether each word counts households or people.
HOUSEHOLDS = _meaning(
    (1, "hh, hhs, household, households, family, families, menage, menages, famille, familles, اسرة, الاسر"),
    (0, "people, population, person, persons, individual, individuals, personne, personnes, pers, capita"),
    (0, "للفرد, الافراد"),
)
NUTRIENT_UNITS = ("kcal", "kj", "iu")
PER = ("per", "par", "لكل")
FILLERS = words(
    "the, of, in, de, du, des, d, la, le, en, no, nb, number, nombre, total, estimated, est, avg, average, person, "
    "personne, pers, pp, p, capita, international, regional, local, gps, geo, loc, decimal, degrees, dd, "
    "metric, period, periode, yes, optional, required, rae, dfe, us, fob, cif, dap, delivered, approx, للفرد"
)
MONEY = words("price, cost, rate, tariff, freight, quote, quotation, fee, prix, cout, tarif, سعر, الاسعار, تكلفة")
_PACKAGES = words(
    "truck, trip, load, bag, sack, container, carton, box, litre, liter, camion, sac, serving, cup, piece, tablespoon"
)
# Words that add nothing to a line about units.
ABOUT_FIGURES = words(
    "all, are, is, note, nb, unit, figure, value, quantity, amount, data, given, expressed, price, cost, rate, "
    "currency, chiffre, valeur, unite, quantite, sont"
)


def is_package(word: str) -> bool:
    return word.removesuffix("s") in _PACKAGES
