"""Damaged, full and read-only stores, repairs and backups."""
import json
import os
import subprocess
import unittest

from harness import CliTest, words

ALL = "search --base 3x4 --lift 13 --all --threads 1 --store s"


class StoreTest(CliTest):
    def files(self):
        return {path.name: path.read_bytes() for path in (self.dir / "s").iterdir()}

    def shell(self, script):
        subprocess.run(script, shell=True, cwd=self.dir / "s", check=True, capture_output=True)

    def limited(self, file_size, line):
        return subprocess.run(["prlimit", f"--fsize={file_size}", *words(line, [])], cwd=self.dir,
                              env=self.env, text=True, capture_output=True, check=False)


class Damage(StoreTest):
    def assert_left_alone(self):
        before = self.files()
        for line in (ALL, "query --store s", "jobs --store s", "export - --store s",
                     "backup b --store s", "serve --listen 127.0.0.1:0 --store s"):
            self.assert_refused("qclift repair", line, status=3)
        report = self.json_of("repair new --store s")
        self.assertEqual(self.files(), before)
        return report

    def test_a_manifest_that_is_cut_short(self):
        self.run_qclift("search --base 3x3 --threads 1 --store s")
        self.run_qclift(f"{ALL} --time 0.001s", status=(0, 1))
        self.assertEqual(self.json_of(ALL)["classes"], 619)
        self.shell("truncate -s -20 MANIFEST-*")
        self.assertEqual(self.assert_left_alone()["saved"]["problems"], 2)
        self.run_qclift("audit --base 3x4 --store new")
        self.assertEqual(self.json_of(ALL.replace("store s", "store new"))["classes"], 619)

    def test_a_log_with_its_start_zeroed_keeps_the_rest(self):
        self.run_qclift("search --base 3x4..7 --girth 8 --method exhaustive --store s")
        self.shell("dd if=/dev/zero of=$(ls *.log) count=1 conv=notrunc")
        self.assertIn("part of the log", self.assert_left_alone()["lost"][0])
        self.assertEqual([r["lift"] for r in self.json_of("query --proven --store new")["results"]],
                         [9, 13, 18, 21])

    def test_a_log_that_is_deleted(self):
        self.run_qclift("search --base 3x4 --store s")
        self.shell("rm *.log")
        self.assert_refused("nothing in s can be saved", "repair new --store s", status=3)
        self.assertFalse((self.dir / "new").exists())

    def test_tables_have_the_format_that_every_build_reads(self):
        for _ in range(2):
            self.run_qclift(ALL)
        table = min((self.dir / "s").glob("*.sst"))
        data = table.read_bytes()
        self.assertEqual(data[-12:-8], bytes([5, 0, 0, 0]))  # It stands before the magic number.
        table.write_bytes(data[:-12] + bytes([99, 0, 0, 0]) + data[-8:])
        self.assert_refused("is corrupt", ALL, status=3)
        table.write_bytes(data[:-52] + b"\x3e\x00\x7a\x00" + table.read_bytes()[-48:])
        before = self.files()
        for line in (ALL, "query --store s", "repair new --store s"):
            self.assert_refused("only a later RocksDB", line, status=3)
        self.assertEqual(self.files(), before)

    def test_a_whole_store_is_copied(self):
        self.run_qclift(ALL)
        self.assertTrue(self.json_of("repair new --store s")["whole"])
        self.assertEqual(self.json_of("query --store new"), self.json_of("query --store s"))
        self.assert_refused("not empty", "repair new --store s")


class Room(StoreTest):
    def test_a_backup_that_fails_is_not_there(self):
        self.run_qclift(ALL)
        self.assertEqual(self.limited(20_000, "backup b --store s").returncode, 3)
        self.assertFalse((self.dir / "b").exists())

    def test_a_backup_is_not_of_another_store_than_the_coordinators(self):
        self.run_qclift("search --base 3x4")
        self.env["QCLIFT_SERVER"] = "127.0.0.1:1"
        self.assert_refused("QCLIFT_SERVER", "backup b")

    def test_a_full_store_answers_what_it_has(self):
        self.run_qclift(ALL)
        self.assertEqual(json.loads(self.limited(0, f"{ALL} --json").stdout)["classes"], 619)
        self.assertEqual(self.limited(0, "search --base 3x5 --store s").returncode, 3)
        self.assertEqual(self.json_of(ALL)["classes"], 619)

    def test_a_read_only_store_answers_what_it_has(self):
        self.run_qclift(ALL)
        done = subprocess.run(
            ["unshare", "-m" if os.geteuid() == 0 else "-rm", "sh", "-c",
             'mount --bind -o ro s s || exit 77; exec "$@"', "sh", *words(ALL, ["--json"])],
            cwd=self.dir, env=self.env, text=True, capture_output=True, check=False)
        if done.returncode == 77 or "unshare" in done.stderr:
            self.skipTest("no mount namespace can be made here")
        self.assertEqual(json.loads(done.stdout)["classes"], 619)

    def test_an_export_imports_whatever_its_size(self):
        self.run_qclift(ALL)
        header, *rest = self.run_qclift("export - --store s").stdout.split()
        with open(self.dir / "large", "w", encoding="utf-8") as file:
            print(header, *[" " * 2**20] * 257, *rest, sep="\n", file=file)
        self.assertEqual(self.json_of("import large --store new")["claims"], 1)

    def test_classes_can_be_imported_in_parts(self):
        self.run_qclift(ALL)
        header, cell, *_ = map(json.loads, self.run_qclift("export - --store s").stdout.split())
        for part in (cell["classes"][:300], cell["classes"][300:]):
            lines = [header, {**cell, "classes": part}, {"cells": 1}]
            (self.dir / "part").write_text("\n".join(map(json.dumps, lines)))
            self.run_qclift("import part --store new")
        self.run_qclift("audit --base 3x4 --store new")


if __name__ == "__main__":
    unittest.main()
