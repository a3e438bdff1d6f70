"""The one place where bytes become text."""

import codecs
import gzip
import io
import os
import re
import sys
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from ciaxioms.support.errors import InputError, LimitError
from ciaxioms.support.messages import logger, option

PathLike = str | os.PathLike[str]

MOST_BYTES, MOST_TABLE_BYTES = 500 * 10**6, 4_000 * 10**6


# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]
_EAST_ASIAN = ["cp932", "cp949", "gb18030", "big5"]
_ASSUMED: ContextVar[str | None] = ContextVar("assumed encoding", default=None)
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")


def label(path: PathLike) -> str:
    """What messages call a file."""
    return "standard input" if str(path) == "-" else str(path)


def read_bytes(path: PathLike, most: int = MOST_BYTES) -> bytes:
    """The content of a file, or of standard input for ``-``, unpacked if it is gzipped."""
    too_large = LimitError(f"{label(path)}: it is past the limit of {most // 10**6:,} MB")
    try:
        if str(path) == "-":
            content = _read_up_to(most, sys.stdin.buffer) if sys.stdin else b""
        elif (size := Path(path).stat().st_size) > most:
            raise too_large
        else:
            with Path(path).open("rb") as file:
                content = file.read() if size else _read_up_to(most, file)
        if content is not None and content.startswith(b"\x1f\x8b"):
            # The first pass only measures, since a small file can unpack to any size.
            unpacked = gzip.GzipFile(fileobj=io.BytesIO(content)).seek(most + 1)
            content = gzip.decompress(content) if unpacked <= most else None
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{label(path)}: cannot read it: {cause}") from None
    if content is None:
        raise too_large
    return content


def _read_up_to(most: int, stream: BinaryIO) -> bytes | None:
    content = io.BytesIO()
    while block := stream.read(1 << 20):
        if content.write(block) and content.tell() > most:
            return None
    return content.getvalue()


@contextmanager
def assuming(encoding: str | None) -> Iterator[None]:
    """Use this encoding in place of a guess, for every file that is read meanwhile."""
    try:
        "".encode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    token = _ASSUMED.set(encoding)
    try:
        yield
    finally:
        _ASSUMED.reset(token)


def read_text(path: PathLike, encoding: str | None = None) -> str:
    """The text of a file, the same however an editor saved it."""
    return decode(read_bytes(path), label(path), encoding)


def decode(content: bytes, source: str, encoding: str | None = None) -> str:
    """Decode with the given or the detected encoding, and tidy the result."""
    encoding = encoding or detect_encoding(content, source)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"{source}:{line}: not valid {encoding} text; save it as UTF-8") from None
    if "\0" in text:
        raise InputError(f"{source}: this is a binary file, not text")
    return tidy(text)


def detect_encoding(content: bytes, source: str) -> str:
    """Trust a byte-order mark, then UTF-8. Anything else is a guess, and is announced."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    if start.count(0) > len(start) / 4:
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        content.isascii() or content.decode("utf-8")
    except UnicodeDecodeError:
        return "latin-1" if 0 in start else _ASSUMED.get() or _guess_code_page(content, source)
    return "utf-8"


def _guess_code_page(content: bytes, source: str) -> str:
    sample = b"\n".join(islice((line for line in io.BytesIO(content) if not line.isascii()), 500))
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall("[^\0-\x7f\ufffd]", as_utf8)) > as_utf8.count("\ufffd"):
        return "utf-8"  # damaged UTF-8, whose bad line the caller will name
    encoding = "cp1252"
    # Western text has lone accents. Other scripts have whole words outside ASCII.
    if len(b"".join(re.findall(rb"[\x80-\xff]{3,}", sample))) > as_utf8.count("\ufffd") / 3:
        from charset_normalizer import from_bytes

        # An alphabet's small letters fill the top of its page, where East Asian text seldom goes.
        top, others = (len(re.findall(each, sample)) for each in (b"[\xe0-\xff]", b"[\x80-\xdf]"))
        pages = _ALPHABETS if top > 2 * others else _ALPHABETS + _EAST_ASIAN
        guess = from_bytes(sample, cp_isolation=pages).best()
        encoding = guess.encoding if guess else encoding
    logger.warning(
        f"%s: not UTF-8, so read as %s; check any accented names ({option('encoding')} overrules)",
        source,
        encoding,
    )
    return encoding


def tidy(text: str) -> str:
    """Remove the differences that nobody can see: line endings, odd spaces, split accents."""
    if "\r" in text:
        text = re.sub("\r+\n|\r", "\n", text)
    if text.isascii():
        return text.replace("\x1a", "")
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))
