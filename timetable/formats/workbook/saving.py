"""Puts finished bytes into a file, so that a failure never leaves half of one."""

import os
import secrets
from pathlib import Path
from typing import IO

Target = str | os.PathLike[str] | IO[bytes]


def save(data: bytes, target: Target) -> None:
    if not isinstance(target, str | os.PathLike):
        target.write(data)
        return
    path = Path(target)
    if path.exists() and not path.is_file():
        path.write_bytes(data)  # A pipe or a device must not be replaced.
        return
    path = path.resolve()
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
    finally:
        draft.unlink(missing_ok=True)
