"""The quarter with a local mill, on paper. The camps eat 120 t, for 59,700. The mill is dearer by 100 a tonne."""

from tests.support.tables import with_rows, with_tables
from wfp_core.analysis.rules.rule import Rule, with_rules

LOCAL = Rule("Local", origin="local", min=0.3)


def with_mill(quarter, *rules, capacity=""):
    """`capacity` is the mill's, in each of the three months."""
    scenario = with_tables(
        quarter.in_format(3),
        suppliers=f"name,origin,capacity_mt;Port,international,;Mill,local,{capacity}",
        offers="supplier,commodity,price_per_mt;Mill,Maize,500",
    )
    return with_rules(with_rows(scenario, "routes", "from,to,cost_per_mt;Mill,Depot,50"), rules)


def with_market(scenario):
    """North camp can buy its 30 t for 590 a tonne, which is 100 more than in kind."""
    return with_tables(scenario, retail_prices="camp,commodity,price_per_mt;North camp,Maize,590")
