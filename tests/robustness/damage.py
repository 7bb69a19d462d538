"""Seeded damage to IFC text, to typed text and to zip archives."""

import io
import json
import re
import zipfile
from collections import defaultdict

_STATEMENT = re.compile(r"^#(\d+) ?= ?(\w+) ?(\(.*\));\s*?$", re.MULTILINE)
_TOKEN = re.compile(r"'(?:[^']|'')*'|#\d+|\.\w+\.|-?\d+\.?\d*(?:E[-+]?\d+)?|\$|IFC\w+")
_WRONG_VALUES = ("$", "'text'", "1.5", "7", ".T.", "()", "(1.,2.)", "('a')", "IFCLABEL('a')", "*")
_ODD_NUMBERS = ("NAN", "INF", "1.E300", "-1.E300", "1.E30", "1.E-300", "99999999999999999999")
_VALUES = (None, True, 0, -1, 0.5, 1e9, 1e308, -1e308, 1e-320)
_WORDS = (
    *("", " ", "0", "-1", "1e308", "1e-320", "nan", "inf", "9" * 400, "1,5", "1.2.3", "٣", "²", "½", "true", "none"),
    *("[]", "{}", "[[1]]", '""', "[1, 2]", '["a"]', "{a = 1}", '"a"', "2027-01-15", "10:30:00", "null", "\0", "\ud800"),
    *(
        '"',
        "'",
        "\\",
        "*",
        "(",
        "[",
        "/(/",
        "+",
        "=",
        "#",
        "<",
        "&",
        ";",
        ",",
        "\n",
        "\t",
        "ä",
        "\U0001f3d7",
        "x" * 3000,
    ),
)


def damaged_ifc(text, random):
    """The text with one fault, the kind of fault, and the statement that has it. Each class is hit equally often."""
    by_class = defaultdict(list)
    for statement in _STATEMENT.finditer(text):
        by_class[statement[2]].append(statement)
    while True:
        statement = random.choice(by_class[random.choice(sorted(by_class))])
        kind = random.choice(sorted(_FAULTS))
        other = random.choice(by_class[random.choice(sorted(by_class))])
        changed = _FAULTS[kind](statement, random, other, random.choice(by_class[statement[2]]))
        if changed is not None and changed != statement[0]:
            return (
                text[: statement.start()] + changed + text[statement.end() :],
                kind,
                f"{statement[0][:200]} to {changed[:200]}",
            )


def _replacing(pattern, new):
    def fault(statement, random, other, sibling):
        tokens = [token for token in _TOKEN.finditer(statement[3]) if re.fullmatch(pattern, token[0])]
        if not tokens:
            return None
        token, arguments = random.choice(tokens), statement[3]
        value = new(old=token[0], random=random, own=statement[1], other=other[1])
        return f"#{statement[1]}={statement[2]}{arguments[: token.start()]}{value}{arguments[token.end() :]};"

    return fault


def _zero_direction(statement, *_):
    return f"#{statement[1]}=IFCDIRECTION((0.,0.,0.));" if statement[2] == "IFCDIRECTION" else None


def _same_global_id(statement, random, other, sibling):
    ids = [re.match(r"\('([\w$]{22})'", one[3]) for one in (statement, sibling)]
    return statement[0].replace(ids[0][1], ids[1][1]) if all(ids) else None


_REFERENCE, _NUMBER = r"#\d+", r"-?\d.*"
_FAULTS = {
    "dropped entity": lambda *_: "",
    "dangling reference": _replacing(_REFERENCE, lambda **_: "#99999999"),
    "wrong class": _replacing(_REFERENCE, lambda other, **_: f"#{other}"),
    "self reference": _replacing(r"#\d+|\$", lambda own, **_: f"#{own}"),
    "wrong type": _replacing(r"(?!IFC).*", lambda random, **_: random.choice(_WRONG_VALUES)),
    "zero": _replacing(_NUMBER, lambda **_: "0."),
    "negative": _replacing(_NUMBER, lambda old, **_: f"-{old.lstrip('-')}"),
    "odd number": _replacing(_NUMBER, lambda random, **_: random.choice(_ODD_NUMBERS)),
    "zero direction": _zero_direction,
    "same GlobalId": _same_global_id,
    "cut statement": lambda statement, random, *_: statement[0][: random.randrange(len(statement[0]))],
}


def damaged_text(text, random):
    """One to three slips: a word or a value replaced, a line lost, repeated or moved, or the end cut off."""
    for _ in range(random.choice((1, 1, 2, 3))):
        lines = text.splitlines(keepends=True) or [""]
        pieces = list(re.finditer(random.choice((r"\w+", r"-?[\d.]+", r'"[^"\n]*"', r"(?<== ).*", r"\W")), text))
        action, at = random.randrange(10), random.randrange(len(lines))
        if action < 7 and pieces:
            piece = random.choice(pieces)
            word = random.choice(_WORDS) if action < 5 else random.choice(pieces)[0]
            text = text[: piece.start()] + word + text[piece.end() :]
        elif action == 7:
            text = "".join(lines[:at] + lines[at + 1 :])
        elif action == 8:
            text = "".join([*lines[:at], random.choice(lines), *lines[at:]])
        else:
            text = text[: random.randrange(len(text) + 1)]
    return text


def encoded(text):
    return text.encode("utf-8", "surrogatepass")


def damaged_zip(content, random):
    """Mostly a slip in the XML of one file; else a file is lost, or a byte of the archive is changed."""
    action = random.randrange(10)
    if action == 0:
        at = random.randrange(len(content))
        return content[:at] + random.randbytes(1) + content[at + 1 :]
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        files = {name: source.read(name) for name in source.namelist()}
        name = random.choice([name for name, file in files.items() if file[:1] == b"<" and "theme" not in name])
        text = files.pop(name).decode()
        if action > 1:
            files[name] = encoded(_damaged_xml(text, random) if action > 2 else damaged_text(text, random))
        for name, file in files.items():
            target.writestr(name, file)
    return result.getvalue()


def _damaged_xml(text, random):
    """Still well formed, as a rule, so that it reaches our own code."""
    pieces = list(
        re.finditer(random.choice((r'(?<==")[^"]*(?=")', r"(?<=>)[^<\n]+(?=<)", r"<(\w+)\b[^<]*(/>|</\1>)")), text)
    )
    if not pieces:
        return ""
    piece = random.choice(pieces)
    word = random.choice((random.choice(_WORDS), random.choice(pieces)[0], ""))
    return text[: piece.start()] + word + text[piece.end() :]


def damaged_cells(sheets, random):
    """A cell replaced, or a row, a column or a sheet lost."""
    sheets = {name: [list(row) for row in rows] for name, rows in sheets.items()}
    name = random.choice(sorted(sheets))
    rows, action = sheets[name], random.randrange(12)
    row = random.choice(rows)
    column = random.randrange(len(row))
    if action == 0 and len(sheets) > 1:
        del sheets[name]
    elif action == 1:
        rows.remove(row)
    elif action == 2:
        sheets[name] = [row[:column] + row[column + 1 :] for row in rows]
    elif action == 3:
        del rows[random.choice((0, 1, 2, 3)) :]
    else:
        word = random.choice([word for word in _WORDS if word.isprintable()])
        row[column] = random.choice((word, word, random.choice(random.choice(rows)), random.choice(_VALUES)))
    return sheets


def damaged_json(text, name, random):
    """One value replaced or lost, somewhere in the member of that name."""
    whole = json.loads(text)
    (member,) = (member for member in whole["members"] if member["name"] == name)
    holder = random.choice((whole, member, *[member["checks"]] * 6))
    while True:
        key = random.choice(sorted(holder) if isinstance(holder, dict) else range(len(holder)))
        if isinstance(holder, dict) and holder.get("values") and random.random() < 0.7:
            key = "values"
        if not (holder[key] and isinstance(holder[key], dict | list) and random.random() < 0.95):
            break
        holder = holder[key]
    holder[key] = random.choice((*_VALUES, [], {}, float("nan"), float("inf"), random.choice(_WORDS)))
    if random.random() < 0.1:
        del holder[key]
    return json.dumps(whole)
