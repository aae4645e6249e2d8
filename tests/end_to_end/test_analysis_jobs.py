"""`analyze` on workers: the same figures, and none that a stop or a worker has made up."""
import json
import signal
import subprocess
import unittest

import test_jobs
from fakes import FakeWorker, v1
from harness import published

TANNER = published("tanner_3x5_31")
SMALL = published("karimi_3x5_18")
WIMAX = published("wimax_12x24_24")
FIGURES = (f"analyze {SMALL} {published('diouf_4x6_7')} --cycles 10 --per-node --census 6,4 "
           "--by-structure --tries 3000 --exact-distance --threshold")


class Analyses(test_jobs.JobTest):
    def test_threads_and_workers_give_the_same_report(self):
        here = self.json_of(f"{FIGURES} --threads 1")
        self.assertEqual(self.json_of(f"{FIGURES} --threads 2"), here)
        self.restart()
        self.worker("first")
        self.worker("second")
        self.assertEqual(self.json_of(f"{FIGURES} {self.server}"), here)
        self.assertGreater(self.seconds_of("first") + self.seconds_of("second"), 0)
        job = self.json_of(f"{FIGURES} {self.server} --detach")["job"]
        self.assertEqual(self.run_qclift(f"watch {job} {self.server}").stdout,
                         self.run_qclift(FIGURES).stdout)

    def test_it_outlasts_workers_and_the_coordinator(self):
        line = f"analyze {TANNER} --cycles 20 --census 12,4 --exact-distance"
        there = self.through_losses(line)
        self.assertEqual(there, self.json_of(f"{line} --threads 1"))
        self.assertEqual((there["distance"]["at_least"], there["distance"]["count"]), (20, 1023))

    def test_the_environment_alone_sends_nothing_away(self):
        self.restart("--threads 1")
        self.env["QCLIFT_SERVER"] = self.address
        here = self.json_of(f"analyze {SMALL}")
        self.assertEqual(self.json_of("jobs")["jobs"], [])
        job = self.json_of(f"analyze {SMALL} --detach")["job"]
        self.assertEqual(self.json_of(f"watch {job}"), here)
        self.assert_refused("--sets", f"analyze {SMALL} --census 6,4 --sets lost --detach")

    def test_the_time_limit_leaves_bounds(self):
        self.restart("--threads 1")
        for place in ("--threads 1", self.server):
            line = f"analyze {WIMAX} {place}"
            self.assertNotIn("census", self.json_of(f"{line} --census 20,8 --time 0.3s", status=1))
            distance = self.json_of(f"{line} --tries {10 ** 12} --time 1.5s", status=1)["distance"]
            self.assertEqual(len(distance["codeword"]), distance["at_most"])

    def test_an_interrupt_leaves_bounds(self):
        self.restart("--threads 1")
        client = self.start(f"analyze {published('sariduman_p6_3x10_152')} --exact-distance --json "
                            f"{self.server}", stderr=subprocess.PIPE)
        self.assertIn("distance at least", client.stderr.readline())
        client.send_signal(signal.SIGINT)
        distance = json.load(client.stdout)["distance"]
        self.assertEqual(client.wait(), 1)
        self.assertGreater(distance["at_least"], 2)
        self.assertNotIn("count", distance)

    def test_a_false_codeword_fails_the_job(self):
        self.restart()
        liar = FakeWorker(self.address, "node7/1")
        job = self.json_of(f"analyze {SMALL} --tries 10 {self.server} --detach")["job"]
        results = {"FigureTask": None}
        while "LightWordTask" not in results:
            lease = self.wait_for(lambda: (one := liar.take()).id and one)
            unit = lease.unit.pieces
            kind = unit.task.TypeName().split(".")[-1]
            if kind == "FigureTask":
                results[kind] = v1.Figure(rank=52) if results[kind] else v1.Figure(girth=8)
            else:
                results[kind] = {"EdgeGirthsTask": v1.EdgeGirths(girths=[8] * 3 * unit.count),
                                 "CyclesTask": v1.CycleSums(lengths=[{}] * 3),
                                 "LightWordTask": v1.Word(ones=[0, 1])}[kind]
            outcome = v1.PiecesOutcome(done=unit.count, partial=results[kind].SerializeToString())
            liar.send(v1.Report(lease=lease.id, pieces=outcome))
        done = self.run_qclift(f"watch {job} {self.server}", status=1)
        self.assertIn("a codeword that cannot be right", done.stdout + done.stderr)


if __name__ == "__main__":
    unittest.main()
