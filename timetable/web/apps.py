from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.utils.translation import gettext_lazy as _

from timetable.web import sqlite


class TimetableConfig(AppConfig):
    name = "timetable.web"
    label = "timetable"
    verbose_name = _("Timetable")

    def ready(self) -> None:
        connection_created.connect(sqlite.teach_unicode)
