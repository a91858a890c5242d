"""Read a text file in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import re
import unicodedata
import warnings
from pathlib import Path

from structrel.errors import InputError, InputWarning

MAX_FILE_BYTES = 100_000_000

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western code pages of Windows, the Mac and DOS, likeliest first.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_LIKELY = re.compile("[áéíóúüñçãõâêôàèäöß°º²³“”€]|(?<![a-z])[ÁÉÍÓÚÑ]|(?<![A-Za-z])[\u00a0–—]|’s\\b")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    """The content of a file that exists, is not empty and is within the limit."""
    if path.is_dir():
        raise InputError(f"{path}: is a folder, not a file")
    try:
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(content) > max_bytes:
        raise InputError(f"{path}: is larger than the limit of {max_bytes / 1e6:g} MB")
    if not content:
        raise InputError(f"{path}: is empty")
    return content


def read_text(path: Path | str, max_bytes: int = MAX_FILE_BYTES) -> str:
    """The file's text, with composed accents, plain spaces and every line ending as a line feed."""
    path = Path(path)
    content = read_bytes(path, max_bytes)
    if content.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise InputError(f"{path}: is a compressed file, not text; unpack it first")
    try:
        text = _decode(content, path)
    except UnicodeError:
        raise InputError(f"{path}: is damaged: its UTF-16 or UTF-32 text is cut short") from None
    text = text.replace("\ufeff", "").replace("\u00a0", " ")
    text = text.rstrip("\x00\x1a")  # DOS ends a file with Ctrl-Z
    if "\x00" in text:
        raise InputError(f"{path}: is a binary file, not text")
    if not text.strip():
        raise InputError(f"{path}: is empty")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _decode(content: bytes, path: Path) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return content.decode(encoding)
    start = content[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return content.decode(encoding)
    if content.isascii():
        return content.decode()
    text = content.decode("utf-8", errors="surrogateescape")
    if _LIKELY.search(text) or not _STRAY_BYTE.search(text):
        # UTF-8, perhaps with a word pasted in from Windows.
        return _STRAY_BYTE.sub(
            lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
        )
    readings = (content.decode(page, errors="replace") for page in _CODE_PAGES)
    text = max(readings, key=lambda reading: len(_LIKELY.findall(reading)))
    if garbled := re.search(r"[^\x00-\x7f\u00a0]{3,20}", text):
        message = f"{path}: is not UTF-8; if '{garbled[0]}' is not its text, save it as UTF-8"
        warnings.warn(message, InputWarning, stacklevel=1)
    return text
