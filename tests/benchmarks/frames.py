"""A concrete frame of any size, with its force table and project file: `python -m tests.benchmarks.frames N FOLDER`.

The forces are no analysis, but each member is in equilibrium and no two have the same. One in a hundred is overloaded.
"""

import argparse
import math
import random
from collections.abc import Iterator
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from ifcopenshell.guid import compress

BAY, STOREY, SLAB = 6000, 3300, 200
MOST_STOREYS = 10
OVERLOADED_EVERY, OVERLOAD = 100, 6.0
COLUMN_SIZES = ((500, 500), (400, 500), (400, 400), (350, 350))  # from the ground up
BEAM_SIZES = ((300, 600), (350, 650))  # along X and along Y
TABLE_HEADER = "member,combination,state,position,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm"
PROJECT = """\
annex = "fi"
consequence_class = "CC2"

[[members]]
select = "IfcColumn"
braced_y = true
braced_z = true
buckling_factor_y = 1.0
buckling_factor_z = 1.0
"""
START = """\
ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');
FILE_NAME('frame.ifc','2026-01-01T00:00:00',(''),(''),'','frames','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
"""


class Files(NamedTuple):
    model: Path
    forces: Path
    project: Path


class Bar(NamedTuple):
    """`along` is 0, 1 or 2 for X, Y or Z. `above` is the share of the storeys that a column carries."""

    storey: int
    start: tuple[float, float, float]
    along: int
    length: float
    b: float
    h: float
    above: float


class Step:
    def __init__(self, seed: int) -> None:
        self.lines: list[str] = []
        self._random = random.Random(seed)
        self.origin = self.placement((0, 0, 0))
        self.context = self.add(f"IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{self.origin},$)")
        self.body = self.add(
            f"IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{self.context},$,.MODEL_VIEW.,$)"
        )

    def add(self, entity: str) -> str:
        self.lines.append(f"#{len(self.lines) + 1}={entity};\n")
        return f"#{len(self.lines)}"

    def global_id(self) -> str:
        return compress(f"{self._random.getrandbits(128):032x}")

    def rooted(self, ifc_class: str, attributes: str, global_id: str | None = None) -> str:
        return self.add(f"{ifc_class}('{global_id or self.global_id()}',$,{attributes})")

    def triple(self, ifc_class: str, values: tuple[float, ...]) -> str:
        return self.add(f"{ifc_class}(({','.join(f'{value:.1f}' for value in values)}))")

    def placement(self, point: tuple[float, ...], along: int = 2) -> str:
        axes = (((1, 0, 0), (0, 1, 0)), ((0, 1, 0), (-1, 0, 0)), ((0, 0, 1), (1, 0, 0)))[along]
        axis, reference = (self.triple("IFCDIRECTION", direction) for direction in axes)
        return self.add(f"IFCAXIS2PLACEMENT3D({self.triple('IFCCARTESIANPOINT', point)},{axis},{reference})")

    def prism(self, ifc_class: str, name: str, bar: Bar, global_id: str | None = None) -> str:
        profile = self.add(f"IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{bar.b:.1f},{bar.h:.1f})")
        way = self.triple("IFCDIRECTION", (0, 0, 1))
        solid = self.add(f"IFCEXTRUDEDAREASOLID({profile},{self.placement((0, 0, 0))},{way},{bar.length:.1f})")
        body = self.add(f"IFCSHAPEREPRESENTATION({self.body},'Body','SweptSolid',({solid}))")
        shape = self.add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
        place = self.add(f"IFCLOCALPLACEMENT($,{self.placement(bar.start, bar.along)})")
        return self.rooted(ifc_class, f"'{name}',$,$,{place},{shape},$,$", global_id)


def write_frame(folder: Path, members: int, *, combinations: int = 30, slabs: bool = False, seed: int = 0) -> Files:
    """Columns and beams, storey by storey, until there are `members` of them."""
    storeys = min(max(round(members ** (1 / 3) / 1.5), 1), MOST_STOREYS)
    lines = math.ceil((1 + math.sqrt(1 + 3 * members / storeys)) / 3)
    step, chance, rows = Step(seed), random.Random(seed + 1), [TABLE_HEADER]
    contained: dict[int, list[str]] = {}
    for number, bar in enumerate(islice(_bars(lines, storeys), members), 1):
        global_id, kind = step.global_id(), "COLUMN" if bar.along == 2 else "BEAM"
        contained.setdefault(bar.storey, []).append(step.prism(f"IFC{kind}", f"{kind[0]}{number}", bar, global_id))
        scale = chance.uniform(0.6, 1.0) * (1 if number % OVERLOADED_EVERY else OVERLOAD)
        for combination in range(1, combinations + 1):
            for row in (_column_rows if bar.along == 2 else _beam_rows)(bar, scale, chance):
                rows.append(f"{global_id},ULS {combination},ULS," + ",".join(f"{value:.2f}" for value in row))
    for storey, i, j in product(contained if slabs else (), range(lines - 1), range(lines - 1)):
        middle = ((i + 0.5) * BAY, (j + 0.5) * BAY, (storey + 1) * STOREY)
        contained[storey].append(step.prism("IFCSLAB", "Floor", Bar(storey, middle, 2, SLAB, BAY, BAY, 0)))
    _relate(step, contained)
    files = Files(folder / "frame.ifc", folder / "frame.csv", folder / "frame.toml")
    texts = (START + "".join(step.lines) + "ENDSEC;\nEND-ISO-10303-21;\n", "\n".join(rows) + "\n", PROJECT)
    for path, text in zip(files, texts, strict=True):
        path.write_text(text, encoding="utf-8")
    return files


def _bars(lines: int, storeys: int) -> Iterator[Bar]:
    for storey, i, j in product(range(storeys), range(lines), range(lines)):
        x, y, z = i * BAY, j * BAY, storey * STOREY
        size = COLUMN_SIZES[storey * len(COLUMN_SIZES) // storeys]
        yield Bar(storey, (x, y, z), 2, STOREY, *size, 1 - storey / storeys)
        for along, (line, (b, h)) in enumerate(zip((i, j), BEAM_SIZES, strict=True)):
            if line < lines - 1:
                yield Bar(storey, (x, y, z + STOREY - h / 2), along, BAY, b, h, 0)


def _relate(step: Step, contained: dict[int, list[str]]) -> None:
    unit = step.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)")
    project = step.rooted("IFCPROJECT", f"'Frame',$,$,$,$,({step.context}),{step.add(f'IFCUNITASSIGNMENT(({unit}))')}")
    building = step.rooted("IFCBUILDING", "'Frame',$,$,$,$,$,.ELEMENT.,$,$,$")
    storeys = []
    for storey, elements in contained.items():
        place = step.add(f"IFCLOCALPLACEMENT($,{step.placement((0, 0, storey * STOREY))})")
        named = f"'Level {storey + 1}',$,$,{place},$,$,.ELEMENT.,{storey * STOREY:.1f}"
        storeys.append(step.rooted("IFCBUILDINGSTOREY", named))
        step.rooted("IFCRELCONTAINEDINSPATIALSTRUCTURE", f"$,$,({','.join(elements)}),{storeys[-1]}")
    step.rooted("IFCRELAGGREGATES", f"$,$,{project},({building})")
    step.rooted("IFCRELAGGREGATES", f"$,$,{building},({','.join(storeys)})")
    everything = ",".join(element for elements in contained.values() for element in elements)
    concrete = step.add("IFCMATERIAL('C30/37',$,'Concrete')")
    step.rooted("IFCRELASSOCIATESMATERIAL", f"$,$,({everything}),{concrete}")


def _column_rows(bar: Bar, scale: float, chance: random.Random) -> list[tuple[float, ...]]:
    """Compression of up to 14 MPa, and end moments about both axes, mostly in double curvature."""
    area, height = bar.b * bar.h, bar.length / 1e3
    N = -scale * chance.uniform(0.55, 1.0) * (6 + 8 * bar.above) * area / 1e3
    My, Mz = (chance.uniform(-1, 1) * share * area / 1e6 for share in (1.6 * bar.h, 0.8 * bar.b))
    My_top, Mz_top = (chance.uniform(-1, 0.2) * M for M in (My, Mz))
    Vy, Vz = (Mz_top - Mz) / height, (My_top - My) / height
    return [(0, N, Vy, Vz, 0, My, Mz), (1, N + 30e-6 * area * height, Vy, Vz, 0, My_top, Mz_top)]


def _beam_rows(bar: Bar, scale: float, chance: random.Random) -> Iterator[tuple[float, ...]]:
    """A span of a continuous beam under an even load and some sway."""
    span = bar.length / 1e3
    load = scale * chance.uniform(0.55, 1.0) * 8 * 3.5 * bar.b * bar.h**2 / 1e6 / span**2
    sway = chance.uniform(-0.02, 0.02)
    start, end = (load * span**2 * (way * sway - chance.uniform(0.06, 0.08)) for way in (1, -1))
    for position in (0, 0.5, 1):
        x = position * span
        V, M = load * (span / 2 - x) + (end - start) / span, load * x * (span - x) / 2
        yield position, 0, 0, V, 0, M + start + (end - start) * position, 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("members", type=int)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--slabs", action="store_true")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    print(*write_frame(arguments.folder, arguments.members, slabs=arguments.slabs), sep="\n")
