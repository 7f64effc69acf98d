"""Stock that would give a full plan if it only kept longer."""

from contextlib import suppress

from wfp_core.analysis.diagnosis.causes.cause import Cause
from wfp_core.analysis.diagnosis.dates import expiring_rows, without_dates
from wfp_core.analysis.diagnosis.inquiry import UNDECIDED, Inquiry
from wfp_core.analysis.diagnosis.openings import fewest
from wfp_core.analysis.diagnosis.trials import Trials
from wfp_core.scenario.model import Scenario
from wfp_core.scenario.stock_dates import use_by_periods
from wfp_core.wording import listing, month

MOST_WORK = 4.0


def expiry_causes(scenario: Scenario, inquiry: Inquiry) -> list[Cause]:
    """The rows that are named would together give a full plan with no dates, and none can be left out."""
    if not (rows := expiring_rows(scenario)):
        return []
    trials = Trials(inquiry, inquiry.control(MOST_WORK, MOST_WORK))

    def would_do(chosen: list[int]) -> bool:
        return trials.has_plan(without_dates(scenario, chosen))

    with suppress(*UNDECIDED):
        if would_do(rows) and (at_fault := fewest(rows, would_do)):
            stocks = scenario["stocks"].iloc[at_fault][["commodity", "site", "use_by"]].to_numpy()
            names = listing(dict.fromkeys(f"{food} at {site} (use by {month(date)})" for food, site, date in stocks))
            period = int(use_by_periods(scenario)[at_fault].min()) + 1
            return [Cause(f"Stock expires too soon: there would be a full plan if {names} kept longer.", period)]
    return []
