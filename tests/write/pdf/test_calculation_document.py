import ast
import io
import string
import sys
import tomllib
from dataclasses import replace
from importlib.resources import files

import pytest
from pypdf import PdfReader

import ifcdesign
from ifcdesign.read.ifc.file import open_model
from ifcdesign.read.ifc.grids import read_grids
from ifcdesign.structure.grids import GridLine
from ifcdesign.structure.member import Kind
from ifcdesign.structure.options import Options
from ifcdesign.structure.problems import InputError
from ifcdesign.structure.section import Section
from ifcdesign.write.document import results_document
from ifcdesign.write.language import translations
from ifcdesign.write.pdf import calculation_document, designs
from ifcdesign.write.pdf.places import Grid
from samples.ifc_builder import IfcBuilder, Rectangle
from tests.support.samples import SHARES_THE_SAMPLES, sample
from tests.write.runs import AWKWARD, body, member, mixed_run, result, run_of, words

pytestmark = SHARES_THE_SAMPLES

MARKUP = '#panic("x") *a* _b_ $c$ @d <e> ]'
LINES = (
    *(GridLine(name, ((x, -2000), (x, 9000))) for name, x in (("1", 0), ("2", 6000), ("10", 12_000))),
    *(GridLine(name, ((-2000, y), (14_000, y))) for name, y in (("A", 0), ("B", 7000))),
)


def text_of(content):
    return words(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages))


def document_text(run):
    return text_of(calculation_document(run, results_document(run)))


def test_names_stay_text():
    named = (result(1.2, member=member(0, mark=AWKWARD)), result(0.5, member=member(1, mark=MARKUP, storey=MARKUP)))
    run = replace(run_of(*named), grids=(*LINES, GridLine("<&>", ((0, 500), (9000, 500)))))
    text = document_text(run)
    assert f"C2 · Column {MARKUP}" in text and f"Storey: {MARKUP}" in text
    assert "C1 · Column <script>alert('ä')</script> & \"[bold]\"" in text


def test_it_has_every_chapter_and_tells_estimates_and_gaps():
    text = document_text(replace(mixed_run(), grids=LINES, not_covered=("Earthquake.",)))
    for part in ("Design basis", "Program, scope and limits", "Earthquake.", "Loads", "1.35 (instead of 1.5)"):
        assert part in text
    assert "The stability of the building as a whole was not checked." in text
    assert "A/1 Column P-12 380 x 480 1.05 fail C1" in text
    assert "A/2 Column P-13 380 x 480 0.80 pass (estimated) C2" in text
    assert "P-14: No forces were given." in text and "It is not a design." in text


def test_equal_members_share_the_sheet_of_the_most_utilised_and_failures_get_sheets_first(monkeypatch):
    run = run_of(result(0.5), result(0.9, 1), result(1.1, 2))
    assert designs.designs_of(run, results_document(run)) == ([("C1", [2]), ("C2", [1, 0])], 0)
    monkeypatch.setattr(designs, "MOST_SHEETS", 1)
    text = document_text(run)
    assert "C1 · Column P-14" in text and "C2" not in text.split() and "1 least critical" in text


def test_real_members_get_their_figures_in_finnish():
    run = sample("frame").run
    chosen = tuple(one for one in run.results if one.member.name in ("Column 1-A3", "Beam bay-G34"))
    text = document_text(replace(run, results=chosen, options=Options(language="fi")))
    for part in ("Laskelmaluettelo", "N–My", "My [kNm], verhokäyrä", "Ristikkomalli", "Mistä kuorma tulee", "b = 300"):
        assert part in text


def test_every_label_has_a_translation_with_the_same_slots():
    package, known = files("ifcdesign.write"), translations("fi")
    sources = [*(package / "pdf").glob("*.py"), package / "calculation" / "sheet.py"]
    calls = (node for path in sources for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call))
    said = [call.args[0] for call in calls if ast.unparse(call.func).endswith("say")]
    assert {text.value for text in said if isinstance(text, ast.Constant)} - set(known) == set()
    for pair in tomllib.loads((package / "languages/fi/calculations.toml").read_text(encoding="utf-8")).items():
        english, finnish = ({name for _, name, _, _ in string.Formatter().parse(text) if name} for text in pair)
        assert english == finnish


@pytest.mark.parametrize(
    ("start", "end", "lines", "place"),
    [
        ((6000, 7000, 0), (6000, 7000, 3000), LINES, "B/2"),
        ((6190, 0, 0), (11_810, 0, 0), LINES, "A/2 – A/10"),
        ((2000, 100, 0), (2000, 100, 3000), LINES, "A/~1"),
        ((90_000, 100, 0), (90_000, 100, 3000), LINES, "90.0, 0.1"),
        ((0, 0, 0), (6000, 0, 0), LINES[:3], "3.0, 0.0"),
        ((0, 0, 0), (6000, 0, 0), (), "3.0, 0.0"),
    ],
)
def test_a_place_is_named_by_grid_lines_that_cross_or_else_by_coordinates(start, end, lines, place):
    assert Grid(lines).place(member(kind=Kind.BEAM, body=body(start, end, Section.rectangle(300, 300)))) == place


@pytest.fixture
def gridded(tmp_path):
    model = IfcBuilder(unit="m")
    model.column("C", (1100, 0, 0), (1100, 0, 3000), Rectangle(300, 300), material="C30/37")

    def axis(name, *points):
        return model.file.createIfcGridAxis(name, model.file.createIfcPolyline(list(map(model.point, points))), True)

    for _ in range(2):
        across = [axis("A", (-5000, 0), (5000, 0)), model.file.createIfcGridAxis("no curve")]
        model.element("IfcGrid", "Grid", origin=(100, 0, 0), UAxes=[axis("7", (1000, -500), (1000, 500))], VAxes=across)
    return model.write(tmp_path / "frame.ifc")


def test_grid_lines_are_read_once_in_world_millimetres(gridded):
    lines = GridLine("7", ((1100, -500), (1100, 500))), GridLine("A", ((-4900, 0), (5100, 0)))
    assert read_grids(open_model(gridded)) == lines


def test_the_option_writes_the_document_and_leaves_a_drawing_alone(gridded, tmp_path):
    (tmp_path / "frame.pdf").write_bytes(b"a drawing")
    ifcdesign.check(gridded, out=tmp_path, pdf=True)
    assert "A/7 Column C" in text_of((tmp_path / "frame.calculations.pdf").read_bytes())
    assert (tmp_path / "frame.pdf").read_bytes() == b"a drawing"


def test_without_typst_the_run_stops_before_it_reads_anything(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(InputError, match=r'pip install "\.\[pdf\]"'):
        ifcdesign.check(tmp_path / "missing.ifc", out=tmp_path, pdf=True)
