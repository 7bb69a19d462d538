"""How a server is set up."""

import ipaddress
from dataclasses import dataclass, field
from pathlib import Path

from ifcdesign.structure.problems import InputError

TOKEN_VARIABLE = "IFCDESIGN_TOKEN"
MB = 1_000_000


@dataclass(frozen=True, slots=True)
class Config:
    """As the options of `ifcdesign serve`. One that would open the server to others without a token cannot be made."""

    host: str
    port: int
    data: Path
    token: str | None = field(repr=False)
    allowed_hosts: tuple[str, ...]
    jobs: int
    queue: int
    max_upload_mb: int
    time_limit_s: int
    memory_limit_mb: int

    def __post_init__(self) -> None:
        mend = f"Give one with --token or in the environment variable {TOKEN_VARIABLE}."
        if self.token:
            if not all("!" <= letter <= "~" for letter in self.token):
                problem = "The token has letters that an HTTP header cannot hold."
                raise InputError("--token", problem, "Use ASCII letters, digits and signs, with no spaces.")
        elif not is_loopback(self.host):
            raise InputError("--host", f'"{self.host}" is not a loopback address, so it needs a token.', mend)
        elif self.allowed_hosts:
            raise InputError("--allow-host", "A server that others reach by name needs a token.", mend)


def is_loopback(host: str) -> bool:
    """No name is looked up: the answer could change between the test and its use."""
    address = ip_address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def ip_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
