"""What `simulate`, `improve` and `analyze` may claim, and what they say each figure is."""
import csv
import random
import re
import unittest
import urllib.request

from fakes import channel_to, v1
from harness import CliTest, published

TANNER = published("tanner_3x5_31")
WIMAX = published("wimax_12x24_24")
DECODER = "--decoder normalised --schedule layered --iterations 20"


class Figures(CliTest):
    def write_random(self, rows, columns, lift):
        draw = random.Random(1)
        lines = [" ".join(str(draw.randrange(lift)) for _ in range(columns)) for _ in range(rows)]
        (self.dir / "c.qc").write_text("\n".join([f"{columns} {rows} {lift}", *lines, ""]))

    def csv_of(self, line, *more):
        return list(csv.DictReader(self.run_qclift(line, *more, "--csv").stdout.splitlines()))

    def test_rates_are_over_information_bits_unless_all_are_asked_for(self):
        for setting in ("--ebn0 1.5", "--crossover 0.07", "--erasure 0.42",
                        "--ebn0 3 --channel rician --decoder quantised"):
            line = f"simulate {WIMAX} {setting} --frames 500"
            some, every = self.json_of(line), self.json_of(line, "--count", "all")
            self.assertEqual([(c["count"], c["counted_bits"]) for c in (some, every)],
                             [("information", 288), ("all", 576)])
            point = some["points"][0]
            self.assertEqual(point["kind"], "counted")
            self.assertAlmostEqual(point["ber"], point["bit_errors"] / 500 / 288)
            self.assertLess(point["bit_errors"], 0.6 * every["points"][0]["bit_errors"])
        self.assertIn("over information bits", self.run_qclift(line, "--plot", "p.svg").stdout)
        self.assertIn("over information bits", (self.dir / "p.svg").read_text())
        self.assertEqual(self.csv_of(line, "--count", "all")[0]["count"], "all")

    def test_counts_over_different_bits_stay_apart(self):
        process, address = self.serve("--store s --threads 1 --http 127.0.0.1:0")
        site = process.stdout.readline().split()[-1]
        line = f"simulate {WIMAX} --ebn0 1 --server {address} --frames"
        self.run_qclift(f"{line} 200 --count all")
        self.assertEqual(self.json_of(f"{line} 70"),
                         self.json_of(f"simulate {WIMAX} --ebn0 1 --frames 70"))
        record = v1.ImprovementRecord(name="old", improved=True, verdict="Improved, beyond all.")
        record.code.CopyFrom(v1.Code(lift=2, block_rows=1, block_columns=1))
        record.table.add(cells=["", "before", "after", ""])
        record.table.add(cells=["FER at 4.5 dB, sampled", "2e-6", "1e-7", "20 times lower"])
        old = v1.Job(spec=v1.JobSpec(improvement=record), state=v1.JOB_STATE_DONE)
        v1.ArchiveStub(channel_to(address)).Import(
            v1.ImportRequest(history=[v1.HistoryEntry(job_record=v1.JobRecord(job=old))]))
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def get(path):
            with opener.open(site + path) as page:
                return page.read().decode()

        self.assertEqual(re.findall(r"<td>(\w+) bits", get("curves")), ["information", "all"])
        self.assertEqual(re.findall(r", over (\w+) bits", get("simulation.svg?job=1&job=2")),
                         ["all", "information"])
        pages = get("curves") + get("improvement?job=3")
        self.assertIn("over all bits", pages)
        self.assertNotRegex(pages, "Improved, beyond|times lower")

    def test_a_coarse_quantiser_keeps_the_signal(self):
        for setting in ("--crossover 1e-6 --bits 2", "--crossover 1e-6 --bits 3 --clip 50",
                        "--ebn0 15 --bits 2", "--ebn0 20 --bits 2 --channel rician --k-factor 50"):
            result = self.json_of(f"simulate {TANNER} --decoder quantised --frames 2e3 {setting}")
            self.assertEqual(result["points"][0]["kind"], "at_most")
        self.assert_refused("below 6", f"simulate {TANNER} --decoder quantised --ebn0 9 --bits 3 "
                            "--clip 6")

    def test_a_floor_is_a_lower_bound_and_never_zero(self):
        line = f"simulate {TANNER} --ebn0 5 --floor auto --floor-frames 2e4"
        row = self.csv_of(line)[0]
        self.assertEqual((row["kind"], row["floor_kind"], row["fer"]), ("none", "at_least", ""))
        self.assertLess(float(row["floor_fer_low"]), float(row["floor_fer"]))
        self.assertIn(f"at least {float(row['floor_fer_low']):.1e}", self.run_qclift(line).stdout)
        self.write_random(5, 10, 211)
        line = "simulate c.qc --ebn0 8 --floor auto --floor-frames 1e3"
        row = self.csv_of(line)[0]
        self.assertEqual([row[f"floor_{key}"] for key in ("fer", "standard_error", "fer_low",
                                                          "kind", "trusted")],
                         ["", "", "", "none", "false"])
        self.assertIsNone(self.json_of(line)["points"][0]["floor"]["fer"])

    def test_improve_compares_only_what_it_has_counted(self):
        (self.dir / "poor.qc").write_text("5 3 31\n0 0 0 0 0\n0 1 2 3 4\n0 1 5 3 9\n")
        for points in ("", "--ebn0 14"):
            result = self.json_of(f"improve poor.qc --time 3s --threads 1 {DECODER} {points}",
                                  status=(0, 1))
            pairs = list(zip(result["before"]["points"], result["best_candidate"]["points"]))
            self.assertEqual(pairs[0][0]["kind"], "counted")
            for before, after in pairs:
                counted = after["method"] == "simulation"
                self.assertEqual(after["change"] == "better",
                                 counted and after["fer_high"] < before["fer_low"])
                self.assertTrue(counted or after["change"] == "unknown")
        self.assertEqual((after["ebn0"], after["trusted"]), (14, False))

    def test_what_the_time_did_not_reach_is_not_claimed(self):
        self.write_random(3, 6, 58000)
        result = self.json_of("improve c.qc --time 0.001s -o same.qc", status=1)
        self.assertIn("the time ran out", result["verdict"])
        self.assertEqual((result["after"]["points"], result["best_candidate"]), ([], None))
        self.assertTrue((self.dir / "same.qc").exists())
        self.write_random(3, 6, 130000)
        self.assert_refused("before the rank", "simulate c.qc --ebn0 2 --time 0.001s", status=1)
        done = self.run_qclift("analyze c.qc --time 0.001s", status=1)
        self.assertIn("before the girth", done.stderr)
        self.assertNotIn("no cycles", done.stdout)
        self.assert_refused("improved up to", "improve c.qc")

    def test_a_slow_frame_lets_another_job_by(self):
        self.write_random(3, 8, 512)
        _, address = self.serve("--store s --threads 1")
        self.env["QCLIFT_SERVER"] = address
        self.run_qclift("simulate c.qc --ebn0 1.5 --decoder ialp --detach")
        self.assertEqual(self.json_of("search --base 3x4 --girth 8")["lift"], 9)
        slow = next(job for job in self.json_of("jobs")["jobs"] if job["job"] == 1)
        self.assertEqual((slow["state"], slow["frames"]), ("running", 0))

    def test_a_result_outlives_a_failed_write(self):
        self.env["TMPDIR"] = str(self.dir)
        done = self.run_qclift(f"improve {TANNER} --time 0.3s -o /dev/full --format qc", status=2)
        self.assertIn("mproved", done.stdout)
        self.assertNotIn("holds the", done.stdout)
        self.assertIn(str(self.dir), done.stderr)

    def test_no_option_is_ignored(self):
        self.write_random(3, 5, 31)
        server = "--server 127.0.0.1:1"
        for cause, line in [("without --floor", "--ebn0 3 --floor-frames 1e4"),
                            ("--plot", f"--ebn0 3 --plot p.svg --detach {server}"),
                            ("--csv", f"--ebn0 3 --csv --detach {server}"),
                            ("--bits", "--erasure 0.3 --decoder quantised --bits 3"),
                            ("information, all", "--ebn0 3 --count parity"),
                            ("c.qc", "--ebn0 3 --plot c.qc")]:
            self.assert_refused(cause, f"simulate c.qc {line}")
        self.assert_refused("without -o", "improve c.qc --format alist")
        self.run_qclift("build --length 2000 --checks 999 --method peg -o peg.alist")
        self.assert_refused("1000 edges", "analyze peg.alist --threshold")


if __name__ == "__main__":
    unittest.main()
