"""`search`, `query` and `verify` on one machine."""

import json
import os
import pty
import re
import signal
import subprocess
import unittest

from harness import CliTest, problem_of, published, table, words

# Far more work than any test waits for.
HARD = "--base 3x11 --girth 8 --lift 39 --method exhaustive"


class Minima(CliTest):
    def test_known_minima_and_classes(self):
        sizes = ("quick", "long") if os.environ.get("QCLIFT_LONG_TESTS") else ("quick",)
        for number, row in enumerate(r for r in table("minima.tsv") if r["size"] in sizes):
            with self.subTest(problem_of(row)):
                result = self.json_of(f"search {problem_of(row)} --all --store s{number} -o m.qc")
                least = int(row["minimum"])
                self.assertEqual((result["status"], result["lift"], result["lower_bound"]),
                                 ("proven_minimum", least, least))
                self.assertEqual([(n["lift"], n["verdict"]) for n in result["lifts"]],
                                 [(n, "impossible") for n in range(1, least)]
                                 + [(least, "possible")])
                self.assertEqual(len(result["matrices"]), result["classes"])
                if row["classes"] != "-":
                    self.assertEqual(result["classes"], int(row["classes"]))
                self.run_qclift("verify m.qc " + problem_of(row).split(maxsplit=2)[2])

    def test_existence_is_not_monotone(self):
        problem = "search --base 4x6 --avoid 5,5"
        self.assertEqual(self.json_of(f"{problem} --lift 8", status=1)["status"], "impossible")
        self.assertEqual(self.json_of(problem)["lift"], 7)
        self.assertEqual(self.json_of(f"{problem} --lift 8..30")["status"], "found")

    def test_text_explains_each_smaller_lift(self):
        text = self.run_qclift("search --base 3×5 --girth 8 --avoid", "(8, 3)").stdout
        self.assertIn("N = 24 (length 120) is the proven minimum", text)
        self.assertRegex(text, r"N = 1\.\.8 +impossible +theorem")
        self.assertRegex(text, r"N = 9\.\.23 +impossible +exhaustive")

    def test_tallies_do_not_depend_on_threads(self):
        def tally(threads):
            lift = self.json_of(f"search --base 3x9 --girth 8 --lift 28 --threads {threads} "
                                f"--method exhaustive --store s{threads}", status=1)["lifts"][0]
            return lift["nodes"], lift["digest"]
        self.assertEqual(tally(1), tally(5))


class Estimate(CliTest):
    def test_it_covers_the_open_lifts(self):
        self.run_qclift("search --base 3x6 --girth 8 --lift 18")
        self.run_qclift("search --base 3x6 --girth 8 --lift 1..14", status=1)
        lifts = self.json_of("estimate --base 3x6 --girth 8 --time 0.05s")["lifts"]
        self.assertEqual([(n["lift"], n["core_hours"] > 0) for n in lifts],
                         [(15, True), (16, True), (17, True)])


class Store(CliTest):
    def test_a_solved_problem_takes_no_work(self):
        first = self.json_of("search --base 3x5 --girth 8 --avoid 6,3")
        again = self.json_of("search --base 3X5 --girth 8 --avoid-class 5,3")
        self.assertEqual((again["matrix"], again["core_seconds"]), (first["matrix"], 0))

    def test_verdicts_are_implied_both_ways(self):
        self.run_qclift("search --base 3x6 --girth 8 --method exhaustive")
        stronger = self.json_of("search --base 3x7 --girth 8 --lift 17", status=1)
        self.assertEqual(stronger["lifts"][0]["implied_by"]["base"], "3x6")
        weaker = self.json_of("search --base 3x5 --girth 8 --lift 18 -o m.qc")
        self.assertEqual((weaker["status"], weaker["lifts"][0]["evidence"]), ("found", "implied"))
        self.run_qclift("verify m.qc --girth 8")

    def test_query_filters_match_exactly(self):
        self.assertEqual(self.json_of("query", status=1), {"results": []})
        self.run_qclift("search --base 3x5 --girth 8")
        self.run_qclift("search --base 3x5 --girth 8 --avoid 6,3")
        self.run_qclift("search --base 3x4 --girth 10 --lift 60")

        def lifts(filters):
            return sorted(r["lift"] for r in self.json_of(f"query {filters}")["results"])
        self.assertEqual(lifts(""), [13, 18, 60])
        self.assertEqual(lifts("--proven"), [13, 18])
        self.assertEqual(lifts("--base 3x5 --avoid 6,3"), [18])
        self.assertEqual(lifts("--girth 10"), [60])
        self.assertEqual(lifts("--base 3x5 --avoid none"), [13])

    def test_lists_come_in_pages(self):
        self.run_qclift("search --base 3x2..6")
        whole = self.json_of("query")["results"]
        page = self.json_of("query --limit 3")
        rest = self.json_of("query --limit 3 --after", page["next_after"])
        self.assertEqual((page["results"], rest), (whole[:3], {"results": whole[3:]}))
        self.assertIn("--after '3x03/", self.run_qclift("query --limit 2").stderr)
        page = self.json_of("jobs --limit 2 --before 5")
        self.assertEqual(([j["job"] for j in page["jobs"]], page["next_before"]), ([3, 4], 3))

    def test_a_bases_first_row_is_no_header(self):
        (self.dir / "base.txt").write_text("3 5 7\n* * *\n* * *\n")
        result = self.json_of("search --base base.txt --girth 8")
        self.assertEqual((result["problem"]["rows"], result["lift"]), (3, 7))

    def test_puncturing_and_the_name_survive_a_search(self):
        code = {"name": "mine", "lift": 7, "punctured": [1],
                "matrix": [[0, 0, 0, -1], [0, 1, -1, 3], [0, 2, 4, 6]]}
        (self.dir / "in.json").write_text(json.dumps(code))
        (self.dir / "mask.txt").write_text("* * * -1\n* * -1 *\n* * * *\n")
        for base in ("in.json --mask", "in.json --free 1..2", "mask.txt --start in.json"):
            shown = self.json_of(f"search --base {base} --lift 7 -o out.json")
            for out in (shown, json.loads((self.dir / "out.json").read_text())):
                self.assertEqual((out["name"], out["punctured"]), ("mine", [1]))

    def test_a_directory_that_is_no_store_is_left_alone(self):
        (self.dir / "thesis.tex").write_text("mine")
        self.assert_refused("not a store", "search --base 3x5 --store .", status=3)
        self.assertEqual(os.listdir(self.dir), ["thesis.tex"])


class Stopping(CliTest):
    def nodes(self):
        results = self.json_of("query --base 3x11", status=(0, 1))["results"]
        return sum(n.get("nodes", 0) for r in results for n in r["lifts"])

    def test_a_time_out_leaves_the_lift_open(self):
        result = self.json_of(f"search {HARD} --time 0.3s", status=1)
        self.assertEqual((result["status"], result["state"]), ("unknown", "timed_out"))
        self.assertEqual((result["lifts"][0]["verdict"], result["lifts"][0]["evidence"]),
                         ("open", None))

    def test_readers_and_writers_during_a_search_and_then_ctrl_c(self):
        self.run_qclift("search --base 3x4")
        search = self.start(f"search {HARD} --json")
        before = self.wait_for(self.nodes)
        self.assert_refused("in use", "serve --listen 127.0.0.1:0", status=3)
        self.assertEqual(self.json_of("search --base 3x4")["lift"], 5)
        self.assertEqual([j["state"] for j in self.json_of("jobs")["jobs"]], ["done", "running"])
        search.send_signal(signal.SIGINT)
        result = json.load(search.stdout)
        self.assertEqual((search.wait(), result["status"]), (1, "unknown"))
        self.assertGreaterEqual(self.nodes(), before)

    def test_two_searches_share_a_store_and_either_may_end_first(self):
        def running():
            return [j["problem"]["base"] for j in self.json_of("jobs")["jobs"]
                    if j["state"] == "running"]
        first = self.start(f"search {HARD} --threads 1")
        self.wait_for(self.nodes)
        self.assertEqual(self.json_of("search --base 3x5 --girth 8")["lift"], 13)
        second = self.start("search --base 3x12 --girth 8 --lift 41 --method exhaustive --json")
        self.wait_for(lambda: running() == ["3x11", "3x12"])
        first.kill()
        self.wait_for(lambda: running() == ["3x12"])
        self.run_qclift("cancel 1..99")
        self.assertEqual(json.load(second.stdout)["state"], "cancelled")

    def test_working_out_a_target_heeds_the_time(self):
        for line in ("--base 4x2 --girth 12 --avoid 26,0", "--base 4x6 --girth 6 --avoid 10,6"):
            result = self.json_of(f"search {line} --time 0.1s", status=(0, 1))
            self.assertIn(result["state"], ("timed_out", "done"))

    def test_more_threads_than_there_is_room_for_are_refused(self):
        def search(threads):
            return subprocess.run(["prlimit", "--as=2000000000", *words(
                f"search --base 3x4 --threads {threads}", [])], env=self.env, text=True,
                capture_output=True, check=False)
        if search(1).returncode != 0:
            self.skipTest("a sanitizer needs more address space")
        refused = search(512)
        self.assertEqual(refused.returncode, 2)
        self.assertEqual(search(re.search(r"room for --threads (\d+)", refused.stderr)[1])
                         .returncode, 0)

    def test_a_killed_search_keeps_its_ledger(self):
        search = self.start(f"search {HARD}")
        before = self.wait_for(self.nodes)
        search.kill()
        search.wait()
        self.assertEqual(self.json_of("watch 1", status=1)["state"], "interrupted")
        self.run_qclift(f"search {HARD} --time 0.01s", status=1)
        self.assertGreaterEqual(self.nodes(), before)

    def test_a_terminal_shows_progress(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start(f"search {HARD}", stderr=theirs)
        os.close(theirs)
        line = rb"N = 39, \d+% done, .+ nodes/s, .+ left; best so far: none"
        self.wait_for(lambda: re.search(line, os.read(ours, 4096)))

    def test_past_the_provers_limit_a_lift_stays_open(self):
        result = self.json_of("search --base 6x8 --lift 500 --method exhaustive", status=1)
        self.assertEqual(result["status"], "unknown")
        self.assertIn("size limit", result["note"])


class Nonsense(CliTest):
    def test_each_message_names_the_cause(self):
        for cause, line in [
            ("ROWSxCOLUMNS", "--base 3x"),
            ("2 to 6 rows", "--base 9x20"),
            ("odd", "--base 3x5 --girth 7"),
            ("whole number", "--base 3x5 --girth eight"),
            ("at least 1", "--base 3x5 --lift 0"),
            ("unavoidable", "--base 3x5 --girth 14"),
            ("unavoidable", "--base 3x5 --avoid 6,6"),
            ("catalogue", "--base 5x8 --avoid 20,4"),
            ("structure ID", "--base 3x5 --avoid-structure square"),
            ("variable degree 4", "--base 4x5 --avoid-structure 4.4-bc.d.d"),
            ("duration", "--base 3x5 --time soon"),
            ("--threads", "--base 3x5 --threads 0"),
            ("--server", "--base 3x5 --detach"),
            ("--base", ""),
        ]:
            with self.subTest(line):
                self.assert_refused(cause, f"search {line}")
        self.assertFalse((self.dir / "data").exists())


class Verify(CliTest):
    def test_it_shows_the_offence(self):
        tanner = published("tanner_3x5_31")
        self.assertTrue(self.json_of("verify --girth 8 --avoid 4,3", tanner)["holds"])
        cycle = self.json_of("verify --girth 10", tanner, status=1)["offence"]
        self.assertEqual(cycle["length"], 8)
        self.assertIn("(5,3) LETS", self.run_qclift("verify --avoid 8,3", tanner, status=1).stdout)

    def test_it_takes_the_ids_that_structures_lists(self):
        listed = self.json_of("structures --degree 3 --girth 8 --avoid 8,3")
        self.assertEqual((listed["quasi_cyclic"], listed["any_code"], listed["targeted"]),
                         (13, 14, 3))
        tanner = published("tanner_3x5_31")
        found = {s["id"] for s in listed["structures"] if not self.json_of(
            "verify --avoid-structure", s["id"], tanner, status=(0, 1))["holds"]}
        self.assertEqual({name[:3] for name in found}, {"5.3", "7.3", "8.2"})


if __name__ == "__main__":
    unittest.main()
