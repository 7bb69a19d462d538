"""Finds what other packages add through entry points."""

from dataclasses import dataclass
from importlib.metadata import EntryPoint, entry_points
from typing import Literal, get_args

from ifcdesign.structure.problems import InputError

Group = Literal["checks", "force_readers", "annexes"]

# A plug-in that calls sys.exit() must not end the run with a code of its own choosing.
PLUGIN_FAULTS = (Exception, SystemExit)


@dataclass(frozen=True, slots=True)
class Plugin:
    """One entry point of the group `ifcdesign.<group>`."""

    group: Group
    name: str
    package: str
    version: str

    @property
    def maker(self) -> str:
        return f"{self.package} {self.version}"

    def refuse(self, problem: str) -> InputError:
        mend = f"Mend the package, or remove it with: pip uninstall {self.package}"
        return InputError(f"Plug-in {self.maker}", problem, mend, f"entry point {self.name} of ifcdesign.{self.group}")


def installed_plugins() -> list[Plugin]:
    """Without loading any."""
    return [plugin for group in get_args(Group) for plugin in _points(group)]


def load_group(group: Group) -> dict[Plugin, object]:
    """What each entry point names."""
    loaded = {}
    for plugin, point in _points(group).items():
        try:
            loaded[plugin] = point.load()
        except PLUGIN_FAULTS as error:
            raise plugin.refuse(f"It cannot be loaded: {described(error)}.") from error
    return loaded


def _points(group: Group) -> dict[Plugin, EntryPoint]:
    """In an order that does not depend on how the packages were installed."""
    points = entry_points(group=f"ifcdesign.{group}")
    found = {Plugin(group, point.name, point.dist.name, point.dist.version): point for point in points if point.dist}
    return dict(sorted(found.items(), key=lambda item: (item[0].package, item[0].name)))


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {str(error)[:300].rstrip('.')}".rstrip(": ")
