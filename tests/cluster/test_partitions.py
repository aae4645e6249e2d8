"""A coordinator, three workers and a client on five hosts, with TLS and tokens, are cut apart."""
import dataclasses
import json
import subprocess
import unittest
from collections.abc import Callable
from typing import Any

from harness import ROOT, published, words
from hosts import ADDRESSES, NODES, HostsTest, cut, findings, heal


@dataclasses.dataclass
class Job:
    line: str  # A few seconds of work for one thread, in enough units for three workers.
    essence: Callable[[Any], Any] = findings  # What must be the same as on one local thread.
    expected: Any = None


# Each of these goes through every test of Partitions.
JOBS = {
    "Search": Job("search --base 3x6 --girth 8 --avoid 8,3 --all --method exhaustive"),
    "Floor": Job(f"simulate {published('tanner_3x5_31')} --ebn0 5 --floor 8,2 --floor-frames 3e5",
                 lambda report: report["points"]),
}
SERVER = "--server head:7420"
WORKER = f"{SERVER} --tls-ca worker/cert.pem --token-file worker/work-token"
CLIENT = f"{SERVER} --tls-ca client/cert.pem --token-file client/submit-token"


class ClusterTest(HostsTest):
    job: Job

    def setUp(self) -> None:
        super().setUp()
        if self.job.expected is None:
            self.job.expected = self.job.essence(self.json_of(f"{self.job.line} --threads 1"))
        self.output_on("head", ROOT / "deploy/make-secrets", ".", "head", ADDRESSES["head"])
        coordinator = self.start_on(
            "head", "serve --listen 0.0.0.0:7420 --store store --lease 3s --tokens "
            "coordinator/tokens --tls-cert coordinator/cert.pem --tls-key coordinator/key.pem")
        self.assertIn("listening on", coordinator.stdout.readline())
        for node in NODES:
            self.start_on(node, f"worker --threads 1 {WORKER}")
        self.wait_for(lambda: sorted(self.workers()) == NODES)

    def ask(self, host: str, line: str) -> Any:
        return json.loads(self.output_on(host, *words(f"{line} --json {CLIENT}", [])))

    def workers(self) -> dict[str, Any]:
        """By host, as the coordinator sees them."""
        return {w["name"].split("/")[0]: w for w in self.ask("head", "jobs")["workers"]}

    def busy(self) -> set[str]:
        return {host for host, worker in self.workers().items() if worker["running_units"]}

    def connected(self, host: str) -> bool:
        return bool(self.output_on(host, "ss", "-Ht", "state", "established"))

    def submit(self) -> int:
        answer = self.ask("client", f"{self.job.line} --detach")
        return answer.get("results", [answer])[0]["job"]

    def watch(self, job: int, **options: Any) -> subprocess.Popen[str]:
        return self.start_on("client", f"watch {job} --json {CLIENT}", **options)

    def cut_in_a_unit(self, *hosts: str) -> None:
        """A worker may report just before the cut, so it counts only if a unit is held after it."""
        def caught() -> bool:
            cut(*hosts)
            if self.busy() & set(hosts):
                return True
            heal(*hosts)
            return False
        self.wait_for(lambda: self.busy() >= set(hosts) and caught())

    def assert_right(self, watcher: subprocess.Popen[str]) -> None:
        self.assertEqual(watcher.wait(120), 0)
        self.assertEqual(self.job.essence(json.load(watcher.stdout)), self.job.expected)


class Partitions(ClusterTest):
    def test_the_others_take_over_a_workers_units(self) -> None:
        watcher = self.watch(self.submit())
        self.cut_in_a_unit("node1")
        self.assert_right(watcher)
        self.wait_for(lambda: "node1" not in self.workers())
        heal("node1")
        self.wait_for(lambda: sorted(self.workers()) == NODES)

    def test_a_worker_that_lost_its_lease_rejoins_and_ends_the_job(self) -> None:
        watcher = self.watch(self.submit())
        self.cut_in_a_unit(*NODES)
        self.wait_for(lambda: not self.workers())
        self.assertIsNone(watcher.poll())
        heal("node1")
        self.assert_right(watcher)

    def test_a_client_gets_what_it_missed(self) -> None:
        job = self.submit()
        # The job stands still until the watcher has connected and is cut off.
        self.cut_in_a_unit(*NODES)
        watcher = self.watch(job)
        self.wait_for(lambda: self.connected("client"))
        cut("client")
        heal(*NODES)
        self.ask("head", f"watch {job}")
        self.assertIsNone(watcher.poll())
        heal("client")
        self.assert_right(watcher)


class LongPartition(ClusterTest):
    job = JOBS["Search"]

    def test_all_connect_anew_after_giving_up_their_connections(self) -> None:
        job = self.submit()
        self.cut_in_a_unit(*NODES)
        watcher = self.watch(job, stderr=subprocess.PIPE)
        self.assertTrue(watcher.stderr.readline())  # A line of progress: it follows the job.
        cut("client")
        for host in ("client", *NODES):
            self.wait_for(lambda: not self.connected(host))
        heal("client", *NODES)
        self.assert_right(watcher)
        self.wait_for(lambda: sorted(self.workers()) == NODES)


def load_tests(loader: unittest.TestLoader, *_: Any) -> unittest.TestSuite:
    cases = [type(name, (Partitions,), {"job": job}) for name, job in JOBS.items()]
    return unittest.TestSuite(map(loader.loadTestsFromTestCase, [*cases, LongPartition]))
