"""The site: one Django app of thin models, views and jobs over the project's plain functions."""

import os
from collections.abc import Sequence

SETTINGS = "timetable.web.settings"


def setup(*, migrate: bool = False) -> None:
    """Make the models usable. With `migrate`, also create or update the database."""
    import django
    from django.core.management import call_command

    os.environ["DJANGO_SETTINGS_MODULE"] = SETTINGS
    django.setup()
    if migrate:
        call_command("migrate", interactive=False, verbosity=0)


def manage(arguments: Sequence[str]) -> None:
    """Run a management command, such as `["serve", "--port", "8000"]`."""
    from django.core.management import execute_from_command_line

    os.environ["DJANGO_SETTINGS_MODULE"] = SETTINGS
    execute_from_command_line(["timetable", *arguments])
