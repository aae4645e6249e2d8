"""The web pages, in a browser and as data; and `query`'s ranges and tables."""
import json
import os
import re
import shutil
import subprocess
import unittest
import urllib.error
import urllib.request

from harness import CliTest, enter_own_network, published

HOSTILE = "<img src=x onerror='alert(1)'>&.qc"


class Web(CliTest):
    def setUp(self):
        super().setUp()
        coordinator, self.env["QCLIFT_SERVER"] = self.serve("--threads 1 --http 127.0.0.1:0")
        self.site = coordinator.stdout.readline().split()[-1]
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def fill(self):
        self.run_qclift("search --base 3x4..5 --girth 8")
        self.run_qclift("search --base 3x6 --girth 8 --avoid 6,3 --lift 30")

    def get(self, path, **options):
        return self.opener.open(urllib.request.Request(self.site + path, **options)).read().decode()

    def browse(self, path):
        """The document as Chromium has built it."""
        if not os.environ.get("OWN_NETWORK") or not shutil.which("chromium"):
            self.skipTest("it needs Chromium, and a network namespace to keep that at home")
        flags = ("--headless --disable-gpu --no-first-run --disable-background-networking "
                 "--disable-component-update --disable-sync --no-proxy-server --dump-dom").split()
        return subprocess.run(
            ["chromium", *flags, *["--no-sandbox"] * (os.geteuid() == 0),
             f"--user-data-dir={self.dir / 'browser'}", self.site + path],
            capture_output=True, text=True, check=True, timeout=100).stdout

    def test_a_page_is_whole_whatever_range_is_asked_for(self):
        self.fill()
        self.assertEqual(self.get("results.json", headers={"Range": "bytes=0-99"}),
                         self.get("results.json"))

    def test_long_lists_come_in_pages(self):
        self.fill()
        more = re.search("href='([^']+)'>More results", self.get("?limit=2"))[1]
        self.assertEqual(self.get(more[2:].replace("&amp;", "&")).count("href='problem"), 1)
        self.assertIn("jobs?before=2", self.get("jobs?limit=2"))

    def test_from_the_table_to_a_download(self):
        self.assertIn("no results yet", self.get(""))
        self.fill()
        cells = re.findall(r'<a class="(\w+)" href="([^"]+)">([^<]+)', self.browse("?columns=5.."))
        self.assertEqual([(kind, text[-2:]) for kind, _, text in cells],
                         [("proven", "13"), ("open", "30")])
        page = self.browse(cells[0][1])
        for part in ("is the proven minimum", "exhaustive search", "<svg", "(5,3)",
                     "qclift search --base 3x5 --girth 8"):
            self.assertIn(part, page)
        downloads = re.findall(r'href="(code[^"]+)" download="([^"]+)"', page)
        self.assertEqual(len(downloads), 11)
        for link, name in downloads:
            (self.dir / name).write_bytes(self.opener.open(self.site + link).read())
            self.run_qclift(f"verify {name} --girth 8 --lift 13")

    def test_results_are_sorted_and_go_by_their_names(self):
        self.fill()
        self.run_qclift("search --free 1..2 --lift 31 --base", published("tanner_3x5_31"))
        for order, lifts in (("length", [9, 13, 31, 30]), ("-lift", [31, 30, 13, 9])):
            results = self.json_of(f"query --sort={order}")["results"]
            self.assertEqual([r["lift"] for r in results], lifts)
            self.assertEqual(json.loads(self.get(f"results.json?sort={order}"))["results"], results)
        cells = re.findall(r'href="problem[^"]+">([^<]+)', self.browse("?sort=-length&girth=8"))
        self.assertEqual([text[-2:] for text in cells], ["30", "13", "9"])
        self.assertEqual(self.get("?name=tanner").count("href='problem"), 1)
        for text in (self.get(""), self.get("jobs"), self.run_qclift("query").stdout):
            self.assertIn("tanner_3x5_31 (3x5)", text)

    def test_the_matrix_that_was_asked_for_comes_first(self):
        problem = "search --base 3x5 --girth 8 --lift 31"
        self.run_qclift(problem)
        annealed = self.json_of(f"{problem} --minimize 5,3 --minimize 8-cycles --time 0.3s")
        self.assertEqual(json.loads(self.get(f"code.json?key={annealed['key']}"))["matrix"],
                         annealed["matrix"])
        self.run_qclift("search --base 3x5 --girth 8")
        self.assertIn("N = 31 (length 155) found, as asked", self.get("problem?job=2"))
        self.assertEqual(json.loads(self.get("code.json?job=2"))["matrix"], annealed["matrix"])

    def test_simulations_and_improvements_have_their_curves(self):
        shutil.copy(published("tanner_3x5_31"), self.dir / HOSTILE)
        points = self.json_of("simulate --ebn0 1,2 --errors 20", HOSTILE)["points"]
        self.run_qclift("simulate --ebn0 1 --errors 20 --decoder min-sum", HOSTILE)
        report = self.json_of("improve --time 1s --ebn0 2", HOSTILE, status=(0, 1))
        listing = self.get("curves")
        self.assertEqual(re.findall(r"simulation\?job=(\d+)", listing), ["3", "2"])
        page = self.browse("simulation?job=1&job=3")
        for part in ("<polyline", "bit errors", "min-sum", *(f"{p['fer']:.2e}" for p in points)):
            self.assertIn(part, page)
        job = re.search(r"improvement\?job=(\d+)", listing)[1]
        improvement = self.get(f"improvement?job={job}")
        for part in ("<polyline", report["verdict"], f"{report['before']['points'][0]['fer']:.2e}"):
            self.assertIn(part, improvement)
        self.assertEqual(json.loads(self.get(f"code.json?job={job}"))["matrix"],
                         report["after"]["matrix"])
        self.assertNotIn("<img", listing + page + improvement)

    def test_names_stay_text(self):
        shutil.copy(published("tanner_3x5_31"), self.dir / HOSTILE)
        self.run_qclift("simulate --ebn0 9 --detach", HOSTILE)
        page = self.browse("jobs")
        self.assertIn("&lt;img src=x", page)
        self.assertNotIn("<img", page + self.get("?proven=%27%3E%3Cimg"))
        self.assertIn(HOSTILE, json.loads(self.get("jobs.json"))["jobs"][0]["simulation"])

    def test_the_data_is_that_of_query(self):
        self.fill()
        self.assertEqual(json.loads(self.get("results.json")), self.json_of("query"))
        for filters, lifts in (("--rate 2/5..", [13, 30]), ("--length ..65", [9, 13]),
                               ("--rows 3 --columns 4..5 --proven", [9, 13])):
            results = self.json_of(f"query {filters}")["results"]
            self.assertEqual([r["lift"] for r in results], lifts)
        for name, end, row in (("csv", "csv", "3x4,8,,9,9,36,proven_minimum,"),
                               ("markdown", "md", "| 3x4 | 8 |  | 9 | 9 | 36 | proven minimum |"),
                               ("latex", "tex", r"3x4 & 8 &  & 9 & 9 & 36 & proven minimum \\")):
            self.assertIn(row, self.get(f"results.{end}"))
            self.assertEqual(self.get(f"results.{end}"),
                             self.run_qclift(f"query --format {name}").stdout)

    def test_refusals(self):
        for code, path, options in (("404", "problem?key=x", {}), ("400", "?rows=many", {}),
                                    ("404", "simulation?job=9", {}), ("400", "?sort=age", {}),
                                    ("404", "improvement?job=9", {}), ("400", "code.qc?job=x", {}),
                                    ("400", "", {"data": b""}),
                                    ("403", "", {"headers": {"Host": "example.org"}})):
            with self.assertRaisesRegex(urllib.error.HTTPError, code):
                self.get(path, **options)


if __name__ == "__main__":
    enter_own_network()
    unittest.main()
