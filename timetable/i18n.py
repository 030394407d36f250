"""Translation for code that also runs without Django, from the site's own catalogues."""

import errno
import gettext as catalogues
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "ru")
LOCALE_DIR = Path(__file__).parent / "locale"

_chosen: ContextVar[str | None] = ContextVar("language", default=None)


def current_language() -> str:
    """The language set by `language`, else the request's, else English."""
    if chosen := _chosen.get():
        return chosen
    # Looked up, not imported: the file commands should not pay for loading Django.
    registry = sys.modules.get("django.apps")
    if registry is not None and registry.apps.ready:
        from django.utils.translation import get_language

        return (get_language() or "en").split("-")[0]
    return "en"


@contextmanager
def language(code: str) -> Iterator[None]:
    token = _chosen.set(code)
    try:
        yield
    finally:
        _chosen.reset(token)


@cache
def _catalogue(code: str) -> catalogues.NullTranslations:
    return catalogues.translation("django", LOCALE_DIR, [code], fallback=True)


def gettext(message: str) -> str:
    return _catalogue(current_language()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(current_language()).ngettext(singular, plural, count)


def gettext_noop(message: str) -> str:
    """Mark a constant for the catalogue; pass it through `gettext` where it is shown."""
    return message


def os_reason(error: Exception) -> str:
    """Why a file or a port was refused. The system itself says so in English only."""
    usual = {
        errno.ENOENT: gettext("No such file or directory"),
        errno.EACCES: gettext("Permission denied"),
        errno.EISDIR: gettext("Is a directory"),
        errno.ENOTDIR: gettext("Not a directory"),
        errno.ENOSPC: gettext("No space left on device"),
        errno.EROFS: gettext("Read-only file system"),
        errno.EADDRINUSE: gettext("Address already in use"),
    }
    if not isinstance(error, OSError):
        return str(error)
    return usual.get(error.errno or 0) or error.strerror or str(error)
