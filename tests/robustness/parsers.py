"""For each format that we parse: a sound file, and how the product reads one."""

import io
import json

from rich.console import Console

import ifcdesign
from ifcdesign.analysis.combinations import Combiner
from ifcdesign.job import Job
from ifcdesign.read.bcf import read_bcf
from ifcdesign.read.ifc.building import read_building
from ifcdesign.read.project import read_project
from ifcdesign.read.rules import RULES
from ifcdesign.write.calculation.explain import print_calculation
from ifcdesign.write.calculation.saved import find_member
from tests.read.forces.etabs import etabs_sheets
from tests.read.forces.portal import Site, portal, saf_sheets
from tests.robustness.damage import damaged_cells, damaged_json, damaged_text, damaged_zip, encoded
from tests.support.issues import Weeks
from tests.write.runs import result

TABLE = """member,combination,load_case,state,step,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm
C1,ULS 1,,ULS,,0,-920,0,32.2,0,-145,0
C1,ULS 1,,ULS,,6,-920,0,32.2,0,0,0
C2,Env,,ULS,Max,0,-100,1,2,0,10,3
C2,Env,,ULS,Min,0,-900,-1,-2,0,-10,-3
B1,,G,,,0,0,0,30,0,0,0
B1,,G,,,2.8,0,0,0,0,42,0
B1,,G,,,5.6,0,0,-30,0,0,0
B1,,Q,,,0,0,0,10,0,0,0
B1,,Q,,,5.6,0,0,10,0,56,0
"""

PROJECT = """annex = "fi"
consequence_class = "CC2"

[parameters]
gamma_c = 1.35

[site]
snow_kPa = 2.5
terrain = "II"

[issues]
author = "Päivi Jäntti"
assignee = "designer@example.com"
due_date = 2027-01-15

[robustness]
storeys = 6
height_m = 19.5

[materials]
"BETONI/JÄYKKÄ" = "C35/45"

[properties]
mark = "Factory.Element number"

[forces]
units = { force = "kN", moment = "kNm" }
signs = { N = 1 }
offset_m = [0.0, 0.0, 0.0]

[forces.load_cases]
Q = { action = "imposed", category = "B" }

[[floors]]
select = "IfcSlab"
imposed_kPa = 2.5

[[members]]
select = "IfcColumn, Name=C1"
concrete = "C40/50"
exposure = "XC3, XF1"
fire = "R60"
bars = "4T25+2T16"
links = "T8-200/100"
corbel_bars = "4T12+2T12"
corbel_links = "3T8 4 legs"
bracket_load_kN = 1250.5
bracket_restrained = true
brace_links = "8T12-60"
brace_loops = "own"
brace_plate_height_mm = 400
tie_load_kN = 150
tie_bars = "4T20"
tie_shoes = "2 x SUMO 30H"
tie_loops = "PVL 80 at 300"
tie_positions_mm = [1400, 4200]

[[rules]]
select = "IfcColumn"
quantity = "f_ck_MPa"
min = 32.5
message = "Pilarit vähintään C35/45."
"""


class Parsers:
    """Each public method damages one kind of file and reads it."""

    def __init__(self, folder):
        self._site = site = Site(folder, portal()[0])
        self._combine = Combiner(Job.of(None, [], None).design_basis, None)
        members = {"S": ((0, 0, 0), (0, 0, 6), (0, 1, 0), 0), "B": ((0, 0, 3), (6, 0, 3), (0, 0, 1), 0)}
        results = [(name, "CO1", x, -50, 1, 2, 0, 3 * x, x) for name in members for x in (0, 3, 6)]
        self._sheets = {
            "table": {"Forces": [line.split(",") for line in TABLE.splitlines()]},
            "saf": saf_sheets(members, results),
            "etabs": etabs_sheets("Comb1", "Combination", 0),
        }
        self._workbook = site.workbook(self._sheets["saf"]).read_bytes()
        document = ifcdesign.check(site.path, forces=site.write("forces.csv", TABLE))
        self._results = document.model_dump_json()
        self._weeks = Weeks(folder)
        self._weeks.check(result(1.2))
        self._weeks.set_status("Closed")
        self._issues = self._weeks.path.read_bytes()

    def csv(self, random):
        self._forces(self._site.write("forces.csv", encoded(damaged_text(TABLE, random))))

    def xlsx(self, random):
        self._forces(self._site.write("forces.xlsx", damaged_zip(self._workbook, random)))

    def table(self, random):
        self._forces(self._site.workbook(damaged_cells(self._sheets["table"], random)))

    def saf(self, random):
        self._forces(self._site.workbook(damaged_cells(self._sheets["saf"], random)))

    def etabs(self, random):
        self._forces(self._site.workbook(damaged_cells(self._sheets["etabs"], random)))

    def project(self, random):
        path = self._site.write("damaged.toml", encoded(damaged_text(PROJECT, random)))
        read_building(self._site.model, self._site.path, Job.of(path, [], None).project)

    def annex(self, random):
        text = damaged_text((RULES / "annexes" / "fi.toml").read_text(encoding="utf-8"), random)
        Job.of(None, [], str(self._site.write("annex.toml", encoded(text))))

    def catalogue(self, random):
        shipped = random.choice(sorted((RULES / "catalogues").glob("*.toml")))
        self._site.write("own.toml", encoded(damaged_text(shipped.read_text(encoding="utf-8"), random)))
        Job.of(self._site.write("damaged.toml", f'[catalogues]\n{shipped.stem} = "own.toml"'), [], None)

    def setting(self, random):
        """A grade or a notation, damaged inside its quotes."""
        lines = PROJECT.partition("Name=C1")[2].partition("[[rules]]")[0].splitlines()
        key, _, value = random.choice([line for line in lines if ' = "' in line]).partition(" = ")
        text = json.dumps(damaged_text(value.strip('"'), random), ensure_ascii=False)
        project = f'[[members]]\nselect = "IfcColumn"\n{key} = {text}'
        if key == "concrete" and random.random() < 0.5:
            project = f'[materials]\n"a" = {text}'
        read_project(self._site.write("damaged.toml", encoded(project)))

    def bcf(self, random):
        self._weeks.path.write_bytes(damaged_zip(self._issues, random))
        self._weeks.check(result(1.3), bcf_version=random.choice(("2.1", "3.0")))
        try:
            read_bcf(self._weeks.path)
        except ifcdesign.InputError as error:
            raise AssertionError(f"We wrote a file that we refuse: {error}") from error

    def results(self, random):
        name = random.choice(("C1", "B1"))
        path = self._site.write("results.json", encoded(damaged_json(self._results, name, random)))
        print_calculation(find_member(path, name), Console(file=io.StringIO()))

    def _forces(self, path):
        for rows in self._site.read(path).forces.values():
            self._combine(rows, fire=False)


FORMATS = [name for name in vars(Parsers) if not name.startswith("_")]
