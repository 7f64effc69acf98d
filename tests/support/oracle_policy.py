"""The oracle's rows for reserves and rules."""

from collections import defaultdict
from itertools import product

from tests.support.rulebook import given


def add_reserves(model):
    book, program = model.book, model.program
    held, issued = defaultdict(dict), defaultdict(list)
    for name in model.cost:
        if name[0] == "keep":
            held[name[1] if name[1] in book.camps else None, name[2], name[3]][name] = 1.0
        if name[0] == "issue":
            for place in (None, name[1]):
                issued[place, name[2], name[3]].append(name)
    last = book.times[-1]
    for place, food, t in product([None, *book.camps], book.foods, book.times):
        ahead, days = min(t + 1, last), book.reserve_days(place, t)
        surplus = held[place, food, t] | dict.fromkeys(issued[place, food, ahead], -days / book.days[ahead])
        if t == last and held[place, food, t]:
            program.at_most(surplus, 0)
        if days:
            gap = ("gap", place, food, t)
            program.bounds[gap], model.weights[gap] = (0, None), book.missing_tonne(food)
            program.at_least(surplus | {gap: 1.0}, 0)


def add_rules(model):
    book = model.book
    for rule in book.rows("rules"):
        times = [t for t in book.times if book.holds(rule, t)]
        foods = [
            food
            for food, row in book.foods.items()
            if rule["commodity"] in ("", food) and rule["food_group"] in ("", row["group"])
        ]
        for span in [[t] for t in times] if rule["each_period"] else [times]:
            counted, whole = (bought if rule["measure"] == "bought" else by_cash)(model, rule, foods, span)
            for bound, add in ((rule["min"], model.program.at_least), (rule["max"], model.program.at_most)):
                if given(bound, None) is None:
                    continue
                if rule["unit"] == "share":
                    add({name: counted.get(name, 0) - bound * whole.get(name, 0) for name in counted | whole}, 0)
                else:
                    add(counted, bound)


def bought(model, rule, foods, times):
    whole = {name: 1.0 for name, ship in model.orders.items() if ship.food in foods and ship.ordered in times}
    named = [
        name
        for name, row in model.book.suppliers.items()
        if rule["supplier"] in ("", name) and rule["origin"] in ("", row["origin"])
    ]
    return {name: 1.0 for name in whole if model.orders[name].origin in named}, whole


def by_cash(model, rule, foods, times):
    counted, whole = {}, defaultdict(float)
    for (camp, food, t), eaten in model.eaten.items():
        if rule["camp"] in ("", camp) and food in foods and t in times:
            for name, mt in eaten.items():
                whole[name] += mt
            counted |= {name: 1.0 for name in model.cost if name[:4] == ("cash", camp, food, t)}
    return counted, whole
