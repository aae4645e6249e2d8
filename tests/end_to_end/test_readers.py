"""Files that could pass for something else, and the one door through which commands read them."""
import json
import os
import subprocess
import unittest

import numpy as np

from harness import DATA, CliTest, published, table, words

UNCLEAR = DATA / "unclear"
TANNER = published("tanner_3x5_31")
SHIFTS = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]]


def lines(rows, between=" "):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


class ReaderTest(CliTest):
    def write(self, name, text):
        (self.dir / name).write_text(text)


class Unclear(ReaderTest):
    def test_each_file_gives_its_figures_or_its_cause(self):
        for row in table("unclear.tsv"):
            with self.subTest(row["file"]):
                path = UNCLEAR / row["file"]
                line = "analyze" if row["options"] == "-" else f"analyze {row['options']}"
                is_refused = row["advice"] != "-" or row["figures"] == "-"
                done = self.run_qclift(line, path, status=2 if is_refused else 0)
                if row["message"] != "-":
                    self.assertRegex(done.stderr, row["message"])
                self.assertNotIn("give it with --lift", done.stderr)
                if row["figures"] == "-":
                    continue
                found = self.json_of(line + (f" {row['advice']}" if is_refused else ""), path)
                self.assertEqual(" ".join(str(found[key]) for key in
                                          ("length", "checks", "rank", "girth")), row["figures"])

    def test_a_lift_makes_no_code_of_them(self):
        for name in ("column-lists.txt", "index-pairs.txt", "json-row-lists.json", "nan-blocks.m",
                     "numbered-rows.txt", "struct-beside-vector.mat", "edge-counts.txt",
                     "counted-dvb.inc --input-format rows", "unread-mat.mat"):
            self.run_qclift(f"analyze --lift 13 {UNCLEAR}/{name}", status=2)

    def test_json_below_a_comment_keeps_its_puncturing(self):
        self.assertEqual(self.json_of("analyze", UNCLEAR / "wrapped-json.json")["sent"], 55)

    def test_messages_come_in_any_usual_layout(self):
        line = f"encode {UNCLEAR / 'message-code.qc'} --messages"
        floats = self.run_qclift(line, UNCLEAR / "message-floats.txt").stdout.split()
        stream = self.run_qclift(line, UNCLEAR / "message-stream.csv").stdout.split()
        self.assertEqual((floats[0], len(floats)), ("1000111110101001110110001", 3))
        self.assertEqual((stream[0], len(stream)), ("1000011100001100101000011", 3))
        bits = (UNCLEAR / "message-stream.csv").read_text().strip().split(",")
        (self.dir / "column").write_text("\r\n".join(["# bits", *bits]), "utf-16")
        self.assertEqual(self.run_qclift(line, "column").stdout.split(), stream)
        for text, cause in ((",".join(bits[1:]), "line 1 has 29 bits"), ("0.5 " * 10, "'0.5'"),
                            (lines([bits[:15], bits[15:]]), "line 1 has 15 bits")):
            self.write("bad", text)
            self.assert_refused(cause, line, "bad")


class NothingIsDropped(ReaderTest):
    SCRIPT = f"P = [{lines(SHIFTS)}];\n"

    def read(self, text, options=""):
        self.write("in", text)
        return json.loads(self.run_qclift(f"convert in - --format json {options}").stdout)

    def refuse(self, cause, text, options=""):
        with self.subTest(text):
            self.write("in", text)
            self.assert_refused(cause, f"convert in - --format qc {options}")

    def test_json_has_no_unknown_key(self):
        known = {"lift": 31, "matrix": SHIFTS, "source": "Tanner"}
        self.assertEqual(self.read(json.dumps(known))["matrix"], SHIFTS)
        for more in ({"puncture": [0]}, {"unsent": [0]}, {"puncturing": "1..2"}, {"Z": 37},
                     {"puncture": [0], "status": "found"}):
            self.refuse(f"key '{next(iter(more))}'", json.dumps({**known, **more}))
        found = self.json_of("search --base 3x4 --girth 8 --puncture 1")
        self.assertEqual(self.read(json.dumps(found))["punctured"], [0])
        stored = self.json_of("query")["results"][0]
        self.assertEqual(self.read(json.dumps(stored))["matrix"], found["matrix"])

    def test_puncturing_in_words_needs_the_option(self):
        array = str(SHIFTS).replace("[", "{").replace("]", "}")
        for text in (self.SCRIPT + "punctured = [1 2];", self.SCRIPT + "puncCols = 1:2;",
                     f"#define PUNCTURED 2\nint p[3][5] = {array};",
                     "Columns 1 and 2 are punctured\n" + lines(SHIFTS),
                     "5 3 31\n" + lines(SHIFTS) + "punctured columns: 1 2\n"):
            self.refuse("--puncture", text, "--lift 31")
            self.assertEqual(self.read(text, "--lift 31 --puncture 1..2")["punctured"], [0, 1])
        self.refuse("--puncture", self.SCRIPT + "punctured = 1;", "--lift 31 --input-format shifts")
        for text in (self.SCRIPT + "% punctured = 1;", "Unpunctured\n" + lines(SHIFTS)):
            self.assertNotIn("punctured", self.read(text, "--lift 31"))
        np.savez(self.dir / "in.npz", P=SHIFTS, Z=31, punctured=0)
        self.assert_refused("--puncture", "analyze in.npz")
        self.write("mask.m", "B = [1 1 0 1; 0 1 1 1];\npunctured = 2;")
        self.assert_refused("--puncture", "search --base mask.m --mask")
        self.assertEqual(self.json_of("search --base mask.m --mask --puncture 2")["punctured"], [1])

    def test_a_stated_n_is_heeded(self):
        for text in (self.SCRIPT + "Z = 31;", self.SCRIPT + "N = 155;", "Z: 31\n" + lines(SHIFTS)):
            self.refuse("does not fit --lift 37", text, "--lift 37")
            self.assertEqual(self.read(text, "--lift 31")["lift"], 31)
            self.assertEqual(self.read(text, "--lift 37 --input-format shifts")["lift"], 37)

    def test_a_length_is_not_taken_for_the_lift(self):
        for length in (155, 124):
            self.refuse("give --lift 31", self.SCRIPT + f"N = {length}; K = 64;")
        self.assertEqual(self.read(self.SCRIPT + "N = 35;")["lift"], 35)
        self.write("wide.qc", "5 3 155\n" + lines(SHIFTS))
        for name in ("matlab", "numpy", "latex"):
            ours = self.run_qclift(f"convert wide.qc - --format {name}").stdout
            self.assertEqual(self.read(ours)["lift"], 155)
            self.refuse("does not fit --lift 31", ours, "--lift 31")

    def test_only_shifts_become_shifts(self):
        holed = [[7, -1, 4, 8, 16], [5, 10, 20, 9, 18], [25, -1, -1, 14, 28]]
        for cause, text in (
                ("cut short", "3 3 31\n1 2 4\n5 10 20\n"), ("cut short", "5 3 31\n1 2 4"),
                ("cut short", "3 3 29\n1 2 4\n"), ("'I'", "I I I I I\n" + lines(SHIFTS)),
                ("'I'", "I & O & P^2 & I & P\n" + lines(SHIFTS)),
                ("'016' is octal", "int P[2][3] = {{1, 2, 016}, {5, 010, 20}};"),
                ("'010' is octal", "P = [[1, 2, 16], [5, 010, 20]]"),
                ("degree of each row", lines(r + [d] for r, d in zip(holed, (4, 5, 3)))),
                ("degree of each row", lines([5] + row for row in SHIFTS)),
                ("degree of each row", "1 1 0 1 3\n0 1 1 0 2\n1 0 0 1 2\n"),
                ("degree of each column", lines(holed + [[3, 1, 2, 3, 3]])),
                ("line 4: a second table", lines(SHIFTS[:2]) + "\n" + lines(SHIFTS[1:]))):
            self.refuse(cause, text, "--lift 31")
        layers = [[1, 2, -1, 8, -1], [5, 10, 20, -1, -1], [25, -1, 7, 14, 0], [9, 3, 4, 6, -1]]
        for text, shifts in ((lines(SHIFTS).replace("\n", "\n\n"), SHIFTS),
                             (lines(layers[:2]) + "\n" + lines(layers[2:]), layers),
                             ("P\n" + lines(SHIFTS), SHIFTS),
                             ("P = [01 02 016; 05 010 20];", [[1, 2, 16], [5, 10, 20]]),
                             ("int p[][3] = {{00, 07, 10}, {5, 1, 2}};", [[0, 7, 10], [5, 1, 2]])):
            self.assertEqual(self.read(text, "--lift 31")["matrix"], shifts)

    def test_a_matrix_named_as_a_generator_is_no_h(self):
        text = "G = [1 0 0 1 1; 0 1 0 1 0; 0 0 1 0 1];"
        self.refuse("--variable G", text)
        self.assertEqual(self.read(text, "--variable G")["rows"], 3)


class OneDoor(ReaderTest):
    def test_every_command_takes_the_reading_options(self):
        least = self.json_of("search --base 3x4 --girth 8")["matrix"]
        from_one = str([[shift + 1 for shift in row] for row in least])
        self.write("two.py", f"A = [[0, 1], [1, 1]]\nB = {from_one}\n")
        how = "--variable B --shifts-from 1 --lift 9"
        self.run_qclift(f"verify two.py {how} --girth 8")
        self.run_qclift(f"certify --base 3x4 --girth 8 --matrix two.py {how} -o proof")
        started = self.json_of(f"search --base 3x4 --girth 8 --start two.py {how}")
        self.assertEqual(started["comparison"]["before"]["girth"], 8)
        found = self.json_of(f"search --base two.py {how} --free 4 --girth 8")
        self.assertEqual([row[:3] for row in found["matrix"]], [row[:3] for row in least])
        self.assertEqual(len(self.json_of(f"query --base two.py {how} --free 4")["results"]), 1)

    def test_a_base_may_be_lists_of_positions(self):
        line = f"search --base {UNCLEAR / 'column-lists.txt'} --mask --lift 7"
        self.run_qclift(line, status=2)
        found = self.json_of(f"{line} --input-format columns --keep-rows 2")["matrix"]
        self.assertEqual((len(found), len(found[0])), (2, 5))

    def test_an_option_without_effect_is_refused(self):
        self.write("stars.txt", "* * *\n* * 0\n")
        self.run_qclift("convert", TANNER, "t.alist")
        self.run_qclift("convert", TANNER, "t.npz")
        for option, line in (
                ("--tall", f"analyze {TANNER}"), ("--tall", "analyze t.alist"),
                ("--length 155", "analyze t.alist --input-format alist"),
                ("--length 155", f"analyze {TANNER}"), ("--variable P", "analyze t.alist"),
                ("--shifts-from 1", "analyze t.npz"), ("--shifts-from 0", "analyze t.alist"),
                ("--scale-from 31", f"verify {TANNER} --coupled"),
                ("--scale-from 31", f"search --base {TANNER} --mask --lift 20"),
                ("--tall", "search --base stars.txt"), ("--keep-rows 1", "search --base stars.txt"),
                ("--variable P", "search --base stars.txt"), ("--tall", "search --base 3x4"),
                ("--free 1", "search --base 3x4"), ("--mask", "search --base 3x4..5"),
                ("--edges", "search --base 3x4"), ("--edges", "query"),
                ("--mask", f"verify {TANNER}")):
            with self.subTest(f"{line} {option}"):
                self.assert_refused(option.split()[0], f"{line} {option}")

    def test_a_memory_past_the_limit_is_refused(self):
        for line in ("--base 3x5 --coupled --memory 16384", "--doubly-orthogonal 5 --memory 16000",
                     "--base 3x5 --coupled --girth 12 --memory 3..9000"):
            self.assert_refused("limit", f"search {line}")


class Written(ReaderTest):
    def test_aff3ct_cannot_take_a_qc_file_for_another_code(self):
        """It needs three numbers on the first line, and keeps 16 bits of a cell's first shift."""
        for text in ("2 1 500\n\n215&329 3\n", "2 1 40000\n\n0 32768\n"):
            self.write("in.qc", text)
            self.assertIn("AFF3CT", self.run_qclift("convert in.qc out.qc").stderr)
            first, rest = (self.dir / "out.qc").read_text().split("\n", 1)
            self.assertRegex(first, r"^[A-Za-z]")
            self.assertEqual(rest, text)
            again = self.run_qclift("convert out.qc - --format json")
            self.assertEqual((again.stdout, again.stderr),
                             (self.run_qclift("convert in.qc - --format json").stdout, ""))
        done = self.run_qclift(f"convert {TANNER} - --format qc")
        self.assertEqual((done.stdout, done.stderr), ("5 3 31\n\n" + lines(SHIFTS), ""))

    def test_an_npz_is_the_same_in_every_time_zone(self):
        written = {subprocess.run(words("convert --format npz", (TANNER, "-")), check=True,
                                  env={**os.environ, "TZ": zone}, capture_output=True).stdout
                   for zone in ("UTC0", "JST-9", "PST8PDT")}
        self.assertEqual(len(written), 1)


if __name__ == "__main__":
    unittest.main()
