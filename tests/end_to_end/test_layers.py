"""deploy/check-layers, on small trees of sources."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from harness import ROOT


def faults_in(sources: dict[str, str]) -> list[str]:
    """The first line of each fault. A source that names a header includes it."""
    with tempfile.TemporaryDirectory() as root:
        for name, text in sources.items():
            file = Path(root, name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(f'#include "{text}"\n' if text.endswith(".h") else text)
        done = subprocess.run([sys.executable, ROOT / "deploy/check-layers", root],
                              capture_output=True, text=True, check=False)
    assert done.returncode == bool(done.stderr), done
    return [line for line in done.stderr.splitlines() if not line.startswith(" ")]


class Layers(unittest.TestCase):
    def test_includes_that_run_one_way_pass(self) -> None:
        self.assertEqual(faults_in({"worker/a/x.h": "worker/a/in/x.h",
                                    "worker/a/y.h": "worker/a/x.h",
                                    "worker/a/in/x.h": "worker/b/x.h",
                                    "worker/b/x.h": "common/c/x.h"}), [])

    def test_a_circle_is_named_at_any_depth(self) -> None:
        for folders, sources in (
                ({"common", "worker"},
                 {"common/a/x.h": "worker/b/x.h", "worker/c/x.cc": "common/d/x.h"}),
                ({"worker/a", "worker/b", "worker/c"},
                 {"worker/a/in/x.cc": "worker/b/x.h", "worker/b/x.h": "worker/c/x.h",
                  "worker/c/x.h": "worker/a/x.h"}),
                ({"worker/a/p", "worker/a/q"},
                 {"worker/a/p/x.h": "worker/a/q/x.h", "worker/a/q/x.cc": "worker/a/p/x.h"}),
                ({"worker/a", "worker/a/in"},
                 {"worker/a/x.cc": "worker/a/in/x.h", "worker/a/in/x.h": "worker/a/x.h"})):
            (fault,) = faults_in(sources)
            self.assertEqual(set(fault.removeprefix("a circle of folders: ").split(" -> ")),
                             folders)

    def test_the_server_may_not_ask_for_the_family(self) -> None:
        for question in ("base.is_full()", "HasTaps(problem)", "unit.problem().coupling()",
                         "problem.prelift > 1", "base.entries().empty()", "&CoupledFamily(true)"):
            (fault,) = faults_in({"server/store/x.cc": f"\nif ({question}) return;",
                                  "server/store/y.cc": f"// {question}",
                                  "worker/a/x.cc": question})
            self.assertRegex(fault, "^server/store/x.cc:2 asks which family")

    def test_pages_may_not_ask_whether_it_is_monotone(self) -> None:
        (fault,) = faults_in({"server/pages/x.cc": "family.IsMonotone()",
                              "server/records/x.cc": "family.IsMonotone()"})
        self.assertRegex(fault, "^server/pages/x.cc:1 ")


if __name__ == "__main__":
    unittest.main()
