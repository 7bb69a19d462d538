"""The shape of the package, enforced by reading its source."""

import ast
import importlib.util
import re
import sys
import tomllib
from itertools import chain
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent

MAY_IMPORT = {
    "structure": set(),
    "eurocode": {"structure"},
    "read": {"structure"},
    "analysis": {"structure", "eurocode"},
    "checks": {"structure", "eurocode"},
    "detailing": {"structure", "eurocode", "analysis", "checks"},
    "write": {"structure"},
}
SHELLS = {"__init__", "__main__", "batch", "cli", "job", "loading", "office", "plugins", "service"}
KNOW_IFC = {"read", "write"}
POSIX_ONLY = (
    "crypt", "curses", "fcntl", "grp", "posix", "pty", "pwd", "readline", "resource", "syslog", "termios", "tty",
    "os.chown", "os.fork", "os.geteuid", "os.getuid", "os.killpg", "os.mkfifo", "os.sched_getaffinity", "os.setsid",
    "os.uname", "signal.SIGALRM", "signal.SIGHUP", "signal.SIGKILL", "signal.SIGPIPE", "signal.alarm",
)  # fmt: skip
IMPORT_NAMES = {"pillow": "PIL", "python-calamine": "python_calamine", "python-multipart": "python_multipart"}
BROUGHT_ALONG = {"anyio", "dask", "pydantic_core", "starlette"}
BINARY_OPENERS = {"Image", "ifcopenshell", "os", "webbrowser"}


def declared_libraries():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = (names for extra, names in project["optional-dependencies"].items() if extra not in ("test", "lint"))
    names = [re.match(r"[\w-]+", requirement)[0] for requirement in chain(project["dependencies"], *extras)]
    return {IMPORT_NAMES.get(name, name) for name in names} | BROUGHT_ALONG


def imports(module, tree):
    """(line, absolute dotted name) of everything imported, at any depth of the module."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from ((node.lineno, f"{origin}.{alias.name}") for alias in node.names)


def against_the_flow(module, tree):
    folder = module.split(".")[1]
    if folder in SHELLS:
        return
    if folder not in MAY_IMPORT:
        yield 1, f"{folder} has no place in MAY_IMPORT or SHELLS"
        return
    for line, name in imports(module, tree):
        package, _, rest = name.partition(".")
        if package == "ifcdesign" and rest.partition(".")[0] not in {folder, *MAY_IMPORT[folder]}:
            yield line, f"{folder} may not import {name}"


def ifc_outside_read_and_write(module, tree):
    if module.split(".")[1] not in KNOW_IFC:
        yield from ((line, name) for line, name in imports(module, tree) if name.partition(".")[0] == "ifcopenshell")


def undeclared_library(module, tree):
    """Keeps out the oracles, which the tests install and whose licences do not let them ship."""
    allowed = {"ifcdesign", *sys.stdlib_module_names, *declared_libraries()}
    yield from ((line, name) for line, name in imports(module, tree) if name.partition(".")[0] not in allowed)


def posix_only(module, tree):
    attributes = ((node.lineno, ast.unparse(node)) for node in ast.walk(tree) if is_plain_attribute(node))
    for line, name in imports(module, tree):
        if name in POSIX_ONLY or name.partition(".")[0] in POSIX_ONLY:
            yield line, name
    yield from ((line, name) for line, name in attributes if name in POSIX_ONLY)


def is_plain_attribute(node):
    return isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name)


def text_without_encoding(module, tree):
    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and opens_text(call) and "encoding" not in {k.arg for k in call.keywords}:
            yield call.lineno, f"{ast.unparse(call.func)} needs encoding="


def opens_text(call):
    owner, _, function = ast.unparse(call.func).rpartition(".")
    if function in {"read_text", "write_text", "TextIOWrapper"}:
        return isinstance(call.func, ast.Attribute) or function == "TextIOWrapper"
    if function not in {"open", "fdopen"} or (function == "open" and owner in BINARY_OPENERS):
        return False
    # A path's open() takes the mode first, and an archive's takes the name of a member, which it opens as bytes.
    mode_at = 0 if owner and function == "open" and owner != "io" else 1
    mode = next((k.value for k in call.keywords if k.arg == "mode"), None) or next(iter(call.args[mode_at:]), None)
    if mode is None:
        return True
    return isinstance(mode, ast.Constant) and re.fullmatch(r"[rwxat+]+", str(mode.value)) is not None


RULES = [against_the_flow, ifc_outside_read_and_write, undeclared_library, posix_only, text_without_encoding]


@pytest.fixture(scope="module")
def source():
    paths = sorted((ROOT / "ifcdesign").rglob("*.py"))
    return {".".join(p.relative_to(ROOT).with_suffix("").parts): ast.parse(p.read_bytes()) for p in paths}


@pytest.mark.parametrize("rule", RULES)
def test_the_source_keeps_the_rule(rule, source):
    assert "ifcdesign.structure.member" in source
    assert [f"{module}:{line}: {fault}" for module, tree in source.items() for line, fault in rule(module, tree)] == []


@pytest.mark.parametrize(
    ("module", "code", "broken"),
    [
        ("checks.column", "from ifcdesign.eurocode import en1992", None),
        ("checks.column", "from ifcdesign import read", against_the_flow),
        ("checks.column", "import ifcdesign", against_the_flow),
        ("checks.column", "def f():\n    from ..detailing import cages", against_the_flow),
        ("read.ifc.__init__", "from ... import write", against_the_flow),
        ("read.ifc.__init__", "from .. import rules", None),
        ("utilities", "", against_the_flow),
        ("job", "from ifcdesign import read, write", None),
        ("job", "import ifcopenshell.geom", ifc_outside_read_and_write),
        ("eurocode.solver", "import genkai", undeclared_library),
        ("write.topics", "from bcf.v2 import bcfxml", undeclared_library),
        ("write.files", "import fcntl", posix_only),
        ("job", "os.sched_getaffinity(0)", posix_only),
        ("job", "path.read_text()", text_without_encoding),
        ("job", "open(path)", text_without_encoding),
        ("job", "path.open('w')", text_without_encoding),
        ("job", "path.open('rb'), open(path, mode='wb'), path.open(encoding='utf-8'), archive.open(name)", None),
    ],
)
def test_each_rule_sees_its_own_fault_and_no_other(module, code, broken):
    found = [rule for rule in RULES if list(rule(f"ifcdesign.{module}", ast.parse(code)))]
    assert found == ([broken] if broken else [])
