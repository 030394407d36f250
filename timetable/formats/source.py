"""Reading a whole file that comes from outside."""

from pathlib import Path

from timetable.domain.errors import Fault, InputError
from timetable.i18n import gettext as _
from timetable.i18n import os_reason

MAX_MEGABYTES = 50


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read((MAX_MEGABYTES << 20) + 1)
    except OSError as error:
        message = _("The file cannot be read: %(reason)s.") % {"reason": os_reason(error)}
        raise InputError([Fault(message, path.name)]) from error
    if len(data) > MAX_MEGABYTES << 20:
        message = _("The file is larger than %(size)d MB.") % {"size": MAX_MEGABYTES}
        raise InputError([Fault(message, path.name)])
    return data
