"""What is told about a plan with periods: the pipeline, the orders, the stock and the spending."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wfp_core import analysis
from wfp_core.plan.model import Plan
from wfp_core.reports import pipeline_findings
from wfp_core.reports.month_tables import MonthTable, order_calendar, pipeline_table
from wfp_core.solver.result import Result


@dataclass(frozen=True, eq=False)
class PipelineStory:
    result: Result
    plan: Plan

    @cached_property
    def _report(self) -> pd.DataFrame:
        return analysis.pipeline(self.plan)

    @cached_property
    def placed(self) -> pd.DataFrame:
        return analysis.prepositioning(self.plan)

    @cached_property
    def finding(self) -> str:
        is_broken = len(pipeline_findings.breaks(self._report)) > 0
        cause = analysis.diagnose(self.result).earliest if is_broken else ""
        return pipeline_findings.break_finding(self.plan, self._report, cause)

    @property
    def note(self) -> str:
        sharing = pipeline_findings.SHARING_NOTE if len(pipeline_findings.breaks(self._report)) else ""
        return f"In tonnes. Stock includes food on the road between the operation's own sites. {sharing}".strip()

    @cached_property
    def pipeline(self) -> MonthTable:
        return pipeline_table(self._report)

    @property
    def totals(self) -> MonthTable:
        return self.pipeline.only([self.pipeline.tonnes.index[0][0]])

    @property
    def by_commodity(self) -> MonthTable:
        return self.pipeline.only(self.pipeline.tonnes.index.unique(0)[1:].tolist())

    @cached_property
    def orders(self) -> MonthTable:
        return order_calendar(self.plan)

    @property
    def order_finding(self) -> str:
        return pipeline_findings.order_finding(self.plan)
