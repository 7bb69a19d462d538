"""The interface between the assessment and each family of joints."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from ifcdesign.checks.case import Case
from ifcdesign.checks.sheet import Verdict
from ifcdesign.checks.spec import Spec
from ifcdesign.structure.annex import DesignBasis
from ifcdesign.structure.building import Building
from ifcdesign.structure.diagrams import Diagrams
from ifcdesign.structure.joints import Joint
from ifcdesign.structure.load_path import LoadPath
from ifcdesign.structure.result import MemberResult


@dataclass(frozen=True, slots=True, eq=False)
class Site:
    """The building with its members designed. The mappings are by GlobalId.

    `cases` has the members that were checked, with their design forces and cages. `results` has all of them, with
    the joints of the families that came before. `path` is None where no load was taken down.
    """

    building: Building
    design_basis: DesignBasis
    cases: Mapping[str, Case]
    results: Mapping[str, MemberResult]
    path: LoadPath | None = None

    @property
    def forces(self) -> dict[str, Diagrams]:
        return {key: case.forces for key, case in self.cases.items()}


@dataclass(frozen=True, slots=True, eq=False)
class Addition:
    """What a family adds to the result of one `host`.

    `verdict` is a sheet of the host's case, and None where the host has no case. It is `estimated` if the forces of
    another member are. `remedy` says what to change in a joint that fails. A verdict stands `alone` on a host that has
    no forces, and then holds the check that says so.
    """

    host: str
    joints: tuple[Joint, ...] = ()
    verdict: Verdict | None = None
    remedy: str | None = None
    alone: bool = False


@dataclass(frozen=True, slots=True)
class Family:
    """`hosts` are the GlobalIds that have such joints; should `design` raise, none of them passes."""

    specs: tuple[Spec, ...]
    hosts: Callable[[Site], Iterable[str]]
    design: Callable[[Site], Iterable[Addition]]
