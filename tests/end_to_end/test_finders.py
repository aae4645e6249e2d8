"""The methods that find matrices, protographs and weighted searches."""
import unittest

from harness import CliTest, published

METHODS = ("backtrack", "symmetric", "anneal", "peg")
DUAL_DIAGONAL = "* * * 1 0 -1\n* * * 0 0 0\n* * * 3 -1 0\n"


class Finders(CliTest):
    def test_a_seed_gives_one_matrix(self):
        for method in METHODS:
            line = ("search --base 3x5 --girth 8 --avoid 6,3 --lift 21 --threads 1 "
                    f"--method {method}")
            found = [self.json_of(f"{line} --seed {seed} --store {method}{run}")["matrix"]
                     for run, seed in enumerate((1, 1, 2))]
            self.assertEqual(found[0], found[1])
            self.assertNotEqual(found[0], found[2])

    def test_a_failure_proves_nothing(self):
        for method in METHODS:
            result = self.json_of(f"search --base 3x5 --girth 8 --lift 12 --method {method} "
                                  "--time 0.2s", status=1)
            self.assertEqual((result["status"], result["lower_bound"]), ("unknown", 9))

    def test_auto_finds_what_is_past_the_prover(self):
        result = self.json_of("search --base 5x8 --girth 8 --lift 200 -o m.qc")
        self.assertEqual((result["status"], result["lower_bound"]), ("found", 29))
        self.run_qclift("verify m.qc --girth 8")

    def test_symmetry_finds_a_code_at_a_lucky_lift(self):
        result = self.json_of("search --base 4x16 --avoid 5,5 --method symmetric")
        self.assertEqual((result["status"], result["lift"]), ("proven_minimum", 17))

    def test_the_largest_range_at_one_lift(self):
        result = self.json_of("search --base 3x5 --girth 8 --lift 18 --largest-a 3")
        self.assertEqual((result["largest"]["a"], result["largest"]["proven"]), (6, True))


class Weighted(CliTest):
    def test_the_best_matrix_is_stored(self):
        result = self.json_of("search --base 3x5 --girth 8 --lift 26 --avoid 8,3 --minimize 9,3=2 "
                              "--goal 4000 -o m.qc")
        census = self.json_of("analyze m.qc --census 9,3")["census"]
        self.assertEqual([(c["a"], 2 * c["count"]) for c in census], [(9, result["cost"])])
        self.assertEqual(self.json_of("query")["results"][0]["weighted"], result["weighted"])

    def test_it_starts_from_a_matrix_and_improves_on_it(self):
        result = self.json_of("search --base 3x5 --girth 8 --minimize 8-cycles --goal 526 --start",
                              published("diouf_3x5_31"))
        self.assertEqual(result["lift"], 31)
        self.assertLess(result["cost"], 527)

    def test_refusals(self):
        self.assert_refused("one N", "search --base 3x5 --minimize 9,3")
        self.assert_refused("weight", "search --base 3x5 --lift 9 --minimize 9,3=-1")
        self.assert_refused("even lengths", "search --base 3x5 --lift 9 --minimize 12-cycles")
        self.assert_refused("exhaustive", "search --base 3x5 --all --method peg")


class Protographs(CliTest):
    def test_fixed_shifts_and_zero_blocks_stay(self):
        (self.dir / "base.txt").write_text(DUAL_DIAGONAL)
        result = self.json_of("search --base base.txt --girth 8 --avoid 4,2 -o m.qc")
        self.assertEqual(result["status"], "proven_minimum")
        self.assertEqual([row[3:] for row in result["matrix"]], [[1, 0, -1], [0, 0, 0], [3, -1, 0]])
        self.run_qclift("verify m.qc --girth 8 --avoid 4,2")
        self.run_qclift("convert m.qc m.alist")
        self.assertEqual(self.json_of("query --base m.alist --free 1..3")["results"][0]["lift"],
                         result["lift"])

    def test_a_cycle_of_fixed_shifts_is_refused(self):
        (self.dir / "base.txt").write_text(DUAL_DIAGONAL.replace("3", "1"))
        self.assert_refused("cycle of length 6", "search --base base.txt --girth 8")

    def test_the_ceiling_is_not_called_impossible(self):
        (self.dir / "base.txt").write_text("0" + " *" * 74 + ("\n" + "* " * 75) * 2)
        result = self.json_of("search --base base.txt --girth 10", status=1)
        self.assertEqual((result["status"], result["lower_bound"]), ("unknown", 16651))

    def test_zeros_and_ones_are_ambiguous(self):
        (self.dir / "mask.txt").write_text("1 1 1 1 1\n1 1 1 1 1\n1 1 1 1 1\n")
        self.assert_refused("--mask", "search --base mask.txt")
        result = self.json_of("search --base mask.txt --mask --girth 8")
        self.assertEqual((result["problem"]["base"], result["lift"]), ("3x5", 13))


if __name__ == "__main__":
    unittest.main()
