from tests.support.dashboard import pick, shows, stored, visit
from tests.support.tables import with_tables


def test_see_what_lapses_and_what_an_earmark_costs(page, server, quarter):
    scenario = with_tables(
        quarter,
        grants="name,amount,last;Early,30000,2027-01;Core,50000,;North only,5000,",
        earmarks="grant,kind,name;North only,camp,North camp",
    )
    visit(page, "/funding" + stored(server, scenario))
    shows(page, "Money lapses unspent: 10,100 USD of Early after January 2027")
    shows(page, "Buying ahead with money that would lapse spares 10,060 USD")
    pick(page, "Show what each earmark costs")
    shows(page, "No grant, freed of its earmarks alone, gives a cheaper plan or more food")
