"""`analyze` and `convert`."""
import unittest
from xml.etree import ElementTree

from harness import CliTest, published

TANNER = published("tanner_3x5_31")


class Analyze(CliTest):
    def test_json_of_an_alist(self):
        self.run_qclift("convert", TANNER, "t.alist")
        result = self.json_of("analyze t.alist --census 5,3 --cycles 10 --distance --per-node")
        self.assertEqual([result[k] for k in "length checks rank dimension girth lift".split()],
                         [155, 93, 91, 64, 8, 31])
        self.assertEqual([(c["length"], c["count"]) for c in result["cycles"]],
                         [(8, 465), (10, 3720)])
        self.assertEqual(result["cycles"][0]["per_variable"], [12] * 5)
        self.assertEqual(result["census"],
                         [{"a": 5, "b": 3, "count": 155, "absorbing": 155, "fully_absorbing": 155}])
        self.assertEqual(result["distance"]["at_most"], 20)

    def test_the_exact_distance_comes_with_its_count(self):
        distance = self.json_of("analyze --exact-distance", published("diouf_4x6_7"))["distance"]
        self.assertEqual({distance["at_least"], distance["at_most"]}, {len(distance["codeword"])})
        self.assertGreater(distance["count"], 0)
        (self.dir / "hamming.qc").write_text("1 1 7\n0&2&3&4\n")
        self.assertRegex(self.run_qclift("analyze --exact-distance hamming.qc").stdout,
                         r"distance +3\nwords of that weight +7\n")
        (self.dir / "p.qc").write_text("3 1 5\n0 1&2 3\n0 1 1\n")
        self.assertIn("punctured bits", self.run_qclift("analyze p.qc --exact-distance").stdout)

    def test_time_ends_every_phase_and_leaves_bounds(self):
        result = self.json_of("analyze --cycles 32 --census 24,12 --exact-distance --time 1s",
                              published("sariduman_p6_3x10_152"), status=1)
        self.assertEqual((result["cycles"], result.get("census")), ([], None))
        self.assertLessEqual(result["distance"]["at_least"], 24)

    def test_codes_stand_side_by_side(self):
        text = self.run_qclift("analyze --census 5,3", TANNER, published("diouf_3x5_31")).stdout
        self.assertRegex(text, r"8-cycles +465 +527\n")
        self.assertRegex(text, r"\(5,3\) LETS +155 \(fully absorbing\) +0\n")

    def test_sets_are_listed_and_drawn(self):
        self.run_qclift("analyze --census 5,4 --sets sets.tsv --svg pictures", TANNER)
        self.assertEqual(len(set((self.dir / "sets.tsv").read_text().splitlines())), 1 + 465 + 155)
        picture = ElementTree.parse(self.dir / "pictures" / "5.3-bcd.e.e.e.svg")
        self.assertEqual(len(picture.findall(".//{*}circle")), 5)
        self.run_qclift("structures --degree 3 --girth 8 --avoid 8,3 --svg all")
        self.assertEqual(len(list((self.dir / "all").iterdir())), 14)

    def test_the_rate_counts_the_bits_that_are_sent(self):
        (self.dir / "p.qc").write_text("3 1 5\n0 1&2 3\n0 1 1\n")
        self.assertEqual(self.json_of("analyze p.qc")["rate"], 1)


class Convert(CliTest):
    def test_a_chain_of_formats_comes_back(self):
        source = TANNER
        for extension in "qc alist mtx json m py tex csv".split():
            self.run_qclift("convert", source, source := f"c.{extension}")
        self.assert_refused("c.csv: line 1", "verify c.csv")
        self.assertEqual(self.run_qclift("convert c.csv - --lift 31 --format qc").stdout,
                         (self.dir / "c.qc").read_text())

    def test_a_failure_leaves_the_old_file(self):
        (self.dir / "in.qc").write_text("2 1 5\n0 1&2\n")
        (self.dir / "out.m").write_text("mine")
        self.assert_refused("multi-edge", "convert in.qc out.m")
        self.assertEqual((self.dir / "out.m").read_text(), "mine")

    def test_a_bad_output_is_refused_before_the_search(self):
        self.assert_refused("names no format", "search --base 3x5 -o m.doc")
        self.assert_refused("cannot write", "search --base 3x5 -o missing/m.qc")
        self.assertFalse((self.dir / "data").exists())


if __name__ == "__main__":
    unittest.main()
