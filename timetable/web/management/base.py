"""What the site's commands share."""

from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import OperationalError
from django.utils.translation import gettext as _


class SiteCommand(BaseCommand):
    """Tells of a database that cannot be reached in a sentence, and hides Django's own options."""

    suppressed_base_arguments = {
        "--version",
        "--verbosity",
        "--settings",
        "--pythonpath",
        "--traceback",
        "--no-color",
        "--force-color",
        "--skip-checks",
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except OperationalError as error:
            message = _("The database cannot be used: %(reason)s")
            raise CommandError(message % {"reason": error}) from error

    def say(self, text: str) -> None:
        """At once, even into a pipe: these commands go on running."""
        self.stdout.write(text)
        self.stdout.flush()
