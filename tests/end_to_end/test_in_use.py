"""Codes in use: `improve`, `encode`, puncturing, and the advice that leads to them."""
import json
import shlex
import signal
import subprocess
import unittest
from xml.etree import ElementTree

from harness import CliTest, published

TANNER = published("tanner_3x5_31")
DECODER = "--decoder normalised --schedule layered --iterations 20"
# A dual diagonal, after five columns whose shifts are as bad as can be.
POOR = [[0, 0, 0, 0, -1, 1, 0, -1, -1], [0, 0, 0, -1, 0, -1, 0, 0, -1],
        [0, 0, -1, 0, 0, 0, -1, 0, 0], [0, -1, 0, 0, 0, 1, -1, -1, 0]]


def shaped_like_5g():
    """Base graph 2's degrees in the core, and two further rows."""
    core = [[0, 1, 2, 3, 6, 9, 10, 11], [0, 3, 4, 5, 6, 7, 8, 9, 11, 12],
            [0, 1, 3, 4, 8, 10, 12, 13], [1, 2, 4, 5, 6, 7, 8, 9, 10, 13], [0, 1, 14], [1, 5, 15]]
    return [[(i * j) % 7 if j in row else -1 for j in range(16)] for i, row in enumerate(core)]


class InUse(CliTest):
    def write(self, name, matrix, lift):
        rows = "".join(" ".join(map(str, row)) + "\n" for row in matrix)
        (self.dir / name).write_text(f"{len(matrix[0])} {len(matrix)} {lift}\n\n{rows}")

    def code_in(self, name):
        return json.loads(self.run_qclift("convert --format json", name, "-").stdout)

    def check_improvement(self, result):
        self.assertTrue(result["improved"])
        before, after = result["before"], result["after"]
        self.assertEqual((before["girth"], before["matrix"]), (4, POOR))
        self.assertEqual([row[5:] for row in after["matrix"]], [row[5:] for row in POOR])
        self.assertEqual([[shift < 0 for shift in row] for row in after["matrix"]],
                         [[shift < 0 for shift in row] for row in POOR])
        self.assertLess(after["points"][0]["fer_high"], before["points"][0]["fer_low"])

    def test_the_advice_can_be_pasted_and_improves_the_code(self):
        name = "it's $poor.qc"
        self.write(name, POOR, 16)
        line = f"simulate --ebn0 4 --errors 5 --puncture 9 {DECODER}"
        result = self.json_of(line, name)
        self.assertIn(result["advice"], self.run_qclift(line, name).stdout)
        self.assertEqual(result["avoid_options"], "")
        pasted = shlex.split(result["advice"])[1:]
        improvement = self.json_of("", *pasted, "--time=3s", "--threads=1", "--ebn0=4",
                                   "--plot=p.svg")
        self.check_improvement(improvement)
        written = self.code_in("better.qc")
        self.assertEqual(written["matrix"], improvement["after"]["matrix"])
        self.assertEqual(written["punctured"], [8])
        self.assertIn("after", ElementTree.parse(self.dir / "p.svg").getroot().itertext())
        self.assertIn("-o better2.qc", self.json_of(line, name)["advice"])

    def test_a_cluster_anneals_and_counts(self):
        self.write("poor.qc", POOR, 16)
        _, address = self.serve("--store served --threads 0")
        line = f"improve poor.qc --time 6s --threads 1 {DECODER} --server {address}"
        self.assert_refused("no workers", line, status=(2, 3))
        self.start(f"worker --server {address} --threads 2")
        self.wait_for(lambda: self.json_of(f"jobs --server {address}")["workers"])
        self.check_improvement(self.json_of(line, "--ebn0", "4"))
        jobs = self.json_of(f"jobs --server {address}")["jobs"]
        self.assertEqual([job["method"] for job in jobs], ["improve"])
        self.check_improvement(self.json_of(f"watch 1 --server {address} -o watched.qc"))
        self.assertEqual(self.code_in("watched.qc")["lift"], 16)

    def test_a_weighted_search_shows_before_and_after_and_warns(self):
        """Tanner's code has girth 8, so it has 8-cycles to trade for 6-cycles."""
        line = "search --base 3x5 --girth 6 --lift 31 --minimize 4,4 --goal 300 --threads 1"
        done = self.run_qclift(line, "--start", TANNER, "--json")
        comparison = json.loads(done.stdout)["comparison"]
        self.assertIn({"a": 5, "b": 3, "count": 155}, comparison["before"]["census"])
        self.assertEqual((comparison["before"]["girth"], comparison["after"]["girth"]), (8, 6))
        self.assertIn("the girth has fallen to 6", done.stderr)
        self.assertIn("(3,3) have appeared", done.stderr)
        self.assertRegex(self.run_qclift(line, "--start", TANNER).stdout, r"\(4,4\) +465 +\d")
        self.assertIn("worse than (4,4) and were not counted", self.run_qclift(line).stderr)

    def test_a_code_as_the_base_is_what_came_before(self):
        self.write("poor.qc", POOR, 16)
        result = self.json_of("search --base poor.qc --free 1..2,4 --free 3,5 --lift 16 "
                              "--minimize 4,2 --goal 64 --threads 1")
        self.assertEqual([row[5:] for row in result["matrix"]], [row[5:] for row in POOR])
        self.assertEqual(result["comparison"]["before"]["girth"], 4)
        self.assertEqual(result["comparison"]["warnings"], [])

    def test_with_nothing_free_the_original_comes_back(self):
        done = self.run_qclift(f"improve {TANNER} --free none --time 1s -o same.qc", status=1)
        self.assertIn("no column is free", done.stdout)
        self.assertRegex(done.stdout, r"(?s)FER at [1-3].* dB, sampled")
        self.assertEqual(self.code_in("same.qc"), self.code_in(TANNER))

    def test_an_interrupt_writes_nothing(self):
        process = self.start(f"improve {TANNER} --time 1h --threads 1 -o x.qc",
                             stderr=subprocess.PIPE)
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(timeout=60), 1)
        self.assertFalse((self.dir / "x.qc").exists())

    def test_refusals(self):
        (self.dir / "plain.txt").write_text("1101100\n1011010\n0111001\n")
        (self.dir / "short.txt").write_text("\n0101\n")
        (self.dir / "letters.txt").write_text("01x1\n")
        for cause, line in [("not quasi-cyclic", "improve plain.txt"),
                            ("within 1..5", f"improve {TANNER} --free 1..6"),
                            (".svg", f"improve {TANNER} --plot x.png"),
                            ("no bit to send", f"analyze {TANNER} --puncture 1..5"),
                            ("from 1 to 3", f"analyze {TANNER} --keep-rows 4"),
                            ("line 2 has 4 bits", f"encode {TANNER} --messages short.txt"),
                            ("0 and 1", "encode plain.txt --messages letters.txt")]:
            self.assert_refused(cause, line)

    def test_a_5g_graph_is_recognised_punctured_and_cut(self):
        self.write("nr.qc", shaped_like_5g(), 7)
        self.assertIn("--puncture 1..2", self.run_qclift("analyze nr.qc").stderr)
        done = self.run_qclift("analyze nr.qc --puncture 1..2 --keep-rows 5 --census 1,9 "
                               "--with-leaves --threshold --json")
        result = json.loads(done.stdout)
        self.assertEqual((done.stderr, result["length"], result["sent"]), ("", 105, 91))
        self.assertEqual([(c["b"], c["count"], c.get("with_punctured")) for c in result["census"]],
                         [(1, 7, None), (2, 42, None), (3, 42, None), (4, 14, 14)])
        self.assertLess(0, result["threshold"]["ebn0"])

    def test_words_are_sums_of_the_generators_rows_and_satisfy_h(self):
        messages = ["1" + "0" * 63, "0" * 63 + "1", "1" + "0" * 62 + "1"] * 30
        (self.dir / "in.txt").write_text("\r\n".join(messages))
        positions = self.json_of(f"encode {TANNER} --messages in.txt -o out.txt")[
            "information_positions"]
        words = (self.dir / "out.txt").read_text().split()
        self.assertEqual(["".join(word[i] for i in positions) for word in words], messages)
        self.run_qclift(f"convert {TANNER} g.csv --generator")
        rows = (self.dir / "g.csv").read_text().replace(",", "").split()
        self.assertEqual((len(rows), words[:2]), (64, [rows[0], rows[63]]))
        self.assertEqual(int(words[-1], 2), int(rows[0], 2) ^ int(rows[63], 2))
        for shifts in self.code_in(TANNER)["matrix"]:
            for t in range(31):
                ones = [words[-1][31 * j + (t + shift) % 31] for j, shift in enumerate(shifts)]
                self.assertEqual(ones.count("1") % 2, 0)


if __name__ == "__main__":
    unittest.main()
