"""SQLite's LIKE ignores the case of Latin letters only, so “иванов” would not find “Иванов”."""

import re
from functools import lru_cache
from typing import Any


def teach_unicode(connection: Any, **_signal: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.create_function("like", 3, _like, deterministic=True)


def _like(pattern: str | None, text: Any, escape: str) -> bool | None:
    if pattern is None or text is None:
        return None
    return _compile(pattern, escape).fullmatch(str(text)) is not None


@lru_cache(maxsize=256)
def _compile(pattern: str, escape: str) -> re.Pattern[str]:
    tokens = re.findall(f"{re.escape(escape)}?.", pattern, re.DOTALL)
    parts = ({"%": ".*", "_": "."}.get(token, re.escape(token[-1])) for token in tokens)
    return re.compile("".join(parts), re.IGNORECASE | re.DOTALL)
