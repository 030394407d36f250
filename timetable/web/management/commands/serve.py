from typing import Any

from django.contrib.auth import get_user_model
from django.core.management import CommandError, CommandParser, call_command
from django.utils.translation import gettext as _

from timetable.web import environment
from timetable.web.management.base import SiteCommand
from timetable.web.operation import server


class Command(SiteCommand):
    help = "Bring the database up to date, and serve the site."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument("--threads", type=int, default=8, help="default: %(default)s")

    def handle(self, *args: Any, host: str, port: int, threads: int, **options: Any) -> None:
        public = environment.public_address()
        if host not in ("127.0.0.1", "localhost", "::1") and not public:
            raise CommandError(
                _("To serve other machines, set TIMETABLE_URL to the address that they will open.")
            )
        if threads < 1:
            raise CommandError(_("--threads must be 1 or more."))
        with server.listen(host, port) as listener:
            call_command("migrate", interactive=False, verbosity=0)
            if not get_user_model().objects.exists():
                self.say(_("Nobody can sign in yet. Run “timetable createsuperuser”."))
            address = server.address_of(listener)
            self.say(_("Serving at %(address)s") % {"address": address})
            if public:
                self.say(_("Its public address is %(address)s") % {"address": public.geturl()})
            server.serve(listener, threads)
