"""No command destroys a good file, loses a finished code or ignores an option."""
import json
import os
import re
import resource
import signal
import stat
import subprocess
import unittest

import scipy.io

from harness import CliTest, published, words

BUILD = "build --length 60 --checks 30 --method peg --threads 1"
IMPROVE = "improve x.qc --ebn0 2 --time 0.3 --threads 1"
CERTIFY = "certify --base 3x5 --girth 8 --threads 1"


class WithCode(CliTest):
    def setUp(self):
        super().setUp()
        self.run_qclift("convert", published("tanner_3x5_31"), "x.qc")

    def files(self):
        return {path: path.read_bytes() for path in self.dir.rglob("*") if path.is_file()}

    def assert_spares_all(self, cause, line):
        before = self.files()
        with self.subTest(line):
            self.assert_refused(cause, line)
            self.assertEqual(self.files(), before)

    def on_a_full_disk(self, line):
        """No file can grow past 100 bytes."""
        return subprocess.run(
            words(line, ()), cwd=self.dir, env=self.env, text=True, capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)), check=False)


class Writing(WithCode):
    def setUp(self):
        super().setUp()
        self.good = self.dir / "good.alist"
        self.good.write_text("good")
        (self.dir / "links").mkdir()
        (self.dir / "links" / "soft.alist").symlink_to("../good.alist")
        (self.dir / "chain.alist").symlink_to("links/soft.alist")
        os.link(self.good, self.dir / "hard.alist")

    def test_a_failed_write_changes_nothing(self):
        before = self.files()
        for name in ("good", "links/soft", "chain", "hard", "new"):
            done = self.on_a_full_disk(f"convert x.qc {name}.alist")
            self.assertIn("File too large", done.stderr)
            self.assertEqual((done.returncode, self.files()), (2, before))

    def test_a_signal_during_a_write_leaves_nothing_behind(self):
        def is_writing(process):
            self.assertIsNone(process.poll())
            folder = f"/proc/{process.pid}/fd"
            return any(os.path.realpath(f"{folder}/{name}").startswith(f"{self.dir}/#")
                       for name in os.listdir(folder))

        problem = "--base 3x9 --girth 8 --threads 1"
        self.run_qclift(f"search {problem} --lift 30 -o least.qc")
        before = self.files()
        for number in (signal.SIGINT, signal.SIGHUP, signal.SIGTERM, signal.SIGKILL):
            process = self.start(f"certify {problem} --matrix least.qc -o chain.alist")
            self.wait_for(lambda: is_writing(process))
            process.send_signal(number)
            self.assertNotEqual(process.wait(), 0)
            self.assertEqual(self.files(), before)

    def test_links_and_modes_are_kept(self):
        self.good.chmod(0o640)
        (self.dir / "dangling.alist").symlink_to("links/made.alist")
        for link, target in (("chain.alist", self.good),
                             ("dangling.alist", self.dir / "links" / "made.alist")):
            self.run_qclift(f"convert x.qc {link}")
            self.assertTrue((self.dir / link).is_symlink())
            self.assertEqual(target.read_text().split()[:2], ["155", "93"])
        self.assertEqual(stat.S_IMODE(self.good.stat().st_mode), 0o640)
        (self.dir / "loop.qc").symlink_to("loop.qc")
        self.assert_refused("symbolic links", "convert x.qc loop.qc")

    def test_pipes_and_open_files_are_written_directly(self):
        text = (self.dir / "x.qc").read_text()
        self.assertEqual(self.run_qclift("convert x.qc /dev/stdout --format qc").stdout, text)
        os.mkfifo(self.dir / "pipe.qc")
        self.start("convert x.qc pipe.qc")
        self.assertEqual((self.dir / "pipe.qc").read_text(), text)
        with open(self.good, "a", encoding="utf-8") as log:
            self.start("convert x.qc /dev/stdout --format qc", stdout=log).wait()
        self.assertEqual(self.good.read_text(), "good" + text)
        self.run_qclift("analyze x.qc --census 5,3 --sets /dev/null --cycle-map /dev/null")


class Overwriting(WithCode):
    def test_no_output_replaces_an_input_by_any_name(self):
        (self.dir / "m").write_text("0" * 64 + "\n")
        (self.dir / "soft").symlink_to("x.qc")
        (self.dir / "here").symlink_to(".")
        os.link(self.dir / "x.qc", self.dir / "hard")
        for name in ("x.qc", self.dir / "x.qc", "soft", "here/x.qc", "hard"):
            for line in ("encode x.qc --messages m -o {}", "analyze x.qc --census 8,2 --sets {}",
                         "analyze {} --cycle-map x.qc", "convert x.qc {} --generator --format qc",
                         "simulate {} --ebn0 2 --plot soft", CERTIFY + " --matrix x.qc -o {}"):
                self.assert_spares_all("would overwrite the input", line.format(name))
        self.assert_spares_all("is read as FILE", IMPROVE + " --plot hard")
        self.assert_spares_all("is read as --messages", "encode x.qc --messages m -o m")
        self.assert_spares_all("is read as --token-file",
                               CERTIFY + " --server 127.0.0.1:1 --token-file m -o m")
        with open(self.dir / "x.qc", encoding="utf-8") as code:
            self.assertEqual(self.start("encode - --messages m -o x.qc", stdin=code).wait(), 2)

    def test_two_outputs_are_two_files(self):
        (self.dir / "link.svg").symlink_to("new.svg")
        for name in ("new.svg", "./new.svg", "link.svg"):
            self.assert_spares_all("would both write",
                                   f"analyze x.qc --census 5,3 --sets {name} --cycle-map new.svg")
        self.assert_spares_all("would both write", IMPROVE + " -o new --format qc --plot new")
        self.run_qclift("analyze x.qc --census 5,3 --svg drawn")
        drawing, = (self.dir / "drawn").iterdir()
        self.assert_spares_all("would draw over",
                               f"analyze x.qc --census 5,3 --svg drawn --cycle-map {drawing}")

    def test_nothing_is_written_into_a_store(self):
        self.run_qclift("search --base 3x4 --store s --threads 1")
        (self.dir / "link").symlink_to("s/CURRENT")
        for line in ("convert x.qc s/CURRENT --format qc", CERTIFY + " --store s -o link"):
            self.assert_spares_all("inside a store", line)

    def test_a_code_is_rewritten_in_place_if_nothing_is_lost(self):
        for name in ("x.qc", "x.alist", "x.json", "x.mat", "x.npz", "x.m", "x.csv --lift 31"):
            self.run_qclift(f"convert x.qc {name.split()[0]}")
            self.run_qclift(f"convert {name.split()[0]} {name}")
        self.run_qclift(IMPROVE + " -o x.qc", status=(0, 1))
        self.run_qclift("convert x.qc x.qc --puncture 1")

    def test_a_code_is_not_replaced_by_something_else(self):
        self.assert_spares_all("would overwrite", "prune x.qc -o x.qc --girth 10")
        self.run_qclift("search --base 3x4 --store s")
        self.assert_spares_all("holds a code", "export x.qc --store s")

    def test_a_run_that_finds_nothing_keeps_the_earlier_output(self):
        for name, line in (("old.qc", "improve x.qc --time 0.001s -o old.qc"),
                           ("old.svg", "simulate x.qc --ebn0 6 --time 0.000001s --plot old.svg")):
            (self.dir / name).write_text("earlier")
            self.run_qclift(line, status=1)
            self.assertEqual((self.dir / name).read_text(), "earlier")

    def test_a_start_is_not_replaced_by_a_stored_matrix(self):
        line = "search --base 3x5 --girth 8 --lift 31 --store s"
        stored = self.json_of(line)["matrix"]
        mended = self.json_of(f"{line} --start x.qc")
        self.assertEqual(mended["comparison"]["before"], mended["comparison"]["after"])
        self.assertEqual(mended["matrix"],
                         [[0, 0, 0, 0, 0], [0, 4, 12, 28, 29], [0, 24, 10, 13, 19]],
                         "the start, with zeros in its first row and column")
        self.assertNotEqual(mended["matrix"], stored)

    def test_a_code_is_not_rewritten_in_place_if_something_is_lost(self):
        shifts = [[0, 0, 0], [0, 1, 9]]
        scipy.io.savemat(self.dir / "more.mat", {"P": shifts, "Z": 13, "rate": 0.4})
        (self.dir / "noted.m").write_text("% From the paper.\nN = 13;\nP = [0 0 0; 0 1 9];\n")
        (self.dir / "large.csv").write_text("0,0,0\n0,1,90\n")
        for cause, line in (("more than the code", "more.mat more.mat"),
                            ("more than the code", "noted.m noted.m"),
                            ("would overwrite", "large.csv large.csv --lift 13"),
                            ("--keep-rows", "x.qc x.qc --keep-rows 2"),
                            ("--terminated", "x.qc x.qc --terminated 4"),
                            ("no place for N", "x.qc x.qc --format csv")):
            self.assert_spares_all(cause, f"convert {line}")

    def test_a_map_of_uncounted_cycles_replaces_nothing(self):
        (self.dir / "map.svg").write_text("good")
        self.run_qclift("analyze --cycles 16 --time 0.01 --cycle-map map.svg --threads 1",
                        published("karimi_c5_4x27_79"), status=1)
        self.assertEqual((self.dir / "map.svg").read_text(), "good")


class Rescue(WithCode):
    def setUp(self):
        super().setUp()
        self.env["TMPDIR"] = str(self.dir)

    def test_a_code_that_cannot_be_written_is_saved_elsewhere(self):
        for line in (BUILD, "prune x.qc --girth 10 --tries 1 --threads 1"):
            self.run_qclift(f"{line} -o wanted.json")
            said = self.run_qclift(f"{line} -o /dev/full --format alist", status=2).stderr
            saved = re.search(r"No space left.* saved in (\S+),", said)[1]
            self.assertEqual((self.dir / saved).read_text(), (self.dir / "wanted.json").read_text())

    def test_an_improvement_is_saved_and_reported(self):
        done = self.run_qclift(IMPROVE + " -o /dev/full --format qc --json", status=2)
        self.assertTrue(json.loads(done.stdout))
        saved = re.search(r"saved in (\S+),", done.stderr)[1]
        self.assertEqual(self.json_of("analyze", saved)["length"], 155)

    def test_it_is_printed_if_no_disk_has_room(self):
        self.run_qclift(f"{BUILD} -o wanted.json")
        before = self.files()
        printed, said = self.on_a_full_disk(f"{BUILD} -o new.alist").stderr.split("qclift: ")
        self.assertIn("printed above", said)
        self.assertEqual(json.loads(printed), json.loads(before[self.dir / "wanted.json"]))
        self.assertEqual(self.files(), before)


class IgnoredOptions(WithCode):
    def test_an_option_without_effect_is_refused(self):
        for line in ("jobs --token-file x.qc", "jobs --tls-ca x.qc", "jobs --insecure",
                     "jobs --server 127.0.0.1:1 --tls-ca x.qc --insecure",
                     "jobs --store s --server 127.0.0.1:1", "serve --tls-key x.qc",
                     BUILD + " --format alist", "prune x.qc --format alist",
                     IMPROVE + " --format qc", "simulate x.qc --ebn0 2 --floor-frames 1000",
                     "query --edges", "search --base 3x4 --mask", "search --base 3x4..5 --free 1",
                     "analyze x.qc --seed 3", "analyze x.qc --sets s", "analyze x.qc --svg d",
                     "analyze x.qc --with-leaves", "analyze --taps 0,1,4 --keep-rows 1",
                     "analyze --taps 0,1,4 --threshold", "encode x.qc --json --output w",
                     "audit --base 3x4 --seed 3", "structures --degree 3 --avoid 5,3 --json --plan",
                     "estimate --base 3x5 --store s --lift 9", CERTIFY + " -o c --estimate",
                     CERTIFY + " -o c --store s --matrix x.qc"):
            option = re.findall(r"--[\w-]+", line)[-1]
            self.assert_spares_all(f"qclift: {option} ", line)

    def test_a_coordinator_may_come_from_the_environment(self):
        (self.dir / "token").write_text("t" * 16)
        (self.dir / "tokens").write_text("read " + "t" * 16)
        self.env["QCLIFT_SERVER"] = self.serve("--tokens tokens")[1]
        self.run_qclift("jobs --token-file token")


if __name__ == "__main__":
    unittest.main()
