from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class TimetableConfig(AppConfig):
    name = "timetable.web"
    label = "timetable"
    verbose_name = _("Timetable")
