"""`simulate`, here and as jobs."""
import csv
import random
import shutil
import signal
import subprocess
import time
import unittest
from xml.etree import ElementTree

from harness import CliTest, published

TANNER = published("tanner_3x5_31")


class Simulate(CliTest):
    def test_a_sweep_in_each_form(self):
        name = "=a<b>&,c.qc"
        shutil.copy(TANNER, self.dir / name)
        line = "simulate --ebn0 2:0.5:3,9 --errors 30 --frames 1e4"
        points = self.json_of(line, name, "--plot", "p.svg")["points"]
        self.assertEqual([(p["ebn0"], p["frame_errors"]) for p in points],
                         [(2, 30), (2.5, 30), (3, 30), (9, 0)])
        self.assertEqual(sum(f["count"] for f in points[0]["failures"]), 30)
        self.assertIn("< 3.00e-04", self.run_qclift(line, name).stdout)
        rows = list(csv.DictReader(self.run_qclift(line, name, "--csv").stdout.splitlines()))
        self.assertEqual((rows[0]["file"], float(rows[0]["fer"])), ("'" + name, points[0]["fer"]))
        self.assertIn(name[:-3], ElementTree.parse(self.dir / "p.svg").getroot().itertext())

    def test_jobs_resume_and_count_the_same(self):
        line = f"simulate {TANNER} --ebn0 2,3 --decoder offset --schedule layered --errors"
        _, address = self.serve("--store served --threads 2")
        for place in ("--store s", f"--server {address}"):
            self.run_qclift(f"{line} 20 {place}")
            self.assertEqual(self.json_of(f"{line} 60 {place}"), self.json_of(f"{line} 60"))
            self.assertEqual(self.json_of(f"{line} 5 {place}")["points"][0]["frame_errors"], 60)
        self.assertIn("simulating tanner", self.run_qclift("jobs --store s").stdout)

    def test_each_point_has_its_own_time(self):
        _, address = self.serve("--store served --threads 1")
        for store, place in (("s", "--store s"), ("served", f"--server {address}")):
            start = time.monotonic()
            self.run_qclift(f"simulate {TANNER} --ebn0 7,8,9 --time 0.2s {place}")
            jobs = self.json_of(f"jobs --store {store}")["jobs"]
            self.assertEqual([job["elapsed_seconds"] >= 0.2 for job in jobs], [True] * 3)
            self.assertLess(sum(job["elapsed_seconds"] for job in jobs), time.monotonic() - start)

    def test_the_floor_gives_weights_that_can_be_met_and_bring_no_smaller_set(self):
        result = self.json_of("simulate --ebn0 6 --floor 10,2 --floor-frames 3e4", TANNER)
        floor = result["points"][0]["floor"]
        shares = [c["share"] for c in floor["classes"]]
        self.assertAlmostEqual(sum(shares) + floor["share_elsewhere"], 1)
        self.assertIn("--avoid 7,2 --avoid 10,1 --minimize 8,2=", result["minimize_options"])
        self.assertEqual(self.json_of("search --base 3x5 --girth 8 --lift 31 "
                                      + result["minimize_options"])["cost"], 0)

    def test_a_floor_that_is_cut_short_says_so(self):
        done = self.run_qclift("simulate --ebn0 6 --floor 26,6 --time 0.001s --json", TANNER)
        self.assertIn("time ran out", done.stderr)
        waterfall = self.json_of("simulate --ebn0=-1 --floor auto --floor-frames 2e3", TANNER)
        self.assertFalse(waterfall["points"][0]["floor"]["trusted"])
        self.assertEqual(waterfall["minimize_options"], "")

    def test_an_interrupt_ends_the_floor_in_each_phase(self):
        for line in ("--floor 26,6", "--floor auto --floor-frames 1e12"):
            process = self.start(f"simulate {TANNER} --ebn0 6 --threads 1 {line}",
                                 stderr=subprocess.PIPE)
            process.stderr.readline()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(timeout=60), 0)

    def test_a_picture_is_never_written_under_another_formats_name(self):
        for line in (f"simulate {TANNER} --ebn0 2 --plot", f"analyze {TANNER} --census 5,3 --svg",
                     "structures --degree 3 --avoid 5,3 --svg"):
            for name in ("x.png", "x.PDF"):
                self.assert_refused(".svg", line, name)
                self.assertFalse((self.dir / name).exists())

    def test_a_long_code_on_the_erasure_channel_meets_its_threshold(self):
        """That of (3,6) codes is 0.4294."""
        length = 20000
        edges = [bit for bit in range(1, length + 1) for _ in range(3)]
        random.Random(1).shuffle(edges)
        ones = sorted({(1 + i // 6, bit) for i, bit in enumerate(edges)})
        (self.dir / "long.mtx").write_text(
            "%%MatrixMarket matrix coordinate pattern general\n"
            f"{length // 2} {length} {len(ones)}\n"
            + "".join(f"{row} {column}\n" for row, column in ones))
        line = "simulate long.mtx --channel bec --erasure 0.41,0.45 --frames 50"
        points = self.json_of(line, "--plot", "p.svg")["points"]
        self.assertEqual([(p["erasure"], p["ebn0"], p["frame_errors"]) for p in points],
                         [(0.41, None, 0), (0.45, None, 50)])
        self.assertIn("Erasure probability", (self.dir / "p.svg").read_text())

    def test_erasures_and_lp_decoders_count_the_same_as_jobs(self):
        _, address = self.serve("--store served --threads 2")
        self.run_qclift("build --length 24 --checks 12 --method peg -o short.alist")
        for setting in ("--erasure 0.2,0.4", "--ebn0 1 --decoder lp", "--ebn0 1 --decoder halp",
                        "--ebn0 1 --decoder ialp --rounds 1", "--ebn0 1 --decoder acg-alp"):
            line = f"simulate short.alist {setting} --errors"
            here = self.json_of(f"{line} 40")
            self.run_qclift(f"{line} 10 --store s")
            for place in ("--store s", f"--server {address}"):
                self.assertEqual(self.json_of(f"{line} 40 {place}"), here)
        self.assertGreater(here["points"][0]["ml_share"], 0.5)
        self.assertIn("certain ML errors", self.run_qclift(f"{line} 40").stdout)

    def test_a_code_can_be_too_large_for_an_lp_decoder(self):
        for lift, decoder in ((1000, "lp"), (500, "halp")):
            (self.dir / "c.qc").write_text(f"5 3 {lift}\n0 0 0 0 0\n0 1 2 3 4\n0 5 11 17 23\n")
            self.assert_refused("4096", f"simulate c.qc --ebn0 3 --decoder {decoder}")

    def test_refusals(self):
        for cause, line in [("--ebn0", ""), ("FIRST:STEP:LAST", "--ebn0 3:0:4"),
                            ("--decoder", "--ebn0 3 --decoder viterbi"),
                            ("quantised", "--ebn0 3 --bits 4"), ("A,B", "--ebn0 3 --floor 4"),
                            ("--erasure", "--channel bec --ebn0 3"), ("0 to 1", "--erasure 1.1"),
                            ("--floor", "--erasure 0.3 --floor 8,2"),
                            ("erasure channel", "--erasure 0.3 --decoder lp"),
                            ("--rounds", "--ebn0 3 --decoder ialp --iterations 9"),
                            ("acg-alp", "--ebn0 3 --rounds 9")]:
            self.assert_refused(cause, f"simulate {line}", TANNER)


if __name__ == "__main__":
    unittest.main()
