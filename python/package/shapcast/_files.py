"""Output files: each is replaced only when the new one is whole, and none replaces an input."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress


@contextmanager
def draft_of(path: str | None, others: Iterable[str] = ()) -> Iterator[str | None]:
    """Gives the path to write at. Enter it before long work, so that a bad path is refused early."""
    if path is None or (os.path.exists(path) and not os.path.isfile(path)):
        # A device or a pipe can be written, but must not be replaced.
        yield path
        return
    target = os.path.realpath(path)
    if target in map(os.path.realpath, others):
        raise ValueError(f"this call already reads or writes {path}; choose another name")
    draft = os.path.join(os.path.dirname(target), f".shapcast-{secrets.token_hex(8)}")
    try:
        open(draft, "x").close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    try:
        yield draft
        if os.path.exists(target):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)
