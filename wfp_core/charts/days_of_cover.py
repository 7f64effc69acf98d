"""A reserve's days of cover at the end of each period, against its target."""

import plotly.graph_objects as go

from wfp_core.charts.over_time import columns, line, over_time
from wfp_core.charts.style import ALERT, INK, Paint
from wfp_core.plan.model import Plan
from wfp_core.wording import count

# Light, so that the target shows against it.
_PAINTS = {"On target": Paint("#9CC3D5"), "Short": Paint(ALERT, "/")}


def days_of_cover(plan: Plan, site: str = "") -> go.Figure:
    """For the food that would run out first. The site is blank for the hubs."""
    periods = list(plan.whole.periods)
    own = plan.whole.reserves.loc[lambda table: table["site"] == site].groupby("period")
    lowest = own["days"].min().reindex(periods)
    is_short = own["gap_mt"].sum().reindex(periods) > 0
    layers = lowest.mask(is_short).to_frame("On target").assign(Short=lowest.where(is_short))

    def written(days: float) -> str:
        return count(days, "day")

    traces = columns(layers.dropna(axis=1, how="all").fillna(0.0), _PAINTS, written)
    target = own["target_days"].first().reindex(periods, fill_value=0.0)
    traces.append(line("Target", target, INK, written, dash="dash"))
    alt = f"Column chart of the days of cover at {site or 'the hubs'}: {written(lowest.min())} at the lowest."
    return over_time(periods, traces, "Days of cover", alt)
