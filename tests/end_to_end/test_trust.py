"""Faulty workers, audits, imports, damaged stores and access control."""
import json
import resource
import ssl
import subprocess
import unittest
import urllib.error
import urllib.request

import grpc

from fakes import CHANNEL, FakeWorker, v1
from harness import CliTest

PROBLEM = "--base 3x5 --girth 8 --avoid 8,3"


class FaultyWorkers(CliTest):
    def begin(self, options):
        coordinator, self.env["QCLIFT_SERVER"] = self.serve(options)
        self.run_qclift(f"search {PROBLEM} --lift 24 --method exhaustive --detach")
        return coordinator, FakeWorker(self.env["QCLIFT_SERVER"], "liar")

    def test_an_idle_worker_is_caught_when_all_is_run_twice(self):
        _, liar = self.begin("--replay 1")
        self.assertEqual(liar.say_exhausted(), "")
        self.start("worker --threads 1")
        self.wait_for(lambda: self.json_of("jobs")["jobs"][0]["progress"]["disputed"])
        self.start("worker --threads 1")
        self.assertEqual(self.json_of("watch 1")["lift"], 24)
        with self.assertRaisesRegex(grpc.RpcError, "false results"):
            liar.stub.Join(liar.request)

    def test_a_bad_matrix_reopens_all_that_its_worker_closed(self):
        coordinator, liar = self.begin("--replay 0")
        liar.say_exhausted()
        stronger = "--base 3x6 --girth 8 --avoid 8,3"
        self.assertEqual(self.json_of(f"search {stronger} --lift 24", status=1)["status"],
                         "impossible")
        self.run_qclift(f"search {PROBLEM} --lift 25 --method exhaustive --detach")
        zeros = v1.Matrix(lift=25, rows=3, columns=5, shifts=[0] * 15)
        self.assertIn("cycle of length 4", liar.say_exhausted([zeros]))
        coordinator.kill()
        coordinator.wait()
        self.serve(address=self.env["QCLIFT_SERVER"])
        self.assertEqual([self.json_of(f"watch {job}", status=1)["status"] for job in (1, 2)],
                         ["unknown", "unknown"])
        with self.assertRaisesRegex(grpc.RpcError, "false results"):
            FakeWorker(self.env["QCLIFT_SERVER"], "liar")

    def test_a_faulty_machine_stays_refused_until_it_is_readmitted(self):
        coordinator, address = self.serve("--store s")
        self.run_qclift(f"search {PROBLEM} --method exhaustive --lift 24 --detach",
                        "--server", address)
        neighbour = FakeWorker(address, "node7/2/bbbb")
        zeros = v1.Matrix(lift=24, rows=3, columns=5, shifts=[0] * 15)
        FakeWorker(address, "node7/1/aaaa").say_exhausted([zeros])
        neighbour.stub.Join(neighbour.request)
        FakeWorker(address, "node8/1/aaaa")
        for options in ("", "--readmit node7"):
            with self.assertRaisesRegex(grpc.RpcError, "--readmit node7"):
                FakeWorker(address, "node7/3/cccc")
            coordinator.terminate()
            coordinator.wait()
            coordinator, address = self.serve(f"--store s {options}")
        FakeWorker(address, "node7/3/cccc")

    def test_a_lone_worker_is_said_to_wait_for_a_second(self):
        _, worker = self.begin("--replay 1")
        worker.say_exhausted()
        self.assertIn("waiting for a second worker", self.run_qclift("jobs").stdout)

    def test_an_audit_takes_back_a_false_verdict(self):
        coordinator, liar = self.begin("--replay 0 --store s")
        liar.say_exhausted()
        coordinator.terminate()
        coordinator.wait()
        self.assert_refused("nothing", f"audit {PROBLEM} --store s --sample 0")
        self.assertFalse(self.json_of(f"audit {PROBLEM} --store s --part 2/2", status=1)["passed"])
        self.assertEqual(self.json_of(f"search {PROBLEM} --store s")["lift"], 24)

    def test_a_matrix_withdraws_the_refutation_that_it_contradicts(self):
        _, liar = self.begin("--replay 0")
        liar.say_exhausted()
        stronger = "search --base 3x5 --girth 8 --avoid 10,3 --lift 24 --time 0.1s"
        self.assertEqual(self.json_of(stronger, status=1)["status"], "impossible")
        self.run_qclift(f"search {PROBLEM} --lift 24 --store other")
        self.run_qclift("export e.jsonl --store other")
        self.run_qclift("import e.jsonl")
        self.assertEqual(self.json_of(stronger, status=1)["status"], "unknown")

    def test_a_unit_that_keeps_failing_is_set_aside(self):
        _, worker = self.begin("")
        while (lease := worker.take()).id:
            worker.send(v1.Report(lease=lease.id, failure="out of memory"))
        result = self.json_of("watch 1", status=1)
        self.assertEqual(result["status"], "unknown")
        self.assertIn("set aside", result["note"])


class Archive(CliTest):
    def exported(self):
        self.run_qclift(f"search {PROBLEM} --all --store a")
        return [json.loads(line) for line in self.run_qclift("export - --store a").stdout.split()]

    def write(self, lines):
        (self.dir / "e.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))

    def test_an_import_is_a_claim_until_it_is_replayed_in_full(self):
        self.write(self.exported())
        self.assertEqual(self.json_of("import e.jsonl")["claims"], 16)
        self.assertEqual(self.json_of("import e.jsonl")["claims"], 0)
        result = self.json_of("query")["results"][0]
        self.assertEqual((result["status"], result["lower_bound"]), ("found", 9))
        self.assertEqual([result["lifts"][22][key] for key in ("verdict", "evidence", "claim")],
                         ["open", None, "impossible"])
        self.assertEqual(self.json_of(f"audit {PROBLEM} --sample 0.3")["status"], "found")
        self.assertFalse(self.json_of(f"audit {PROBLEM} --lift 9")["complete"])
        self.assert_refused("no matrix or closed ledger", f"audit {PROBLEM} --lift 99", status=1)
        self.assertEqual(self.json_of(f"audit {PROBLEM}")["status"], "proven_minimum")
        result = self.json_of("query")["results"][0]
        self.assertEqual((result["classes"], result["lifts"][22]["replayed_share"]), (1, 1))

    def test_an_audit_replays_the_claims_on_weaker_problems_that_a_proof_rests_on(self):
        for problem in ("--base 3x5 --girth 8", "--base 3x5 --girth 8 --avoid 6,3"):
            self.run_qclift(f"search {problem} --method exhaustive --store theirs")
        self.run_qclift("export e.jsonl --store theirs")
        self.run_qclift("import e.jsonl")
        audit = self.json_of(f"audit {problem}")
        self.assertEqual([n["lift"] for n in audit["lifts"] if "implied_by" in n], [9, 10, 11, 12])
        self.assertEqual((audit["status"], audit["lower_bound"]), ("proven_minimum", 18))

    def test_a_ledger_with_a_unit_removed_fails_its_audit(self):
        lines = self.exported()
        del next(line for line in lines if line.get("lift") == 23)["ledger"][1]
        self.write(lines)
        self.run_qclift("import e.jsonl")
        audit = self.json_of(f"audit {PROBLEM}", status=1)
        self.assertEqual([n["lift"] for n in audit["lifts"] if not n["passed"]], [23])
        self.assertEqual((audit["status"], audit["lower_bound"]), ("found", 23))

    def test_a_ledger_of_another_tree_is_proved_afresh(self):
        lines = self.exported()
        for line in lines:
            if "record" in line:
                line["record"]["tree"] = "1"
        self.write(lines)
        self.run_qclift("import e.jsonl")
        audit = self.json_of(f"audit {PROBLEM}")
        self.assertEqual((audit["status"], audit["lifts"][0]["afresh"]), ("proven_minimum", True))

    def test_an_audit_takes_any_spelling(self):
        line = "search --base 3x5 --method exhaustive --avoid-class 4,2"
        self.run_qclift(line)
        self.run_qclift(f"{line} --avoid-class 3,3")
        self.run_qclift("audit --base 3x5 --avoid-class 3,3")

    def test_a_bad_export_imports_nothing(self):
        lines = self.exported()
        self.write(lines[:-1])
        self.assert_refused("cut short", "import e.jsonl")
        self.write([{**lines[0], "version": 99}, *lines[1:]])
        self.assert_refused("newer", "import e.jsonl")
        next(line for line in lines if line.get("lift") == 24)["record"]["matrix"]["shifts"][6] = 0
        self.write(lines)
        self.assert_refused("cycle of length 4", "import e.jsonl")
        self.run_qclift("query", status=1)

    def test_a_running_store_is_backed_up(self):
        _, address = self.serve("--store live --threads 1")
        self.run_qclift(f"search --base 3x4..6 --girth 8 --server {address}")
        self.run_qclift("backup copy --store live")
        self.assertEqual([r["lift"] for r in self.json_of("query --store copy")["results"]],
                         [9, 13, 18])
        self.assert_refused("not empty", "backup copy --store live")

    def test_a_full_disk_destroys_nothing(self):
        self.run_qclift("search --base 3x5 --girth 8")
        search = self.start(
            "search --base 3x9 --girth 8", stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
        self.assertIn("the store in", search.stderr.read())
        self.assertEqual(search.wait(), 3)
        self.assertEqual(self.json_of("search --base 3x5 --girth 8")["core_seconds"], 0)

    def test_a_corrupt_store_is_left_as_it_is(self):
        self.run_qclift("search --base 3x5 --girth 8 --store s")
        log = next((self.dir / "s").glob("*.log"))
        log.write_bytes(log.read_bytes()[:300] + b"x" * 9 + log.read_bytes()[309:])
        before = {path: path.read_bytes() for path in (self.dir / "s").iterdir()}
        self.assert_refused("corrupt", f"search {PROBLEM} --store s", status=3)
        self.assertEqual({path: path.read_bytes() for path in (self.dir / "s").iterdir()}, before)


class Access(CliTest):
    TOKENS = {role: role * 5 for role in ("read", "submit", "work")}

    def test_beyond_loopback_needs_tls_and_tokens(self):
        for line in ("--listen 0.0.0.0:0", "--listen 127.0.0.1:0 --http 0.0.0.0:0"):
            self.assert_refused("--insecure", f"serve {line}")

    def test_each_role_has_its_rights(self):
        subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes "
                       "-subj /CN=qclift -addext subjectAltName=IP:127.0.0.1 -keyout key -out cert"
                       .split(), cwd=self.dir, check=True, capture_output=True)
        (self.dir / "tokens").write_text("".join(f"{r} {t}\n" for r, t in self.TOKENS.items()))
        coordinator, address = self.serve("--tls-cert cert --tls-key key --tokens tokens "
                                          "--http 127.0.0.1:0", stderr=subprocess.PIPE)
        metrics = coordinator.stdout.readline().split()[-1] + "metrics"
        self.assert_refused("cannot reach", f"jobs --server {address}", status=3)
        self.env.update(QCLIFT_SERVER=address, QCLIFT_TLS_CA="cert")
        self.assert_refused("needs a token", "jobs", status=3)
        self.env["QCLIFT_TOKEN"] = self.TOKENS["read"]
        self.assert_refused("`submit`", "search --base 3x5", status=3)
        self.assert_refused("`work`", "worker", status=3)
        self.env["QCLIFT_TOKEN"] = self.TOKENS["work"]
        self.assert_refused("`read`", "export -", status=3)
        self.start("worker")
        self.env["QCLIFT_TOKEN"] = self.TOKENS["submit"]
        self.assertEqual(self.json_of("search --base 3x5 --girth 8")["lift"], 13)

        opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(
                context=ssl.create_default_context(cafile=self.dir / "cert")))
        with self.assertRaisesRegex(urllib.error.HTTPError, "401"):
            opener.open(metrics)
        opener.addheaders = [("Authorization", f"Bearer {self.TOKENS['read']}")]
        self.assertIn(b"\nqclift_workers 1\n", opener.open(metrics).read())
        coordinator.terminate()
        log = coordinator.stderr.read()
        self.assertIn("job 1 ends", log)
        self.assertFalse([token for token in self.TOKENS.values() if token in log])

    def test_health_reflection_and_limits(self):
        channel = grpc.insecure_channel(self.serve()[1], CHANNEL)
        self.assertEqual(channel.unary_unary("/grpc.health.v1.Health/Check")(b""), b"\x08\x01")
        reflect = channel.stream_stream(
            "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
        self.assertIn(b"qclift.v1.Search", next(reflect(iter([b"\x3a\x00"]))))
        with self.assertRaisesRegex(grpc.RpcError, "larger than max"):
            v1.WorkStub(channel).Join(v1.JoinRequest(name="x" * 40_000_000))
        problem = v1.Problem(base=v1.Base(rows=3, columns=5), girth=8)
        with self.assertRaisesRegex(grpc.RpcError, "limit of 500 running jobs"):
            for seed in range(501):
                v1.SearchStub(channel).Submit(v1.JobSpec(problem=problem, seed=seed))


if __name__ == "__main__":
    unittest.main()
