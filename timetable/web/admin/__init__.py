"""The admin: data entry, one semester at a time."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from timetable.web.admin import load, records, rules, semesters

__all__ = ["load", "records", "rules", "semesters"]

admin.site.site_header = admin.site.site_title = _("Timetable")
admin.site.index_title = _("Data")
admin.site.empty_value_display = "—"
