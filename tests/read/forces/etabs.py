"""The sheets of a small ETABS workbook."""


def etabs_sheets(case, case_type, angle=None):
    """Column C1 with 10 kN towards its axis 2 on its top, and stations that stop 0.6 m short."""
    sheets = {
        "Element Forces - Columns": [
            ["TABLE:  Element Forces - Columns"],
            ["Story", "Unique Name", "Output Case", "Case Type", "Station", "P", "V2", "V3", "T", "M2", "M3"],
            ["", "", "", "", "mm", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m"],
            *(["Story1", 4, case, case_type, x * 1000, -5, 10, 0, 0, 0, 10 * (6 - x)] for x in (0, 5.4)),
        ],
        "Column Object Connectivity": [["Unique Name", "UniquePtI", "UniquePtJ"], [4, 1, 2]],
        "Point Object Connectivity": [["UniqueName", "X", "Y", "Z"], ["", "m", "m", "m"], [1, 0, 0, 0], [2, 0, 0, 6]],
        "Load Combination Definitions": [["Name", "Load Name", "SF"], ["Comb1", "Dead", 1], ["", "Live", 1.5]],
    }
    return sheets if angle is None else sheets | {"Frame Assigns - Local Axes": [["UniqueName", "Angle"], [4, angle]]}
