"""The one place where bytes become text, and where output reaches the disk."""

import codecs
import gzip
import io
import logging
import os
import re
import secrets
import sys
import unicodedata
import zlib
from itertools import islice
from pathlib import Path

from ciaxioms.errors import InputError

PathLike = str | os.PathLike[str]

logger = logging.getLogger("ciaxioms")

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030", "big5"]
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\x1a]")
_ODD_SPACE = re.compile("[\u00a0\u2007\u2009\u202f\u3000]")


def label(path: PathLike) -> str:
    """What messages call a file."""
    return "standard input" if str(path) == "-" else str(path)


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input for ``-``, unpacked if it is gzipped."""
    try:
        content = sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()
        return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{label(path)}: cannot read it: {cause}") from None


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
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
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
        return "latin-1" if 0 in start else _guess_code_page(content, source)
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

        guess = from_bytes(sample, cp_isolation=_OTHER_CODE_PAGES).best()
        encoding = guess.encoding if guess else encoding
    logger.warning("%s: not UTF-8, so read as %s; check any accented names", source, encoding)
    return encoding


def tidy(text: str) -> str:
    """Remove the differences that nobody can see: line endings, odd spaces, split accents."""
    if "\r" in text:
        text = re.sub("\r+\n|\r", "\n", text)
    if text.isascii():
        return text.replace("\x1a", "")
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole."""
    target = Path(path).resolve()
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
