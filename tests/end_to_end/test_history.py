"""What belongs to a job stays with it: through other jobs, and through export and import."""
import json
import os
import subprocess
import unittest
import urllib.request

from harness import CliTest, published

BASE = "* * * -1 *\n* * -1 * *\n-1 * * * *\n"


class WithPages(CliTest):
    def open_site(self, line=""):
        coordinator, self.env["QCLIFT_SERVER"] = self.serve(f"--http 127.0.0.1:0 {line}")
        self.site = coordinator.stdout.readline().split()[-1]

    def get(self, path):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        return opener.open(self.site + path).read().decode()


class Labels(WithPages):
    def test_puncturing_is_no_part_of_a_fully_connected_problem(self):
        self.assertIn("0.5385", self.run_qclift("search --base 3x5 --girth 8 --puncture 1").stdout)
        self.assertIn("Dimension 28, rate 0.4308", self.run_qclift("query --base 3x5").stdout)
        [plain] = self.json_of("query")["results"]
        self.assertNotIn("punctured", plain)
        self.assertEqual(plain["other_labels"], [{"punctured": [0]}])
        self.assertEqual(self.json_of("query --rate 1/2")["results"][0]["punctured"], [0])
        self.assertEqual(self.json_of("watch 1")["punctured"], [0])

    def test_each_name_keeps_its_puncturing(self):
        for name, more in [("theirs", "--puncture 2"), ("mine", "")]:
            (self.dir / f"{name}.txt").write_text(BASE)
            self.run_qclift(f"search --base {name}.txt --girth 8 --store s {more}")
        self.run_qclift("export e.jsonl --store s")
        self.run_qclift("import e.jsonl --store new")
        for store in ("s", "new"):
            for filters, shown in [("", ("theirs", [1])), ("--name mine", ("mine", None)),
                                   ("--base mine.txt", ("mine", None)),
                                   ("--rate 1/2..", ("theirs", [1])),
                                   ("--rate 0.4", ("mine", None))]:
                [result] = self.json_of(f"query --store {store} {filters}")["results"]
                self.assertEqual((result["base_file"], result.get("punctured")), shown, filters)
            self.run_qclift(f"query --store {store} --name mine --rate 1/2", status=1)
        self.open_site("--store new")
        self.assertIn("theirs", self.get("?rate=1/2.."))
        self.assertIn("rate 0.5", self.get("problem?job=1"))
        self.assertIn("rate 0.4", self.get("problem?job=2"))
        self.assertIn("name=mine", self.get("?name=mine").split("href='problem")[1][:200])


class Answers(WithPages):
    def test_a_finished_jobs_code_never_changes(self):
        self.open_site("--threads 1 --store s")
        lines = ["--avoid 5,3 --lift 29", "--lift 29", "--lift 29 --minimize 8,2 --goal 1e9",
                 "--lift 29 --minimize 8,2", "--lift 25..40 --method backtrack", "--lift 20"]
        given = [self.json_of(f"search --base 3x5 --girth 8 {line}")["matrix"] for line in lines]
        self.assertNotEqual(given[1], given[3])
        code = self.get("code.qc?job=2")
        self.run_qclift("export e.jsonl")
        for _ in range(2):
            watched = [self.json_of(f"watch {job + 1}")["matrix"] for job in range(6)]
            self.assertEqual(watched, given)
            self.assertEqual(self.get("code.qc?job=2"), code)
            self.open_site(f"--store new{_}")
            self.run_qclift("import e.jsonl")


class Exports(WithPages):
    def test_simulations_and_improvements_travel_once(self):
        simulate = f"simulate {published('tanner_3x5_31')} --ebn0 2,3"
        points = self.json_of(f"{simulate} --errors 20 --store s")["points"]
        self.run_qclift("improve -o better.qc --time 1s --store s", published("tanner_3x5_31"),
                        status=(0, 1))
        self.run_qclift("search --base 3x4 --store new")
        self.run_qclift("export e.jsonl --store s")
        self.assertEqual([self.json_of(f"import e.jsonl --store {store}")["jobs"]
                          for store in ("new", "new", "s")], [3, 0, 0])
        self.assertEqual([point["frames"] for point in
                          self.json_of(f"{simulate} --frames 1 --store new")["points"]],
                         [point["frames"] for point in points])
        self.open_site("--store new")
        self.assertIn("improvement?job=4", self.get("curves"))
        self.assertIn("<svg", self.get("simulation.svg?job=2"))

    def test_an_imported_job_proves_nothing_and_its_matrix_is_checked(self):
        self.run_qclift("search --base 3x5 --girth 8 --store s")
        header, *_, job, _ = map(json.loads, self.run_qclift("export - --store s").stdout.split())

        def write():
            lines = [header, job, {"cells": 0, "history": 1}]
            (self.dir / "e.jsonl").write_text("\n".join(map(json.dumps, lines)))

        write()
        self.run_qclift("import e.jsonl --store new")
        self.assertEqual(self.json_of("watch 1 --store new")["status"], "found")
        self.assertEqual(self.json_of("jobs --store new")["jobs"][0]["progress"]["lower_bound"], 0)
        job["job_record"]["matrix"]["shifts"] = [0] * 15
        write()
        self.assert_refused("job 1: its matrix has a cycle", "import e.jsonl --store other")

    def test_no_empty_export_replaces_a_file(self):
        (self.dir / "e.jsonl").write_text("precious")
        self.assert_refused("there is no store in nosuch", "export e.jsonl --store nosuch")
        self.assert_refused("there is no store", "export e.jsonl")
        self.open_site("--store empty")
        self.assert_refused("is left as it is", "export e.jsonl")
        self.assertEqual((self.dir / "e.jsonl").read_text(), "precious")


class WideProblems(CliTest):
    def test_a_listing_merges_long_runs_of_n_and_a_search_lists_each(self):
        found = self.json_of("search --base 3x5 --girth 8 --lift 900 --method backtrack")
        self.assertEqual([entry["lift"] for entry in found["lifts"]], [900])
        self.assertEqual([(entry["lift"], entry.get("through"), entry["verdict"])
                          for entry in self.json_of("query")["results"][0]["lifts"][7:]],
                         [(8, None, "impossible"), (9, 899, "open"), (900, None, "possible")])
        self.assertIn("N = 9..899", self.run_qclift("query").stdout)

    def test_cancel_stops_the_jobs_that_exist_and_names_one_that_does_not(self):
        _, self.env["QCLIFT_SERVER"] = self.serve()
        self.run_qclift("search --base 3x7..10 --girth 8 --detach")
        self.assertIn("no job 77", self.run_qclift("cancel 1 77 3..50", status=2).stderr)
        self.assertEqual([job["state"] for job in self.json_of("jobs")["jobs"]],
                         ["cancelled", "running", "cancelled", "cancelled"])


CALL = """
import grpc, sys, urllib.request, urllib.error
channel = grpc.insecure_channel(sys.argv[1], [("grpc.enable_http_proxy", 0)])
for method in ("Search/ListJobs", "Search/CancelJobs", "Work/Heartbeat", "Archive/Import"):
    try:
        channel.unary_unary("/qclift.v1." + method)(b"", timeout=60)
    except grpc.RpcError as error:
        print("refused" if "another user" in error.details() else "", end=" ")
try:
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(sys.argv[2])
except urllib.error.HTTPError as error:
    print(error.code)
"""


@unittest.skipUnless(os.geteuid() == 0, "only root can be two users")
class Users(CliTest):
    def calls_as(self, user, host, more=""):
        coordinator, address = self.serve(f"--http {host}:0 --store s{user}{host}{more} {more}",
                                          f"{host}:0")
        site = coordinator.stdout.readline().split()[-1]
        return subprocess.run(["/usr/bin/python3", "-c", CALL, address, site], user=user, cwd="/",
                              text=True, capture_output=True, check=True).stdout.split()

    def test_without_tokens_only_the_user_who_started_it_is_admitted(self):
        for host in ("127.0.0.1", "127.0.0.9", "localhost"):
            with self.subTest(host):
                self.assertEqual(self.calls_as(0, host), [])
                self.assertEqual(self.calls_as(65534, host), ["refused"] * 4 + ["403"])
        self.assertEqual(self.calls_as(65534, "127.0.0.1", "--insecure"), [])


if __name__ == "__main__":
    unittest.main()
