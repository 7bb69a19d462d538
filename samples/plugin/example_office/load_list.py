"""A force reader, for JSON like {"load_list": [{"column": "C1", "case": "ULS 1", "down_kN": 920}]}."""

import json

from ifcdesign.plugins import ForceFile, ForceReader, ForceTable, InputError


def recognises(file: ForceFile) -> bool:
    return file.text.lstrip().startswith("{") and '"load_list"' in file.text


def read(file: ForceFile) -> ForceTable:
    try:
        rows = [(load["column"], load["case"], -load["down_kN"]) for load in json.loads(file.text)["load_list"]]
    except (ValueError, KeyError, TypeError) as error:
        mend = "Give each load a column, a case and a number down_kN."
        raise InputError(file.path, f"This is not a whole load list ({error}).", mend) from error
    return file.table([("member", "combination", "N_kN"), *rows])


READER = ForceReader(recognises, read)
