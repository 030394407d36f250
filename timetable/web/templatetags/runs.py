"""How a run is shown, on its own pages and on any that embeds its progress."""

from typing import Any

from django import template
from django.utils import timezone

from timetable.web.jobs.kinds import KINDS
from timetable.web.models import Run
from timetable.web.runs import chart, summary

register = template.Library()
register.filter(summary.activity)
register.filter(chart.clock)


@register.filter
def kind_title(run: Run) -> str:
    return str(KINDS[run.kind].title)


@register.filter
def elapsed(run: Run) -> str:
    if run.started is None:
        return "—"
    return chart.clock(max(0, ((run.ended or timezone.now()) - run.started).total_seconds()))


@register.inclusion_tag("runs/chart.html")
def cost_chart(run: Run) -> dict[str, Any]:
    drawn = chart.chart(run.trace, run.lessons, run.time_limit if run.active else 0)
    return {"chart": drawn, "frame": chart}
