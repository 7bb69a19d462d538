"""Who may talk to the server: by which name, from which page, and with which token."""

import hashlib
import hmac
import re
import socket
import time

from fastapi import HTTPException, Request

from ifcdesign.service.config import Config, ip_address, is_loopback

SESSION_S = 7 * 24 * 3600

_HOST = re.compile(r"(?:\[(?P<v6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::\d{1,5})?")
_SESSION = re.compile(r"([0-9]{1,12})\.[0-9a-f]{64}")


def require_access(request: Request, config: Config) -> None:
    host = request.headers.get("host", "").lower()
    if not _is_ours(host, config):
        raise HTTPException(400, "The server does not answer to this host name. Start it with --allow-host NAME.")
    origin = request.headers.get("origin")
    if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
        raise HTTPException(403, "Requests from the pages of other sites are refused.")
    if config.token and not _is_known(request, config.token):
        problem = "The token is missing or wrong. Send it as `Authorization: Bearer TOKEN`."
        raise HTTPException(401, problem, {"WWW-Authenticate": "Bearer"})


def cookie_name(request: Request) -> str:
    """Cookies know no ports, so two servers on one machine would log each other's users out."""
    return "ifcdesign-" + re.sub(r"\W", "-", request.headers["host"].lower())


def session(token: str, ends: int) -> str:
    """Proves that the token was known, without holding it."""
    return f"{ends}.{hmac.new(token.encode(), f'session until {ends}'.encode(), 'sha256').hexdigest()}"


def _is_ours(host: str, config: Config) -> bool:
    """Another site can point a name of its own at this machine, but a bare address is nobody's name."""
    match = _HOST.fullmatch(host)
    name = match and (match["v6"] or match["name"])
    if not name:
        return False
    if is_loopback(name) or name in map(str.lower, config.allowed_hosts):
        return True
    own_names = config.host.lower(), socket.gethostname().lower()
    return not is_loopback(config.host) and (ip_address(name) is not None or name in own_names)


def _is_known(request: Request, token: str) -> bool:
    scheme, _, given = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return _same(given.strip(), token)
    cookie = _SESSION.fullmatch(request.cookies.get(cookie_name(request), ""))
    return cookie is not None and int(cookie[1]) > time.time() and _same(cookie[0], session(token, int(cookie[1])))


def _same(given: str, secret: str) -> bool:
    """The time taken tells neither the letters of the secret nor their number."""
    return hmac.compare_digest(hashlib.sha256(given.encode()).digest(), hashlib.sha256(secret.encode()).digest())
