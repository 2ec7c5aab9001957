"""A tiny file of each public format, after a problem that it serves."""

import io

import openpyxl

_GRAPH = "SECTION Graph\nNodes 3\nEdges 2\nE 1 2 4\nE 2 3 1\nEND\nSECTION Terminals\n{}\nEND\n"
_TOUR = "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: {}\nEOF\n"
_MATRIX = "EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3"
PUBLIC = {
    "orlib.txt": ("facility-selection", "2 3\n50 6.\n50 4.\n9\n1 9\n9\n2 8\n9\n9 1\n"),
    "ufllib.txt": ("facility-selection", "FILE: tiny\n2 3 0\n1 6 1 2 9\n2 4 9 8 1\n"),
    "tree.stp": ("node-weighted-steiner-tree", _GRAPH.format("Terminals 2\nT 1\nT 3")),
    "prizes.stp": ("steiner-tree-selection", _GRAPH.format("Terminals 3\nRootP 1\nTP 2 2\nTP 3 4")),
    "forest.stp": ("online-steiner-forest", _GRAPH.format("Terminals 2\nTP 1 3")),
    "points.tsp": (
        "multi-depot-routing",
        _TOUR.format("GEO\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1.5 1"),
    ),
    "matrix.tsp": ("traveling-repairman", _TOUR.format(_MATRIX)),
    "cordeau.txt": ("multi-depot-routing", "2 1 2 1\n0 80\n1 3 4 0 7\n2 10 -1 0 7\n3 0 0 0 0\n"),
    "cover.txt": ("fractional-covering", "2 3\n1 2 5\n2\n1 3\n1\n2\n"),
    "gap.txt": ("stochastic-assignment", "1\n2 2\n5 6\n7 8\n1 2\n2 1\n3 3\n"),
    "places.csv": (
        "online-facility-location",
        "name,lat,lon,cost\nA,52.5,13.25,4\nB,48.5,2.75,9\n",
    ),
    "demand.csv": ("lot-sizing-selection", "period,demand,setup,holding\n1,2,5,0.5\n2,1,3,0.5\n"),
    "bookings.csv": ("secretary", "day,fare\n1,80.5\n2,200\n3,90\n"),
}


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()
