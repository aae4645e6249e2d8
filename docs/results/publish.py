"""Writes docs/results.md from export.jsonl. With --store it first renews that, and bounds.json.
With --certify it first makes and checks certificates, and notes them in certified.json."""
import argparse
import csv
import json
import os
import pathlib
import subprocess
import tempfile
from typing import Any

import families
import surveys

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parents[1]
QCLIFT = pathlib.Path(os.environ.get("QCLIFT_BUILD", ROOT / "build")) / "qclift"

INTRODUCTION = """\
# Results

A bold N is a proven minimum. Elsewhere every N below the lower bound is refuted, and the rest of
the gap is open. "In print" is the best value that we found in print; later papers may hold better
ones.

"Spent" is the prover's core time on the cell's own ledgers, on the machine in
[Performance](performance.md). Theorems and other cells refute for nothing, and the finders had up
to a few minutes a cell. "To close" is what `qclift estimate` predicts for the one N below the best,
so the whole gap costs more. Where it says years, samples differ by orders of magnitude.

```sh
qclift import docs/results/export.jsonl
qclift audit --base 3x6 --girth 8 --avoid 6,3
```

The import checks each matrix, and takes the refutations as claims until an audit replays them. No
search reads this table. `docs/results/publish.py` writes it from that export.

A cell with a size under "Certified" has had its [certificate](certificates.md) made and checked.
These commands do that for one cell, and `publish.py --certify SECONDS` for all that are so quick.

```sh
qclift certify --base 3x6 --girth 8 --avoid 6,3 -o proof.cert
qclift-check proof.cert
```

Matrices leave out their first row and column, which are zero.

| Base | Girth | Avoids | Best N | Lower bound | In print | Spent | To close | Certified | Matrix |
| --- | ---: | --- | ---: | ---: | --- | ---: | ---: | ---: | --- |
"""

SOURCES = """
Diouf's table has N = 23 for 3x6 without (5,3); the exhaustive search finds nothing there. K20
already claims the minima of 3x4 to 3x12 at girth 8. At girth 10 and 12 we can only say "below
TB22": Kharin et al. (IEEE document 9721882, 2022) claim lower values, in tables that we could not
read.

- KB19: Karimi and Banihashemi, arXiv 1902.07332, 2019.
- D15: Diouf, doctoral thesis, 2015.
- SP20: Sarıduman and Pusane, 2020.
- K20: Kharin et al., 2020, IEEE document 9134139.
- TB22: Tasdighi and Boutillon, IEEE document 9552834.
"""


def qclift(line: str, *more: Any) -> Any:
    done = subprocess.run([QCLIFT, *line.split(), *more, "--json"], stdout=subprocess.PIPE)
    return json.loads(done.stdout or "null")


def cells() -> list[dict[str, str]]:
    rows: list[dict[str, str]] = []
    for name in ("minima.tsv", "records.tsv"):
        with open(ROOT / "tests" / "data" / name, encoding="utf-8") as file:
            rows += csv.DictReader(file, delimiter="\t")
    return sorted(rows, key=lambda r: (int(r["girth"]), *map(int, r["base"].split("x"))))


def options(cell: dict[str, str]) -> str:
    avoid = "" if cell["avoid"] == "-" else f" --avoid {cell['avoid']}"
    return f"--base {cell['base']} --girth {cell['girth']}{avoid}"


def result_of(cell: dict[str, str], store: Any) -> Any:
    return qclift(f"query {options(cell)} --avoid none --store", store)["results"][0]


def duration(seconds: float) -> str:
    year = 3.156e7
    if not 0.1 <= seconds <= 1000 * year:
        return "< 0.1 s" if seconds < 0.1 else "> 1000 years"
    for unit, size in (("years", year), ("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{float(f'{seconds / size:.2g}'):g} {unit}"
    return f"{float(f'{seconds:.2g}'):g} s"


def joined(stretches: list[Any]) -> list[Any]:
    """A closed ledger, with its stretches joined until each took a second."""
    ledger: list[Any] = []
    for stretch in stretches:
        entry = stretch["entry"]
        if not ledger or ledger[-1]["entry"]["seconds"] >= 1:
            ledger.append({"from": stretch["from"], "entry": {"tally": {}, "seconds": 0}})
        last = ledger[-1]["entry"]
        last.update(to=entry["to"], closed=True,
                    seconds=round(last["seconds"] + entry.get("seconds", 0), 4))
        for key, count in entry.get("tally", {}).items():
            last["tally"][key] = str((int(last["tally"].get(key, 0)) + int(count)) % 2 ** 64)
    return ledger


def cells_in(export: str) -> list[Any]:
    return [line for line in map(json.loads, export.splitlines()) if "problem" in line]


def shortened(export: str) -> str:
    """Of each problem, only the closed ledgers and the best matrix."""
    header = json.loads(export.splitlines()[0])
    kept: list[Any] = []
    solved = []
    for cell in cells_in(export):  # Each problem's come in order of N.
        record = cell["record"]
        if cell["problem"] in solved or not (record.get("closed") or "matrix" in record):
            continue
        if "matrix" in record:
            solved.append(cell["problem"])
        kept.append({**cell, "ledger": joined(cell["ledger"]) if record.get("closed") else []})
    lines = [header, *kept, {"cells": len(kept)}]
    return "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)


def renew(store: str) -> None:
    """The cells that the store has. The others stay as they are."""
    export = HERE / "export.jsonl"
    kept = cells_in(export.read_text())
    qclift("export", export, "--store", store)
    header, *new, end = export.read_text().splitlines()
    renewed = [cell["problem"] for cell in cells_in(export.read_text())]
    old = [json.dumps(cell) for cell in kept if cell["problem"] not in renewed]
    export.write_text(shortened("\n".join([header, *old, *new, end])))
    figures = json.loads((HERE / "bounds.json").read_text())
    for cell in cells():
        for result in qclift(f"query {options(cell)} --avoid none --store", store)["results"][:1]:
            estimate = None
            if result["lower_bound"] < result["lift"]:
                estimate = qclift(f"estimate {options(cell)} --lift {result['lift'] - 1}")
            figures[options(cell)] = {"lower_bound": result["lower_bound"],
                                      "hours_to_close": estimate and estimate["core_hours"]}
    (HERE / "bounds.json").write_text(json.dumps(figures, indent=1) + "\n")


def renew_surveys(store: str) -> None:
    qclift("export", surveys.EXPORT, "--store", store)
    surveys.EXPORT.write_text(shortened(surveys.EXPORT.read_text()))
    surveys.note_figures(qclift, store)


def renew_families(store: str) -> None:
    qclift("export", families.EXPORT, "--store", store)
    families.EXPORT.write_text(shortened(families.EXPORT.read_text()))
    families.note_bounds(qclift, store)


def certify(most_seconds: float) -> None:
    """Each proven cell that has not been certified yet, and is expected to take no longer."""
    figures = json.loads((HERE / "bounds.json").read_text())
    certified = json.loads((HERE / "certified.json").read_text())
    with tempfile.TemporaryDirectory() as folder:
        store, matrix, proof = (pathlib.Path(folder, name) for name in ("store", "m.qc", "proof"))
        assert qclift("import", HERE / "export.jsonl", "--store", store)
        for cell in cells():
            result, key = result_of(cell, store), options(cell)
            rows, lift = result["matrix"], result["lift"]
            spent = sum(n.get("core_seconds", 0) for n in result["lifts"])
            if key in certified or figures[key]["lower_bound"] < lift or spent > most_seconds:
                continue
            matrix.write_text("".join(" ".join(map(str, row)) + "\n"
                                      for row in [[len(rows[0]), len(rows), lift], *rows]))
            command = f"certify {key} --matrix {matrix}"
            if qclift(command, "--estimate")["estimated_core_seconds"] > most_seconds:
                continue
            made = qclift(command, "-o", proof)
            subprocess.run([QCLIFT.with_name("qclift-check"), proof], check=True)
            certified[key] = {"lift": lift, "bytes": made["bytes"]}
            (HERE / "certified.json").write_text(json.dumps(certified, indent=1) + "\n")


def file_size(count: int) -> str:
    for unit, bytes_in_it in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)):
        if count >= bytes_in_it:
            return f"{float(f'{count / bytes_in_it:.2g}'):g} {unit}"
    return "< 1 kB"


def table() -> str:
    certified = json.loads((HERE / "certified.json").read_text())
    figures = json.loads((HERE / "bounds.json").read_text())
    lines = []
    with tempfile.TemporaryDirectory() as store:
        assert qclift("import", HERE / "export.jsonl", "--store", store)
        for cell in cells():
            result, known = result_of(cell, store), figures[options(cell)]
            spent = duration(sum(n.get("core_seconds", 0) for n in result["lifts"]))
            hours = known["hours_to_close"]
            proven = known["lower_bound"] == result["lift"]
            to_close = duration(3600 * hours) if hours else "" if proven else "past the size limit"
            matrix = "; ".join(" ".join(map(str, row[1:])) for row in result["matrix"][1:])
            proof = certified.get(options(cell))
            assert not proof or proof["lift"] == result["lift"]
            lines.append([cell["base"], cell["girth"], cell["avoid"],
                          f"**{result['lift']}**" if proven else result["lift"],
                          known["lower_bound"],
                          f"{cell['published']} ({cell['source']})".removesuffix(" (-)"),
                          spent, to_close, file_size(proof["bytes"]) if proof else "",
                          f"`{matrix}`"])
    rows = "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
    return INTRODUCTION + rows + SOURCES + surveys.tables() + families.table(qclift)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--store", help="a store that has some cells")
    parser.add_argument("--surveys", metavar="STORE", help="one with distances and wide bases")
    parser.add_argument("--families", metavar="STORE", help="one that has the other families")
    parser.add_argument("--certify", type=float, metavar="SECONDS", help="of core time for a cell")
    arguments = parser.parse_args()
    if arguments.store:
        renew(arguments.store)
    if arguments.surveys:
        renew_surveys(arguments.surveys)
    if arguments.families:
        renew_families(arguments.families)
    if arguments.certify:
        certify(arguments.certify)
    (HERE.parent / "results.md").write_text(table(), encoding="utf-8")
    surveys.PLOT.write_text(surveys.plot(), encoding="utf-8")
