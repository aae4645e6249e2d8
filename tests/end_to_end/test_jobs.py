"""Work other than search, on workers: the same results, whoever is lost on the way."""
import json
import os
import subprocess
import unittest
import urllib.request

from fakes import FakeWorker, v1
from harness import BUILD, CliTest, published, words

SMALL = "--base 3x5 --girth 8 --avoid 8,3"
LARGER = "--base 3x5 --girth 8 --avoid 10,3"
TANNER = published("tanner_3x5_31")
FLOOR = f"simulate {TANNER} --ebn0 4,5 --floor 8,2 --floor-frames"
OWN_NAME = ["unshare", "-u" if os.geteuid() == 0 else "-ru", "sh", "-c"]


class JobTest(CliTest):
    options = "--store s --lease 1s --replay 0"

    def setUp(self):
        super().setUp()
        self.coordinator, self.address = None, "127.0.0.1:0"

    def restart(self, more=""):
        if self.coordinator:
            self.coordinator.kill()
            self.coordinator.wait()
        self.coordinator, self.address = self.serve(f"{self.options} {more}", self.address)
        self.server = f"--server {self.address}"

    def worker(self, machine):
        """Returns once it has joined."""
        if subprocess.run([*OWN_NAME, "hostname x"], check=False).returncode != 0:
            self.skipTest("a process cannot have a host name of its own here")
        process = self.spawn([*OWN_NAME, f'hostname {machine} && exec "$@"', "sh",
                              *words(f"worker --threads 1 {self.server}", [])])
        self.wait_for(lambda: self.seconds_of(machine) is not None)
        return process

    def seconds_of(self, machine):
        workers = self.json_of(f"jobs {self.server}")["workers"]
        return next((w["core_seconds"] for w in workers if w["name"].startswith(machine)), None)

    def through_losses(self, line, watching="", status=0):
        """Kills two workers and the coordinator, each in the middle. Returns what watch says."""
        self.restart()
        job = self.json_of(f"{line} {self.server} --detach")
        job = job.get("results", [job])[-1]["job"]
        for machine in ("first", "second"):
            worker = self.worker(machine)
            self.wait_for(lambda name=machine: self.seconds_of(name) > 0.05)
            worker.kill()
            worker.wait()
        self.assertEqual(self.json_of(f"jobs {self.server}")["jobs"][-1]["state"], "running")
        self.restart()
        self.worker("third")
        self.worker("fourth")
        return self.json_of(f"watch {job} {self.server} {watching}", status=status)


class SameResults(JobTest):
    def test_an_audit(self):
        self.run_qclift(f"search {LARGER} --lift 30 --method exhaustive --store s", status=1)
        here = self.json_of(f"audit {LARGER} --store s --threads 2")
        there = self.through_losses(f"audit {LARGER}")
        self.assertIn("third", there["lifts"][0].pop("machines"))
        here["lifts"][0].pop("machines")
        self.assertEqual(there, here)
        self.assertTrue(there["passed"] and there["complete"])

    def test_a_certificate(self):
        self.run_qclift(f"search {LARGER} --store s -o least.qc")
        line = f"certify {LARGER} --matrix least.qc"
        self.run_qclift(f"{line} -o here --threads 1")
        self.through_losses(line, "-o there")
        self.assertEqual((self.dir / "there").read_bytes(), (self.dir / "here").read_bytes())
        self.run_qclift(f"{line} -o followed {self.server}")
        self.assertEqual((self.dir / "followed").read_bytes(), (self.dir / "here").read_bytes())
        self.run_qclift(f"export all {self.server}")
        self.run_qclift("import all --store copy")
        self.assert_refused("holds no file", "watch 2 --store copy -o lost")
        self.assertFalse((self.dir / "lost").exists())

    def test_a_floor(self):
        here = self.json_of(f"{FLOOR} 3e4 --threads 1")
        self.assertEqual(self.through_losses(f"{FLOOR} 3e4")["points"], here["points"])

    def test_a_count(self):
        line = f"simulate {TANNER} --ebn0 3 --frames 6e5"
        there = self.through_losses(line)
        here = self.json_of(f"{line} --threads 1")
        self.assertEqual(there["frame_errors"], here["points"][0]["frame_errors"])
        self.assertEqual(self.json_of(f"{line} {self.server}"), here)

    def test_an_improvement_ends_with_a_valid_code(self):
        report = self.through_losses(f"improve {TANNER} --ebn0 3 --time 4s", "-o out.qc", (0, 1))
        self.assertGreater(report["before"]["points"][0]["failures"], 0)
        self.assertEqual(self.json_of("analyze out.qc")["girth"], report["after"]["girth"])


class Audits(JobTest):
    def auditors(self):
        lifts = self.json_of(f"query {SMALL} {self.server}")["results"][0]["lifts"]
        return {machine for lift in lifts for machine in lift.get("audited_on", [])}

    def test_no_machine_audits_its_own_work(self):
        self.restart()
        self.worker("prover")
        self.run_qclift(f"search {SMALL} {self.server}")
        self.run_qclift(f"audit {SMALL} {self.server}")
        self.assertEqual(self.auditors(), {os.uname().nodename})
        self.worker("other")
        audit = self.json_of(f"audit {SMALL} {self.server}")
        machines = {machine for lift in audit["lifts"] for machine in lift.get("machines", [])}
        self.assertEqual(machines, {"other"})
        self.assertNotIn("prover", self.auditors())

    def test_only_a_whole_audit_promotes_a_claim(self):
        self.run_qclift(f"search {SMALL} --store elsewhere")
        self.run_qclift("export all --store elsewhere")
        self.restart()
        self.run_qclift(f"import all {self.server}")
        self.worker("other")
        line = f"audit {SMALL} {self.server}"
        self.json_of(f"{line} --sample 0.01")
        self.assertEqual(self.json_of(f"{line} --part 1/1000")["lower_bound"], 9)
        self.assertEqual(self.json_of(f"{line} --threads 1")["status"], "proven_minimum")
        self.assertIn(os.uname().nodename, self.auditors())

    def test_a_faulty_machines_audits_fall_and_it_gives_no_more(self):
        self.run_qclift(f"search {SMALL} --store elsewhere")
        self.run_qclift("export all --store elsewhere")
        self.restart()
        self.run_qclift(f"import all {self.server}")
        worker = self.worker("node7")
        self.assertEqual(self.json_of(f"audit {SMALL} {self.server}")["status"], "proven_minimum")
        worker.kill()
        self.run_qclift(f"search --base 4x9 --method exhaustive --lift 9 {self.server} --detach")
        zeros = v1.Matrix(lift=9, rows=4, columns=9, shifts=[0] * 36)
        liar = FakeWorker(self.address, "node7/1")
        self.wait_for(lambda: "cycle" in liar.say_exhausted([zeros]))
        done = subprocess.run([*OWN_NAME, 'hostname node7 && exec "$@"', "sh",
                               *words(f"audit {SMALL} {self.server} --threads 1 --json", [])],
                              env=self.env, capture_output=True, text=True, check=True)
        self.assertIn("that machine is refused", done.stderr)
        self.assertEqual(json.loads(done.stdout)["lower_bound"], 9)

    def test_an_old_audit_does_not_speak_for_later_work(self):
        self.restart("--threads 1")
        self.run_qclift(f"search {SMALL} --lift 13..16 --method exhaustive {self.server}", status=1)
        self.assertTrue(self.json_of(f"audit {SMALL} {self.server}")["complete"])
        self.run_qclift(f"search {SMALL} {self.server}")
        self.assertFalse(self.json_of(f"watch 2 {self.server}")["complete"])

    def test_a_blank_replay_passes_nothing(self):
        self.run_qclift(f"search {SMALL} --store s")
        self.restart()
        liar = FakeWorker(self.address, "node7/1")
        self.run_qclift(f"audit {SMALL} {self.server} --detach")
        lease = self.wait_for(lambda: (one := liar.take()).id and one)
        count = lease.unit.pieces.count
        blank = v1.ReplayedStretches(walks=[{}] * count).SerializeToString()
        liar.send(v1.Report(lease=lease.id, pieces=v1.PiecesOutcome(done=count, partial=blank)))
        self.assertEqual(self.json_of(f"watch 2 {self.server}", status=1)["state"], "failed")

    def test_it_is_recorded_beside_a_running_search(self):
        self.run_qclift(f"search {SMALL} --store elsewhere")
        self.run_qclift("export all --store elsewhere")
        self.run_qclift("import all --store s")
        self.start("search --base 4x12 --girth 8 --store s --threads 1")
        self.wait_for(lambda: len(self.json_of("jobs --store s")["jobs"]) == 2)
        self.assertEqual(self.json_of(f"audit {SMALL} --store s")["status"], "proven_minimum")


class Following(JobTest):
    def test_a_client_outlasts_its_coordinator(self):
        self.restart()
        self.worker("first")
        client = self.start(f"improve {TANNER} --ebn0 3 --time 4s --json {self.server}",
                            stderr=subprocess.PIPE)
        self.assertIn("improving", client.stderr.readline())
        self.wait_for(lambda: self.seconds_of("first") > 0.05)
        self.restart()
        self.assertGreater(json.load(client.stdout)["before"]["points"][0]["failures"], 0)
        self.assertIn(client.wait(), (0, 1))

    def test_a_guest_that_dies_takes_its_job_along(self):
        def states():
            return [job["state"] for job in self.json_of("jobs --store s")["jobs"]]
        self.start("search --base 4x12 --girth 8 --store s --threads 1")
        self.wait_for(lambda: states() == ["running"])
        guest = self.start("search --base 4x13 --girth 8 --store s --threads 1")
        self.wait_for(lambda: states() == ["running", "running"])
        guest.kill()
        self.wait_for(lambda: states() == ["running", "cancelled"])

    def test_a_floor_is_on_its_curves_page(self):
        self.restart("--threads 1 --http 127.0.0.1:0")
        site = self.coordinator.stdout.readline().split()[-1]
        floor = self.json_of(f"{FLOOR} 2e4 {self.server}")["points"][0]["floor"]
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"{site}simulation?job=1") as page:
            self.assertIn(f"at least {floor['fer_low']:.1e}", page.read().decode())

    def test_without_workers_the_work_is_done_here(self):
        self.run_qclift(f"search {SMALL} --store s")
        self.restart()
        self.assertIn("no workers", self.run_qclift(f"certify {SMALL} -o c {self.server}").stderr)
        subprocess.run([BUILD / "qclift-check", self.dir / "c"], check=True, capture_output=True)


if __name__ == "__main__":
    unittest.main()
