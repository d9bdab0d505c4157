"""Checks on a request's host name and origin, and the security headers of every response."""

import contextlib
import ipaddress
import re
import socket
from collections.abc import Iterable
from dataclasses import dataclass

from werkzeug.datastructures import Headers

from stalfactor.messages import notice
from stalfactor.web.allowances import RefusalError

HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "font-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_LOOPBACK = frozenset({"localhost", "127.0.0.1", "::1"})
_AUTHORITY = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?", re.ASCII)


def _name(authority: str) -> str:
    """A host without its port, or nothing if it is none."""
    found = _AUTHORITY.fullmatch(authority.casefold())
    return (found[1] or found[2]) if found else ""


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with contextlib.suppress(ValueError):
        return ipaddress.ip_address(name)
    return None


def is_loopback(host: str) -> bool:
    """Whether only this computer can reach an address."""
    return host == "localhost" or bool((address := _address(host)) and address.is_loopback)


@dataclass(frozen=True)
class Guard:
    """The names under which the server answers. `public` are those that its keeper gave."""

    own: frozenset[str]
    public: frozenset[str]
    any_address: bool

    @classmethod
    def of(cls, host: str, names: Iterable[str] = ()) -> "Guard":
        """For a server that listens on a host.

        A foreign site can point its own name at this computer, but never a bare address. So a server that
        listens on all addresses answers to any of them.
        """
        everywhere = bool((address := _address(host)) and address.is_unspecified)
        own = {*_LOOPBACK, host.casefold(), *([] if is_loopback(host) else [socket.gethostname().casefold()])}
        public = (_name(name.split("://")[-1].split("/")[0]) for name in names)
        return cls(frozenset(own), frozenset(filter(None, public)), everywhere)

    def admit(self, method: str, headers: Headers) -> None:
        """Refuse a foreign host name, and anything but a plain link from another site."""
        host = headers.get("Host", "")
        name = _name(host)
        if name not in self.own | self.public and not (self.any_address and _address(name)):
            reason = notice(
                "unknown_host_name",
                "The server does not answer to this name. Its keeper can add one with --name.",
            )
            raise RefusalError(403, reason)
        is_link = method in ("GET", "HEAD") and headers.get("Sec-Fetch-Mode", "navigate") == "navigate"
        if not is_link and not self._is_own_page(host, headers):
            raise RefusalError(
                403, notice("request_from_other_site", "This request came from another site, and is refused.")
            )

    def _is_own_page(self, host: str, headers: Headers) -> bool:
        """A program sends none of these headers; a browser always sends one."""
        if headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
            return False
        if (source := headers.get("Origin", headers.get("Referer"))) is None:
            return True
        authority = source.partition("://")[2].partition("/")[0]
        return authority.casefold() == host.casefold() or _name(authority) in self.public
