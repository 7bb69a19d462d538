import io
import re
import zipfile

import pytest

from ifcdesign import InputError
from ifcdesign.batch import parcel
from ifcdesign.read import toml_file
from ifcdesign.read.bcf import package
from ifcdesign.read.forces import sheets
from ifcdesign.read.ifc import file, properties
from ifcdesign.read.ifc.geometry import curves, elements, placements, profiles, solids
from ifcdesign.read.ifc.sorting import survey
from ifcdesign.write.calculation import saved
from tests.read.forces.portal import Site, portal
from tests.support.command import ROOT

# In the order of the page.
LIMITS = (
    file.MOST_BYTES,
    sheets.MOST_BYTES,
    sheets.MOST_UNPACKED_BYTES,
    sheets.MOST_CELLS,
    sheets.MOST_ROWS,
    sheets.MOST_COLUMNS,
    sheets.MOST_TITLE_ROWS,
    toml_file.LIMIT,
    toml_file._LONGEST_LINE,
    package.MOST_BYTES,
    package.MOST_FILES,
    package.MOST_XML_BYTES,
    package._MOST_XML_IN_ALL,
    saved.MOST_BYTES,
    parcel._MOST_BYTES,
    placements.DEEPEST,
    elements.DEEPEST_MAPPING,
    elements.MOST_ITEMS,
    solids.MOST_OPERATIONS,
    solids.DEEPEST_OPERAND,
    profiles.DEEPEST_PROFILE,
    curves.DEEPEST_CURVE,
    solids.MOST_EDGES,
    survey._DEEPEST_NESTING,
    properties._DEEPEST_UNIT,
)
ROWS = [["member", "N_kN"], ["C1", -5], ["C2", -6]]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return Site(tmp_path_factory.mktemp("limits"), portal()[0])


def test_the_page_states_the_limits_of_the_code():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8").partition("## Damaged models")[0]
    stated = re.findall(r"\| ([\d,]+)( MB)? \|", page)
    in_code = [(f"{round(limit / 1e6 if mb else limit):,}", mb) for limit, (_, mb) in zip(LIMITS, stated, strict=True)]
    assert stated == in_code


@pytest.mark.parametrize(
    ("letter", "count", "message"),
    [("\n", sheets.MOST_ROWS, "more than 5,000,000 rows"), (",", sheets.MOST_COLUMNS, "more than 16,384 columns")],
)
def test_a_table_with_too_many_rows_or_columns_is_refused(site, letter, count, message):
    with pytest.raises(InputError, match=message):
        site.read("member,N_kN\nC1,-5" + letter * count)


def test_the_parts_of_a_workbook_count_together(site, monkeypatch):
    path = site.workbook({"Forces": ROWS})
    with zipfile.ZipFile(path) as book:
        monkeypatch.setattr(sheets, "MOST_UNPACKED_BYTES", max(part.file_size for part in book.infolist()))
    with pytest.raises(InputError, match="unpacks to over"):
        site.read(path)


@pytest.mark.parametrize("address", [b"B2000000000", b"ZZZZZZ2"])
def test_one_far_cell_is_refused_before_the_sheet_is_filled_in_memory(site, address):
    content = io.BytesIO()
    with zipfile.ZipFile(site.workbook({"Forces": ROWS})) as book, zipfile.ZipFile(content, "w") as changed:
        for name in book.namelist():
            changed.writestr(name, book.read(name).replace(b'r="B2"', b'r="%s"' % address))
    with pytest.raises(InputError, match="spreads over more than"):
        site.read(site.write("far.xlsx", content.getvalue()))
