"""Installs the build, and runs each page's `sh` and `python` blocks, in order, in a new folder."""
import os
import re
import shutil
import subprocess
import sys
import unittest

from harness import BUILD, MPI_SETTINGS, ROOT, CliTest, enter_own_network

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Manual(CliTest):
    def commands_in(self, page):
        """As a script. A minute's run is cut to a second, and may then find nothing."""
        script = ""
        for language, text in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S):
            if language == "python":
                script += f"python3 - <<'END'\n{text}END\n"
            elif language == "sh":
                text = text.replace("\\\n", "").replace("deploy/test\n", "")
                script += re.sub(r"--time 60s(.*)", r"--time 1s\1 || [ $? = 1 ]",
                                 text.replace("deploy/run", "qclift"))
            else:
                self.assertNotRegex(text, r"(?m)^(qclift |deploy/)", f"{page.name}: mark it `sh`")
        return script

    def install(self):
        prefix = self.dir / "prefix"
        subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True,
                       capture_output=True)
        self.env.update(MPI_SETTINGS, CMAKE_PREFIX_PATH=str(prefix), PREFIX=str(prefix),
                        PYTHONPATH=f"{prefix}/lib/python3/dist-packages",
                        PATH=f"{prefix}/bin:{os.path.dirname(sys.executable)}:{self.env['PATH']}")
        return prefix

    def test_the_commands_run(self):
        if not os.environ.get("OWN_NETWORK"):
            self.skipTest("the pages use fixed ports, so it needs a network namespace")
        self.install()
        for page in PAGES:
            folder = self.dir / page.stem
            shutil.copytree(ROOT / "docs", folder / "docs")
            shutil.copytree(ROOT / "tests" / "data", folder / "tests" / "data")
            script = "set -e; trap 'kill $(jobs -p) || :; wait' EXIT\n" + self.commands_in(page)
            with self.subTest(page.name):
                done = subprocess.run(["bash", "-c", script], cwd=folder, text=True, timeout=300,
                                      env={**self.env, "XDG_DATA_HOME": str(folder / "data")},
                                      capture_output=True, check=False)
                self.assertEqual(done.returncode, 0, done.stdout[-2000:] + done.stderr[-2000:])
                if page.stem == "python":
                    self.assertIn("proven_minimum 24\n", done.stdout)
                if page.stem == "library":
                    self.assertIn("(5,3) 155\n", done.stdout)
                    self.assertIn("STATUS_PROVEN_MINIMUM 13\n", done.stdout)

    def test_the_man_page_and_the_completion_know_the_options(self):
        share = self.install() / "share"
        self.assertIn(r"\-\-avoid\-class", (share / "man" / "man1" / "qclift.1").read_text())
        for words, expected in (("qclift sim", "simulate"), ("qclift search --gi", "--girth")):
            done = subprocess.run(
                ["bash", "-c", f"source {share}/bash-completion/completions/qclift; "
                 f"COMP_WORDS=({words}); COMP_CWORD={words.count(' ')}; _qclift qclift; "
                 "echo ${COMPREPLY[@]}"], env=self.env, text=True, capture_output=True, check=True)
            self.assertEqual(done.stdout.strip(), expected)

    def test_a_slip_gets_a_suggestion(self):
        self.assert_refused("did you mean analyze?", "analyse code.qc")
        self.assert_refused("did you mean --base?", "search --bsae 3x5")
        self.assertNotIn("did you mean", self.run_qclift("frobnicate", status=2).stderr)

    def test_every_command_and_option_is_in_the_reference(self):
        reference = (ROOT / "docs" / "commands.md").read_text()
        commands = re.findall(r"^  ([a-z]+) ", self.run_qclift("--help").stdout, re.M)
        self.assertIn("search", commands)
        for command in commands:
            self.assertRegex(reference, rf"(?m)^## .*\b{command}\b")
            options = re.findall(r"^  (?:\S+,)?(--[\w-]+)",
                                 self.run_qclift(f"{command} --help").stdout, re.M)
            self.assertEqual([o for o in options if not re.search(rf"{o}(?![\w-])", reference)], [])

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name}: {path}")
                if anchor:
                    anchors = [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                               for heading in re.findall(r"^#+ (.*)", target.read_text(), re.M)]
                    self.assertIn(anchor, anchors, page.name)

    def test_the_table_of_results_is_that_of_its_export(self):
        """Importing the export runs the checker on every matrix."""
        sys.path.insert(0, str(ROOT / "docs" / "results"))
        import publish
        self.assertEqual(publish.table(), (ROOT / "docs" / "results.md").read_text("utf-8"))
        self.assertEqual(publish.surveys.plot(), publish.surveys.PLOT.read_text("utf-8"))


if __name__ == "__main__":
    enter_own_network()
    unittest.main()
