"""Uploaded files, kept on disk while their import waits to be confirmed."""

import re
import shutil
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

KEEP_SECONDS = 24 * 3600


def put(files: Sequence["UploadedFile[Any]"]) -> str:
    """Returns the token that finds them again."""
    token = uuid4().hex
    _folder(token).mkdir(parents=True)
    for old in _folder(token).parent.iterdir():
        with suppress(OSError):
            if old.stat().st_mtime < time.time() - KEEP_SECONDS:
                shutil.rmtree(old)
    for file in files:
        with (_folder(token) / _safe(file.name or "")).open("wb") as target:
            target.writelines(file.chunks())
    return token


def path(token: str) -> Path | None:
    """The one file, or the folder of several; None once they are gone."""
    files = list(_folder(token).glob("*"))
    if not files:
        return None
    return files[0] if len(files) == 1 else _folder(token)


def discard(token: str) -> None:
    shutil.rmtree(_folder(token), ignore_errors=True)


def _folder(token: str) -> Path:
    return Path(settings.TIMETABLE_HOME, "uploads", token)


def _safe(name: str) -> str:
    """Readers go by a file's name and messages show it, so as much is kept as any disk allows."""
    plain = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", name).strip(". ")
    return plain.encode()[-200:].decode(errors="ignore") or "file"
