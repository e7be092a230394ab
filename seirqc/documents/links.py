"""Links: a whole workspace in a URL's fragment, as `v1.` and base64url of zlib-compressed JSON."""

import base64
import re
import zlib
from urllib.parse import unquote

from seirqc import limits
from seirqc.documents.workspace import Workspace, check_size, from_json, to_json
from seirqc.errors import InputError, LimitError, LinkError
from seirqc.language.i18n import _

DEFAULT_BASE = "http://127.0.0.1:8050/"
_VERSION = 1
_FRAGMENT = re.compile(r"v(?P<version>[0-9]{1,6})\.(?P<payload>.*)", re.DOTALL)
_ZLIB_OR_GZIP = 32 + zlib.MAX_WBITS


def encode(workspace: Workspace) -> str:
    """The fragment, without its #."""
    packed = zlib.compress(to_json(workspace, compact=True), 9)
    return f"v{_VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def url(workspace: Workspace, base: str = DEFAULT_BASE) -> str:
    address = base.partition("#")[0]
    if re.fullmatch(r"\w+://[^/?]+", address):
        address += "/"
    return f"{address}#{encode(workspace)}"


def looks_like_link(text: str) -> bool:
    return re.match(r"\s*(https?://|v[0-9]+\.)|.*#v[0-9]", text) is not None


def decode(link: str) -> Workspace:
    """The workspace in a full link or a bare fragment."""
    check_size(len(link) // 2)
    # Mail programs wrap long lines and escape characters.
    match = _FRAGMENT.fullmatch("".join(unquote(link).rpartition("#")[2].split()))
    if not match:
        raise LinkError(
            _("This link holds no scenario: the part from “#v1.” on is missing or damaged. Ask for it again.")
        )
    if int(match["version"]) > _VERSION:
        raise LinkError(_("This link was made by a newer release of seirqc. Open it where it was made, or upgrade."))
    if int(match["version"]) < _VERSION:
        raise _damaged()
    content = _unpack(match["payload"].rstrip("=.,;)>"))
    try:
        return from_json(content)
    except LimitError:
        raise
    except InputError as fault:
        raise LinkError(_("This link is damaged, or from a newer release of seirqc. {cause}", cause=fault)) from None


def _unpack(payload: str) -> bytes:
    if not re.fullmatch(r"[A-Za-z0-9_-]*", payload):
        raise _damaged()
    whole = payload[:-1] if len(payload) % 4 == 1 else payload
    inflater = zlib.decompressobj(_ZLIB_OR_GZIP)
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(whole + "=="), limits.MAX_WORKSPACE_BYTES + 1)
    except zlib.error:
        raise _damaged() from None
    check_size(len(content))
    if not inflater.eof:
        raise LinkError(_("This link is cut short or damaged. Copy all of it, or ask for it again."))
    if inflater.unused_data or whole != payload:
        raise _damaged()
    return content


def _damaged() -> LinkError:
    return LinkError(_("This link is damaged: some of its characters have changed. Ask for it again."))
