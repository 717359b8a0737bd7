"""Bringing a treebank's file from the network. No other module opens a connection."""

import email.utils
import hashlib
import http.client
import os
import ssl
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable
from typing import BinaryIO, TypeAlias

from hmmtag.catalogue.treebanks import TreebankFile
from hmmtag.errors import HmmtagError, number_of

# Told the bytes that have come, and the file's size if the server gave it.
Listener: TypeAlias = Callable[[int, int | None], None]

_DEFAULT_HOST = "https://raw.githubusercontent.com"
MAX_FILE_BYTES = 1_000_000_000  # GitHub keeps no file of over a tenth of this
TIMEOUT_SECONDS = 30.0
_ATTEMPTS = 4
_LONGEST_WAIT_SECONDS = 120
_CHUNK_SIZE = 1 << 16
_DROPPED = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError, ssl.SSLEOFError)


class FetchError(HmmtagError):
    """The file did not arrive as it should."""


class _PassingError(FetchError):
    """Another attempt may do better: after `seconds`, if the server has asked for a wait."""

    def __init__(self, url: str, fault: str, seconds: float | None = None) -> None:
        super().__init__(f"{url}: {fault}, after {_ATTEMPTS} attempts. Try again later.")
        self.fault, self.seconds = fault, seconds


def fetch(
    file: TreebankFile,
    path: str,
    listener: Listener = lambda done, size: None,
    say: Callable[[str], object] = lambda message: None,
) -> None:
    """Write the file to `path`, and check it. After an error, the caller must remove `path`.

    A fault of the network is a `FetchError`, and one of the disk is an `OSError`.
    """
    url = f"{_host()}/UniversalDependencies/{file.repository}/{file.commit}/{file.name}"
    for attempt in range(1, _ATTEMPTS + 1):
        try:
            with _response(url) as response, open(path, "wb") as stream:
                _copy(url, response, stream, listener)
            break
        except _PassingError as error:
            if attempt == _ATTEMPTS:
                raise FetchError(str(error)) from error
            seconds = 2.0 ** (attempt - 1) if error.seconds is None else error.seconds
            say(f"{error.fault[0].upper()}{error.fault[1:]}. Trying again in {seconds:.0f} s.")
            time.sleep(seconds)
    with open(path, "rb") as written:
        if blob_id(written, os.path.getsize(path)) != file.blob_id:
            raise FetchError(
                f"{url}: the file was altered or cut off on its way, as its checksum is wrong. "
                "Try again, and check any proxy or HMMTAG_MIRROR."
            )


def blob_id(stream: BinaryIO, size: int) -> str:
    digest = hashlib.sha1(b"blob %d\0" % size, usedforsecurity=False)
    while chunk := stream.read(_CHUNK_SIZE):
        digest.update(chunk)
    return digest.hexdigest()


def _host() -> str:
    host = os.environ.get("HMMTAG_MIRROR", "").strip().rstrip("/") or _DEFAULT_HOST
    try:
        parts = urllib.parse.urlsplit(host)
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    # The value is not shown, since it may hold a password.
    if not is_valid or "@" in parts.netloc:
        raise FetchError(
            "HMMTAG_MIRROR must be a web address with no user name, such as "
            "https://mirror.example.org/github. Mend it, or unset it."
        )
    return host


def _response(url: str) -> http.client.HTTPResponse:
    # A new opener reads the proxy settings as they are now.
    opener = urllib.request.build_opener()
    request = urllib.request.Request(url, headers={"User-Agent": "hmmtag"})
    try:
        response: http.client.HTTPResponse = opener.open(request, timeout=TIMEOUT_SECONDS)
        return response
    except urllib.error.HTTPError as refusal:
        refusal.close()
        raise _refused(url, refusal) from refusal
    except (OSError, http.client.HTTPException, ValueError) as error:
        cause = error.reason if isinstance(error, urllib.error.URLError) else error
        if isinstance(cause, _DROPPED):
            raise _PassingError(url, f"the connection was dropped ({_reason(error)})") from error
        remedy = "Check the network, and any proxy (HTTPS_PROXY) or HMMTAG_MIRROR."
        if isinstance(cause, ssl.SSLCertVerificationError):
            remedy = (
                "Python may lack the root certificates. On macOS, run Install Certificates.command "
                "in Python's folder under Applications. Or name a file of them with SSL_CERT_FILE."
            )
        raise FetchError(f"{url}: cannot connect ({_reason(error)}). {remedy}") from error


def _refused(url: str, refusal: urllib.error.HTTPError) -> FetchError:
    status = refusal.code
    answer = f"the server answered {status} {http.client.responses.get(status, '')}".strip()
    if status not in (408, 429) and status < 500:
        return FetchError(
            f"{url}: {answer}. Check any proxy or HMMTAG_MIRROR, or get the treebank another way "
            "and use hmmtag train."
        )
    seconds = _retry_after(refusal.headers.get("Retry-After", "").strip())
    if seconds is not None and seconds > _LONGEST_WAIT_SECONDS:
        return FetchError(
            f"{url}: {answer}, and asks for a wait of {seconds:,.0f} s. Try again then."
        )
    return _PassingError(url, answer, seconds)


def _retry_after(header: str) -> float | None:
    """The header holds seconds or a date."""
    if header.isdecimal():
        return float(header)
    try:
        date = email.utils.parsedate_tz(header)
        return None if date is None else max(0.0, email.utils.mktime_tz(date) - time.time())
    except (ValueError, OverflowError):
        return None


def _copy(
    url: str, response: http.client.HTTPResponse, stream: BinaryIO, listener: Listener
) -> None:
    def cut_off(reason: str) -> FetchError:
        return _PassingError(url, f"the file was cut off ({reason})")

    done, size = 0, response.length
    while max(done, size or 0) <= MAX_FILE_BYTES:
        try:
            chunk = response.read1(_CHUNK_SIZE)
        except TimeoutError as error:
            raise FetchError(f"{url}: the file stopped ({_reason(error)}). Try again.") from error
        except (OSError, http.client.HTTPException) as error:
            raise cut_off(_reason(error)) from error
        if not chunk:
            if size and done < size:
                raise cut_off(f"{done:,} of {number_of(size, 'byte')} came")
            return
        done += stream.write(chunk)
        listener(done, size)
    raise FetchError(
        f"{url}: the server sends more than {MAX_FILE_BYTES:,} bytes, which no treebank's file "
        "has. Check any proxy or HMMTAG_MIRROR."
    )


def _reason(error: Exception) -> str:
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(cause, TimeoutError):
        return f"no answer for {TIMEOUT_SECONDS:g} s"
    if isinstance(cause, OSError | str):
        return getattr(cause, "strerror", None) or str(cause)
    # Other errors quote what they found, which may be a proxy's address with its password.
    return "a bad address or answer"
