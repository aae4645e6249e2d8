"""`build`, `prune`, and what `analyze` says of edges."""
import signal
import unittest
from xml.etree import ElementTree

from harness import DATA, CliTest, published

BAQUE = DATA / "codes" / "baque_d13.alist"
SHORT = "build --length 155 --checks 93 --degree 3 --threads 1"


class Build(CliTest):
    def test_each_method_writes_what_it_reports(self):
        for method in ("peg", "randpeg", "anneal"):
            built = self.json_of(f"{SHORT} --girth 8 --method {method} --time 0.3s -o c.alist")
            self.assertEqual((built.pop("reached"), built["girth"]), (True, 8))
            self.assertEqual(built, self.json_of("analyze c.alist"))
            self.assertLessEqual({d["degree"] for d in built["check_degrees"]}, {4, 5, 6})

    def test_the_seed_decides_what_peg_gives(self):
        line = "build --length 60 --checks 30 --degree 2:0.5,3:0.3,6:0.2 --method peg"
        codes = [self.run_qclift(f"{line} --format alist -o - --seed {seed}").stdout
                 for seed in (1, 1, 2)]
        self.assertEqual(codes[0], codes[1])
        self.assertNotEqual(codes[0], codes[2])
        self.assertEqual([d["count"] for d in self.json_of(line)["variable_degrees"]], [30, 18, 12])

    def test_it_ends_once_the_goal_is_met(self):
        self.run_qclift(f"{SHORT} --girth 8 --avoid 5,3 --method peg --time 1h -o c.alist")
        self.run_qclift("verify c.alist --girth 8 --avoid 5,3")
        self.assertEqual(self.json_of("build --length 1008 --checks 504 --minimize 8-cycles "
                                      "--time 1h --threads 1")["girth"], 10)

    def test_a_missed_goal_is_status_1_and_no_file(self):
        for reason, line in [("is impossible", "--girth 12"), ("had girth 8", "--girth 10"),
                             ("no graph was free of (4,4)", "--girth 8 --avoid 4,4")]:
            missed = self.json_of(f"{SHORT} {line} --time 0.3s -o c.alist", status=1)
            self.assertIn(reason, missed["reason"])
            self.assertFalse((self.dir / "c.alist").exists())

    def test_an_interrupt_keeps_the_best_so_far(self):
        with open(self.dir / "progress", "w", encoding="utf-8") as progress:
            process = self.start(f"{SHORT} --time 1h -o c.alist", stderr=progress)
        self.wait_for(lambda: "girth" in (self.dir / "progress").read_text())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(timeout=60), 0)
        self.run_qclift("verify c.alist --girth 6")

    def test_it_says_what_it_had_no_time_to_count(self):
        line = "build --length 400 --checks 200 --girth 6 --time 1s --threads 1"
        self.assertIn("nothing was minimised", self.run_qclift(f"{line} --minimize 20,4").stderr)
        self.assertIn("it ended before", self.json_of(f"{line} --avoid 20,4", status=1)["reason"])

    def test_an_irregular_code_beats_a_regular_one(self):
        for name, degrees in (("regular", "3"), ("irregular", "2:0.45,3:0.35,8:0.2")):
            self.run_qclift(f"build --length 1008 --checks 504 --degree {degrees} --method peg "
                            f"-o {name}.alist")
        regular, irregular = (self.json_of(f"simulate {name}.alist --ebn0 2 --frames 3000")
                              for name in ("regular", "irregular"))
        self.assertLess(irregular["points"][0]["fer_high"], regular["points"][0]["fer_low"])

    def test_refusals(self):
        for cause, line in [("only 5 checks", "--checks 5 --degree 6"),
                            ("two bits", "--checks 15 --degree 1"),
                            ("fewer checks", "--checks 20"),
                            ("add up to 0.7", "--checks 10 --degree 2:0.5,3:0.2"),
                            ("fractions", "--checks 10 --degree 2,3"),
                            ("girth 6", "--checks 10 --girth 4 --avoid 5,3"),
                            ("even length", "--checks 10 --minimize 7-cycles"),
                            ("weight", "--checks 10 --minimize 5,3=0")]:
            self.assert_refused(cause, f"build --length 20 {line}")


class Edges(CliTest):
    def test_pruning_removes_as_few_edges_as_the_thesis(self):
        pruned = self.json_of("prune --girth 6 --tries 100 -o p.alist", BAQUE)
        self.assertEqual((pruned["removed"], pruned["before"]["girth"]), (26, 4))
        for side in ("before", "after"):
            self.assertEqual(pruned[side]["rank"], 128)
            self.assertGreater(pruned[side]["distance"]["at_most"], 0)
        self.run_qclift("verify p.alist --girth 6")
        self.assertIn("unchanged", self.run_qclift("prune p.alist --tries 100").stdout)

    def test_mean_girths(self):
        analysis = self.json_of("analyze", BAQUE)
        self.assertEqual(analysis["mean_check_girth"], 5.1875)
        self.assertAlmostEqual(analysis["mean_edge_girth"], 6.1771, 4)

    def test_the_cycle_map_draws_every_edge(self):
        for code, pieces in ((BAQUE, 768), (published("tanner_3x5_31"), 30)):
            self.run_qclift("analyze --cycle-map m.svg", code)
            paths = ElementTree.parse(self.dir / "m.svg").findall("{*}path")
            self.assertEqual(sum(path.get("d").count("M") for path in paths), pieces)


if __name__ == "__main__":
    unittest.main()
