"""Multi-edge bases, two-step lifts, large bases, coupled codes and taps, as a user meets them."""
import random
import unittest

from harness import CliTest, table

AR4JA = "1 2 0 0 0\n0 3 1 1 1\n0 1 2 1 2\n"


class FamilyTest(CliTest):
    def write(self, name, text):
        (self.dir / name).write_text(text)

    def assert_least(self, problem, size, least):
        result = self.json_of(f"search {problem} --threads 1")
        self.assertEqual((result["status"], result[size]), ("proven_minimum", least))
        return result


class MultiEdge(FamilyTest):
    def test_minima_in_print(self):
        for counts, girth, least in [("2 2 2\n2 2 2", 6, 12), ("2 2\n2 2", 8, 30), ("3 3", 6, 13),
                                     ("4 4", 6, 26)]:
            self.write("b.txt", counts)
            problem = f"--base b.txt --edges --girth {girth}"
            result = self.assert_least(f"{problem} -o c.qc", "lift", least)
            self.assertEqual(len(result["matrix"][0][0]), int(counts[0]))
            self.assertEqual(self.json_of("analyze c.qc")["girth"], girth)
            self.assertTrue(self.json_of(f"audit {problem}")["passed"])
            self.assertEqual(self.json_of(f"query --base c.qc --mask --girth {girth}")
                             ["results"][0]["key"], result["key"])

    def test_caps_are_named_and_a_prelift_removes_them(self):
        for counts, girth, cause in [("3 1", 8, "has 3 edges"), ("2 2", 10, "two blocks of 2"),
                                     ("2 1\n1 1", 12, "lies on a 4-cycle")]:
            self.write("b.txt", counts)
            line = f"search --base b.txt --edges --lift 60 --threads 1 --girth {girth}"
            self.assert_refused(cause, line)
            self.run_qclift(line.replace(f"girth {girth}", f"girth {girth - 2}"))
            self.run_qclift(f"{line} --prelift 3")
        self.write("b.txt", "2 1 0 1\n1 2 1 1\n0 1 2 3\n")
        self.assert_refused("give --edges", "search --base b.txt --mask")
        self.assert_refused("give --edges", "search --base b.txt")

    def test_protograph_files_keep_their_puncturing(self):
        head = "2 3\ntransmitted_bits 1 3\n"
        self.write("dense.txt", head + "dense\n1 2 0\n1 1 1\n")
        self.write("sparse.txt", head + "sparse\n1 1 1\n1 2 2\n2 1 1\n2 2 1\n2 3 1\n")
        dense, sparse = (self.json_of(f"search --base {n}.txt") for n in ("dense", "sparse"))
        self.assertEqual((dense["key"], dense["punctured"]), (sparse["key"], [1]))
        self.write("cut.txt", head + "dense\n1 2 0\n")
        self.assert_refused("the first line says 2", "search --base cut.txt")

    def test_verify_holds_a_code_to_its_base(self):
        self.write("b.txt", "2 2 2\n2 2 2\n")
        self.write("plain.qc", "3 2 13\n0 0 0\n0 1 3\n")
        self.run_qclift("search --base b.txt --edges -o twos.qc")
        self.run_qclift("verify twos.qc --base b.txt --edges")
        self.run_qclift("verify plain.qc --base 2x3")
        for misfit in ["twos.qc --base 2x3", "plain.qc --base 3x3", "plain.qc --base b.txt --edges",
                       "plain.qc --base b.txt --edges --prelift 1",
                       "plain.qc --base b.txt --edges --excuse-fixed"]:
            self.assertIn("misfit", self.json_of(f"verify {misfit}", status=1))

    def test_a_two_step_lift_has_its_rate(self):
        self.write("b.txt", AR4JA)
        problem = "--base b.txt --edges --prelift 4 --girth 8"
        result = self.json_of(f"search {problem} --lift 64 --puncture 2 -o c.qc --threads 1")
        self.assertEqual(result["punctured"], [4, 5, 6, 7])
        code = self.json_of("analyze c.qc")
        self.assertEqual((code["length"], code["rate"], code["components"]), (1280, 0.5, 1))
        self.run_qclift(f"verify c.qc {problem}")
        self.write("b.txt", AR4JA.replace("1 2 0", "2 1 0"))
        self.assertIn("no pre-lift", self.run_qclift(f"verify c.qc {problem}", status=1).stdout)


class Large(FamilyTest):
    def test_a_wide_base(self):
        self.run_qclift("search --base 4x100 --lift 1000 --avoid 4,4 -o c.qc --threads 1")
        self.run_qclift("verify c.qc --avoid 4,4")
        self.assert_refused("256 columns", "search --base 3x257")

    def test_a_long_protograph_with_a_target(self):
        chooser = random.Random(1)
        columns = [chooser.sample(range(70), 3) for _ in range(140)]
        self.write("b.txt", "\n".join(" ".join(str(int(i in column)) for column in columns)
                                      for i in range(70)))
        asked = "--girth 8 --avoid 6,2"
        self.run_qclift(f"search --base b.txt --mask --lift 250 {asked} -o c.qc --threads 1")
        self.run_qclift(f"verify c.qc {asked}")


class Coupled(FamilyTest):
    def test_least_memories(self):
        for problem, least in [("3x5 --girth 8", 5), ("3x6 --girth 8", 6), ("3x4 --girth 10", 10),
                               ("2x6 --girth 12", 9)]:
            result = self.assert_least(f"--coupled --base {problem}", "memory", least)
            self.assertEqual(max(map(max, result["matrix"])), least)
            self.assertNotIn("lift", result)
            self.assertTrue(self.json_of(f"audit --coupled --base {problem}")["complete"])

    def test_one_record_settles_the_memories_beyond_it(self):
        line = "search --coupled --base 3x4 --girth 10"
        self.run_qclift(f"{line} --memory 9", status=1)
        below = self.json_of(f"{line} --memory 9", status=1)
        self.assertEqual((below["status"], below["lower_bound"]), ("impossible", 10))
        self.run_qclift("search --coupled --base 3x6 --girth 8 --memory 5", status=1)
        lower = self.json_of("search --coupled --base 3x7 --girth 8 --memory 4", status=1)
        self.assertEqual(lower["lifts"][0]["implied_at"], 5)
        self.run_qclift(line)
        above = self.json_of(f"{line} --memory 50")
        self.assertEqual((above["memory"], max(map(max, above["matrix"]))), (50, 10))
        self.assertEqual(self.json_of("search --base 3x4 --girth 10")["lift"], 37)

    def test_each_finder_keeps_the_target(self):
        asked = "--coupled --girth 8 --avoid 6,3 --distance 10"
        for method in ("symmetric", "backtrack", "anneal"):
            done = self.run_qclift(f"search --base 3x4 {asked} --memory 9 --method {method} "
                                   f"--store {method} --threads 1 --json")
            self.assertNotIn("its matrix has", done.stderr)
            self.write("c.json", done.stdout)
            self.assertLessEqual(self.json_of(f"verify c.json {asked}")["memory"], 9)

    def test_it_is_written_at_a_length(self):
        line = "search --coupled --base 3x5 --girth 8"
        self.write("c.json", self.run_qclift(f"{line} --json -o t.alist --terminated 30").stdout)
        self.run_qclift("convert c.json ring.qc --tail-biting 30")
        for name in ("t.alist", "ring.qc"):
            code = self.json_of(f"analyze {name}")
            self.assertEqual((code["length"], code["girth"], code["variable_degrees"]),
                             (150, 8, [{"degree": 3, "count": 150}]))
            self.run_qclift(f"simulate {name} --ebn0 0")
        self.assertGreater(self.json_of("analyze t.alist")["checks"], 90)
        self.run_qclift("verify c.json --coupled --girth 10", status=1)

    def test_what_makes_no_sense_is_refused(self):
        self.write("tree.txt", "* * -1\n-1 * *\n")
        self.write("fixed.txt", "* 3\n* *\n")
        for cause, options in [
                ("give --memory", "--base 3x4 --coupled --lift 9"),
                ("goes with --coupled", "--base 3x4 --memory 9"),
                ("does not go with", "--base 3x4 --coupled --prelift 2"),
                ("does not go with --coupled", "--base 3x4 --coupled --all"),
                ("does not go with --prelift", "--base 3x4 --prelift 2 --lift 9 --minimize 6,2"),
                ("no fixed shift", "--base fixed.txt --prelift 2"),
                ("memory 0 will do", "--base tree.txt --coupled"),
                ("takes no base, girth", "--doubly-orthogonal 4 --girth 8"),
                ("not both", "--doubly-orthogonal 4 --base 3x4"),
                ("how -o writes", "--base 3x4 --terminated 9 -o c.qc")]:
            self.assert_refused(cause, f"search {options}")
        self.assert_refused("cannot state --coupled", "certify --base 3x4 --coupled -o p")


class Taps(FamilyTest):
    def test_the_counts_of_the_thesis(self):
        for row in table("taps.tsv"):
            if row["taps"].count(",") >= 10:
                continue  # They take seconds.
            found = self.json_of(f"analyze --taps {row['taps']} --threads 1")
            counts = {f"cycles{c['length']}_{where}": str(c["count"])
                      for key, where in [("window_cycles", "window"), ("cycles_per_bit", "per_bit")]
                      for c in found[key]}
            self.assertEqual({"taps": row["taps"], "kind": found["kind"], **counts,
                              "equal_doubles": str(found["equal_doubles"]),
                              "all_doubles": str(found["doubles"])}, row)
        self.assertEqual(self.json_of("analyze --taps 0,1,3")["kind"], "neither")
        self.assert_refused("all distinct", "analyze --taps 0,1,1")

    def test_least_spans(self):
        self.assert_least("--doubly-orthogonal 6", "memory", 100)
        self.assert_least("--doubly-orthogonal 6 --simplified -o s.qc", "memory", 45)
        self.run_qclift("verify s.qc --doubly-orthogonal 6 --simplified")
        self.run_qclift("verify s.qc --doubly-orthogonal 6", status=1)

    def test_the_ring_has_the_cycles_of_the_endless_code(self):
        taps = self.json_of("search --doubly-orthogonal 5 -o ring.qc")["taps"]
        endless = self.json_of("analyze --taps " + ",".join(map(str, taps)))["cycles_per_bit"]
        ring = self.json_of("analyze ring.qc --cycles 8")
        self.assertEqual(ring["lift"], 4 * 41 + 1)
        self.assertEqual([c["count"] for c in ring["cycles"] if c["count"]],
                         [c["count"] * ring["lift"] for c in endless if c["count"]])


class Cluster(FamilyTest):
    def test_a_worker_solves_each_family(self):
        _, self.env["QCLIFT_SERVER"] = self.serve()
        self.write("b.txt", "2 2\n2 2\n")
        self.start("worker --threads 1")
        for problem in ["--base b.txt --edges", "--base 2x3 --prelift 2", "--base 3x65 --lift 90",
                        "--base 3x4 --coupled", "--doubly-orthogonal 4"]:
            self.assertIsNotNone(self.json_of(f"search {problem}")["matrix"])


if __name__ == "__main__":
    unittest.main()
