"""A coordinator and its workers as separate processes."""

import signal
import subprocess
import unittest

from harness import CliTest


class Service(CliTest):
    def test_workers_prove_a_minimum(self):
        _, address = self.serve("--store served")
        for _ in range(2):
            self.start(f"worker --server {address} --threads 1")
        result = self.json_of(f"search --base 3x6 --girth 8 --avoid 6,3 --all --server {address}")
        self.assertEqual((result["status"], result["lift"], result["classes"]),
                         ("proven_minimum", 24, 25))
        self.env["QCLIFT_SERVER"] = address
        self.assertEqual(self.json_of("query")["results"][0]["matrix"], result["matrix"])
        self.assertEqual(self.json_of("query --store served")["results"][0]["classes"], 25)

    def test_jobs_are_detached_joined_cancelled_and_watched(self):
        _, self.env["QCLIFT_SERVER"] = self.serve()
        job = self.json_of("search --base 3x5 --girth 8 --detach")["job"]
        self.assertEqual(self.json_of("search --base 3x5 --girth 8 --detach")["job"], job)
        self.assertEqual([j["state"] for j in self.json_of("jobs")["jobs"]], ["running"])
        self.assertEqual(self.json_of(f"cancel {job}")["status"], "unknown")
        self.assertEqual(self.json_of(f"watch {job}", status=1)["state"], "cancelled")
        self.assert_refused("no job 99", "watch 99")

    def states(self):
        return [job["state"] for job in self.json_of("jobs")["jobs"]]

    def test_ctrl_c_cancels_only_a_job_that_nobody_else_wants(self):
        _, self.env["QCLIFT_SERVER"] = self.serve()
        first = self.start("search --base 3x5 --girth 8")
        self.wait_for(self.states)
        second = self.start("search --base 3x5 --girth 8", stderr=subprocess.PIPE)
        self.assertIn("joining", second.stderr.readline())
        for client, state in ((first, "running"), (second, "cancelled")):
            client.send_signal(signal.SIGINT)
            client.wait()
            self.assertEqual(self.states(), [state])

    def test_a_client_does_not_wait_for_a_stopped_coordinator(self):
        coordinator, self.env["QCLIFT_SERVER"] = self.serve()
        clients = [self.start(line) for line in
                   ("search --base 3x5 --girth 8", "search --base 3x6 --time 2s", "worker")]
        self.wait_for(lambda: len(self.states()) == 2)
        coordinator.send_signal(signal.SIGSTOP)
        for client in clients[::2]:
            client.send_signal(signal.SIGINT)
        for client in clients:
            self.assertGreaterEqual(client.wait(timeout=50), 0)

    def test_a_sweep_runs_whole_or_not_at_all(self):
        _, self.env["QCLIFT_SERVER"] = self.serve()
        sweep = "search --base 2..6x2..64 --detach"
        self.run_qclift(sweep)
        running = self.states().count("running")
        self.assert_refused("taken back", sweep, "--seed", 2)
        self.assertEqual(self.states().count("running"), running)
        self.assertEqual(len(self.json_of("cancel 1..9 10..999")["results"]), running)
        self.assertNotIn("running", self.states())

    def test_a_job_outlasts_its_coordinator(self):
        coordinator, address = self.serve()
        job = self.json_of(f"search --base 3x5 --girth 8 --detach --server {address}")["job"]
        coordinator.kill()
        coordinator.wait()
        self.assert_refused("cannot reach", f"jobs --server {address}", status=3)
        self.start(f"worker --server {address}")
        self.serve(address=address)
        self.assertEqual(self.json_of(f"watch {job} --server {address}")["lift"], 13)

    def test_a_port_is_not_shared(self):
        _, address = self.serve()
        self.assert_refused("cannot listen", f"serve --listen {address} --store other", status=3)


if __name__ == "__main__":
    unittest.main()
