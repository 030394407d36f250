"""The admin's permissions follow from a user's role, and from nothing else."""

from typing import Any

from django.contrib.auth.backends import ModelBackend

from timetable.web import roles

_ACTIONS = ("view", "add", "change", "delete")
_OWN = ("teacher", "loadrow", "audience", "loadteacher", "loadroom")
# `admin.limits` narrows the first to the department. The rest are what a load row points at.
_OF_EDITORS = {
    *(f"timetable.{action}_{model}" for action in _ACTIONS for model in _OWN),
    *(f"timetable.view_{model}" for model in ("group", "room", "discipline")),
    "timetable.add_discipline",
}


class RoleBackend(ModelBackend):
    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        if roles.schedules(user_obj):
            # A semester takes its releases with it, so only an administrator deletes one.
            return perm.startswith("timetable.") and perm != "timetable.delete_semester"
        return bool(roles.department_of(user_obj)) and perm in _OF_EDITORS

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        return app_label == "timetable" and roles.edits_data(user_obj)
