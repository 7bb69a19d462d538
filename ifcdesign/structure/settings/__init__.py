"""What a user may state about a member, in the project file or in the property set `IfcDesign_Input`."""

from typing import Literal

from pydantic import Field

from ifcdesign.structure.settings.base import BarText, LinkText
from ifcdesign.structure.settings.brace_joints import BraceJointSettings
from ifcdesign.structure.settings.brackets import BracketSettings
from ifcdesign.structure.settings.fire import FireSettings
from ifcdesign.structure.settings.foundation import FoundationSettings
from ifcdesign.structure.settings.loads import LoadSettings
from ifcdesign.structure.settings.precast import PrecastSettings
from ifcdesign.structure.settings.service import ServiceSettings
from ifcdesign.structure.settings.slab import SlabSettings
from ifcdesign.structure.settings.steel import SteelSettings
from ifcdesign.structure.settings.ties import TieSettings
from ifcdesign.structure.settings.wall import WallSettings

Exposure = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3",
    "XF1", "XF2", "XF3", "XF4", "XA1", "XA2", "XA3", "XM1", "XM2", "XM3",
]  # fmt: skip


class Settings(
    SteelSettings,
    WallSettings,
    ServiceSettings,
    FireSettings,
    PrecastSettings,
    LoadSettings,
    FoundationSettings,
    SlabSettings,
    BracketSettings,
    BraceJointSettings,
    TieSettings,
):
    kind: Literal["column", "beam", "wall", "brace", "slab", "footing", "pile", "ignore"] | None = None
    mark: str | None = None
    concrete: str | None = None
    f_yk_MPa: float | None = Field(None, ge=400, le=600)
    exposure: tuple[Exposure, ...] | None = None
    design_life_years: Literal[50, 100] | None = None
    cover_mm: float | None = Field(None, ge=5, le=150)
    aggregate_mm: float | None = Field(None, ge=4, le=32)
    braced_y: bool | None = None
    braced_z: bool | None = None
    buckling_factor_y: float | None = Field(None, ge=0.1, le=10)
    buckling_factor_z: float | None = Field(None, ge=0.1, le=10)
    creep_ratio: float | None = Field(None, ge=0, le=6)
    second_order: Literal["nominal_curvature", "nominal_stiffness"] | None = None
    curvature_factor: float | None = Field(None, ge=8, le=10)  # c of EN 1992-1-1 5.8.8.2(4)
    bars: BarText | None = None
    bars_along_b: int | None = Field(None, ge=2, le=50)
    bottom_bars: BarText | None = None
    top_bars: BarText | None = None
    side_bars: BarText | None = None  # on each side face of a beam
    links: LinkText | None = None
    bearing_mm: float | None = Field(None, ge=20, le=5000)  # from the face of a support to the end of the beam
    continuity: Literal["simple", "continuous"] | None = None
    bracing: bool | None = None
    prestressed: bool | None = None
    accepted: str | None = None

    @property
    def gives_bars(self) -> bool:
        return any(text is not None for text in (self.bars, self.bottom_bars, self.top_bars, self.mesh))
