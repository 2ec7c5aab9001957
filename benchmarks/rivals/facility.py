"""A facility file solved by the textbook assignment ILP, in PuLP on CBC."""

import json
import sys
from pathlib import Path

import numpy as np

from benchmarks.rivals.textbook import optimum

text = Path(sys.argv[1]).read_text()
if text.startswith("FILE"):
    numbers = np.array(text.split()[2:], dtype=float)
    rows = numbers[3:].reshape(int(numbers[0]), -1)
    opening, serving = rows[:, 1], rows[:, 2:].T
else:
    numbers = np.array(text.replace("capacity", "0").split(), dtype=float)
    sites = int(numbers[0])
    opening = numbers[3 : 2 + 2 * sites : 2]
    serving = numbers[2 + 2 * sites :].reshape(-1, sites + 1)[:, 1:]
print(json.dumps({"optimum": optimum(opening, serving, np.full(len(serving), np.inf))}))
