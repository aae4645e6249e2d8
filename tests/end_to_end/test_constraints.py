"""--distance, --avoid-absorbing and --excuse-fixed, through each command that takes a problem."""
import unittest

from harness import CliTest, published

# The last three columns are a staircase that closes on itself, as in many standards.
STANDARD_LIKE = "* *  1  0 -1\n* *  0  0  0\n* *  1 -1  0\n"


class Minima(CliTest):
    def test_known_minima_are_proven_and_audited(self):
        for problem, minimum in (("3x4 --distance 8", 6), ("3x4 --distance 12", 9),
                                 ("3x5 --distance 10", 10), ("4x5 --avoid-absorbing 6,6", 12)):
            with self.subTest(problem):
                result = self.json_of(f"search --base {problem} -o m.qc")
                self.assertEqual((result["status"], result["lift"]), ("proven_minimum", minimum))
                self.assertTrue(self.json_of(f"audit --base {problem}")["passed"])
                self.assertTrue(self.json_of(f"verify m.qc {problem[4:]}")["holds"])

    def test_absorbing_sets_of_degree_three_are_the_lets(self):
        counts = [self.json_of(f"search --base 3x5 --girth 8 {avoid} 6,3 --all --store s{avoid}")
                  for avoid in ("--avoid", "--avoid-absorbing")]
        self.assertEqual(*[(result["lift"], result["classes"]) for result in counts])

    def test_verdicts_are_implied_across_constraints(self):
        self.run_qclift("search --base 3x4 --distance 12")
        stronger = self.json_of("search --base 3x5 --distance 14 --lift 8", status=1)
        self.assertEqual(stronger["lifts"][0]["evidence"], "implied")
        self.assertEqual(stronger["lifts"][0]["implied_by"]["distance"], 12)
        self.assertEqual(self.json_of("search --base 3x3 --distance 7 --lift 9")["lifts"][0]
                         ["evidence"], "implied")

    def test_queries_tell_them_apart(self):
        for more in ("", "--distance 8", "--distance 8 --avoid 4,0", "--avoid-absorbing 4,2+3,1"):
            self.run_qclift(f"search --base 3x4 {more}")
        for filters, count in (("", 4), ("--avoid none", 1), ("--distance 8", 2),
                               ("--distance 8 --avoid none", 1), ("--avoid-absorbing 4,2", 1)):
            self.assertEqual(len(self.json_of(f"query {filters}")["results"]), count, filters)
        self.assertEqual(len(self.json_of("estimate --base 3x5 --distance 12 --lift 12 --time 0.1s")
                             ["lifts"]), 1)


class Witnesses(CliTest):
    def test_verify_shows_a_word_and_an_absorbing_set(self):
        tanner = published("tanner_3x5_31")
        word = self.json_of("verify --distance 22", tanner, status=1)["offence"]
        self.assertEqual((word["kind"], word["weight"]), ("codeword", 20))
        found = self.json_of("verify --avoid-absorbing 8,2", tanner, status=1)["offence"]
        self.assertEqual((found["kind"], found["a"], found["b"]), ("absorbing", 8, 2))

    def test_a_theorem_that_rules_out_every_n(self):
        self.assert_refused("(3+1)! = 24", "search --base 3x4 --distance 25")
        (self.dir / "b.txt").write_text("* * * * *\n* * * -1 *\n-1 -1 -1 * *\n-1 -1 -1 * *\n")
        self.assert_refused("rows 1, 2", "search --base b.txt --distance 7")
        self.assert_refused("impossible at every N", "search --base 3x4 --avoid-absorbing 6,6")
        self.assert_refused("past the limit", "search --base 5x6 --distance 200")

    def test_what_the_fixed_part_holds_is_named(self):
        (self.dir / "b.txt").write_text(STANDARD_LIKE)
        line = "search --base b.txt --lift 13"
        for more, cause in (("--avoid 3,1", "(3,1) LETS"), ("--girth 8", "cycle of length 6")):
            done = self.run_qclift(f"{line} {more}", status=(1, 2))
            self.assertIn(cause, done.stdout + done.stderr)
        self.assertIn("columns 3..5", self.run_qclift(f"{line} --avoid 3,1", status=1).stdout)
        self.assert_refused("--excuse-fixed", f"{line} --avoid 3,1 --method anneal")
        self.run_qclift(f"{line} --avoid 3,1 --excuse-fixed -o m.qc")
        self.run_qclift("verify m.qc --avoid 3,1", status=1)
        self.run_qclift("verify m.qc --avoid 3,1 --excuse-fixed --free 1..2")
        self.run_qclift("verify m.qc --avoid 3,1 --excuse-fixed --base b.txt")
        self.assert_refused("what is fixed", "verify m.qc --avoid 3,1 --excuse-fixed")

    def test_a_word_in_the_fixed_part_is_not_excused(self):
        (self.dir / "b.txt").write_text("* 0 0 -1\n* 0 -1 0\n* -1 0 5\n")
        result = self.json_of("search --base b.txt --lift 10 --distance 7 --excuse-fixed", status=1)
        self.assertIn("codeword of weight 6", result["lifts"][0]["reason"])


if __name__ == "__main__":
    unittest.main()
