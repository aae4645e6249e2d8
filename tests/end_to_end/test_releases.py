"""Other releases: what the earlier ones stored, and their programs and messages."""
import concurrent.futures
import json
import shutil
import subprocess
import unittest

import grpc
from google.protobuf import descriptor_pb2

from fakes import RELEASE, FakeWorker, channel_to, v1
from harness import BUILD, DATA, ROOT, CliTest, published

FIRST = DATA / "release1"
SECOND = DATA / "release2"
UNKNOWN_FIELD = b"\x98\x06\x01"  # Field 99 is 1.


def with_unknown_field(message):
    message.MergeFromString(UNKNOWN_FIELD)
    return message


def problem():
    return v1.Problem(base=v1.Base(rows=3, columns=4), girth=8)


class Stored(CliTest):
    def assert_holds(self, new, old):
        """Later releases may add keys."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assert_holds(new[key], value)
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old))
            for pair in zip(new, old):
                self.assert_holds(*pair)
        else:
            self.assertEqual(new, old)


class FirstRelease(Stored):
    def setUp(self):
        super().setUp()
        shutil.copytree(FIRST / "store", self.dir / "s")

    def test_its_store_opens_whole(self):
        for _ in range(2):
            for command in ("query", "jobs"):
                self.assert_holds(self.json_of(f"{command} --store s"),
                                  json.loads((FIRST / f"{command}.json").read_text()))
            self.assertLessEqual(set((FIRST / "export.jsonl").read_text().splitlines()[1:-1]),
                                 set(self.run_qclift("export - --store s").stdout.splitlines()))
            self.assertEqual(self.json_of("import --store s", FIRST / "export.jsonl")["claims"], 0)
        self.assertTrue(self.json_of("audit --base 3x5 --girth 8 --avoid 6,3 --store s")["passed"])

    def test_its_export_imports_whole(self):
        self.run_qclift("import --store new", FIRST / "export.jsonl")
        self.run_qclift("audit --base 3x4 --girth 8 --store new")
        old = json.loads((FIRST / "query.json").read_text())["results"]
        new = {r["key"]: r for r in self.json_of("query --store new")["results"]}
        self.assertEqual([(new[r["key"]]["lift"], new[r["key"]].get("matrices")) for r in old],
                         [(r["lift"], r.get("matrices")) for r in old])

    def test_counts_of_its_faulty_decoder_are_not_gone_on_from(self):
        line = "simulate --ebn0 2 --frames 1 --store s --count all --schedule"
        frames = [self.json_of(line, schedule, published("tanner_3x5_31"))["points"][0]["frames"]
                  for schedule in ("flooding", "layered")]
        self.assertGreater(frames[0], 20)
        self.assertEqual(frames[1], 1)

    def test_plain_damage_to_its_store_is_noticed(self):
        for number, damage in enumerate(["rm *.log", "rm $(ls *.sst | head -1)",
                                         "truncate -s -20 MANIFEST-*",
                                         "dd if=/dev/zero of=$(ls *.log) count=1 conv=notrunc"]):
            shutil.copytree(FIRST / "store", self.dir / str(number))
            subprocess.run(damage, shell=True, cwd=self.dir / str(number), check=True,
                           capture_output=True)
            with self.subTest(damage):
                self.assert_refused("corrupt", f"query --store {number}", status=3)


class SecondRelease(Stored):
    def setUp(self):
        super().setUp()
        shutil.copytree(SECOND / "store", self.dir / "s")
        self.results = json.loads((SECOND / "query.json").read_text())["results"]
        for result in self.results:  # It showed the label of the latest job.
            result.pop("base_file", None)
            result.pop("punctured", None)
        self.jobs = json.loads((SECOND / "jobs.json").read_text())["jobs"]

    def assert_whole(self):
        self.assert_holds(self.json_of("query --store s")["results"], self.results)
        self.assert_holds(self.json_of("jobs --store s")["jobs"], self.jobs)
        for name, punctured in [("first", [1]), ("second", None)]:
            [result] = self.json_of("query --store s --name", name)["results"]
            self.assertEqual((result["base_file"], result.get("punctured")), (name, punctured))
        self.assertLessEqual(set((SECOND / "export.jsonl").read_text().splitlines()[1:-1]),
                             set(self.run_qclift("export - --store s").stdout.splitlines()))

    def test_its_store_opens_whole_before_and_after_it_is_written_to(self):
        self.assert_whole()
        self.assertEqual(self.json_of("import --store s", SECOND / "export.jsonl")["claims"], 0)
        self.assert_whole()
        self.assertTrue(self.json_of("audit --base 3x5 --girth 8 --avoid 6,3 --store s")["passed"])

    def test_its_counts_are_over_all_bits_and_are_not_added_to_new_ones(self):
        line = f"simulate {published('tanner_3x5_31')} --ebn0 3 --frames 1 --store s"
        self.assertEqual(self.json_of(line)["points"][0]["frames"], 1)
        self.assertEqual(self.json_of(line, "--count", "all")["points"][0]["frames"],
                         self.jobs[13]["frames"])
        self.assertEqual(self.json_of("watch 14 --store s")["count"], "all")

    def test_its_coordinators_job_goes_on_and_its_ban_holds(self):
        _, address = self.serve("--store s --threads 1")
        self.assertEqual(self.json_of("watch 20 --server", address, status=1)["status"],
                         "impossible")
        with self.assertRaisesRegex(grpc.RpcError, "PERMISSION_DENIED"):
            FakeWorker(address, "liar/2")

    def test_its_export_imports_whole(self):
        self.run_qclift("import --store new", SECOND / "export.jsonl")
        new = {r["key"]: r["matrix"] for r in self.json_of("query --store new")["results"]}
        for result in self.results:
            self.assertEqual(new.get(result["key"]), result["matrix"])

    def test_all_of_its_store_comes_through_a_new_export(self):
        self.run_qclift("export e.jsonl --store s")
        self.assertEqual(self.json_of("import e.jsonl --store new")["jobs"], len(self.jobs))
        self.assertEqual([job.get("progress", {}).get("best_lift")
                          for job in self.json_of("jobs --store new")["jobs"][:6]],
                         [9, 18, 13, 29, 6, 6])

    def test_its_certificate_is_accepted(self):
        done = subprocess.run([BUILD / "qclift-check", SECOND / "3x5.cert"], text=True,
                              capture_output=True, check=True)
        self.assertIn("18", done.stdout)


def types_of(files):
    """Messages and enums, by their full names."""
    def within(prefix, messages, enums):
        for one in [*messages, *enums]:
            yield f"{prefix}.{one.name}", one
        for one in messages:
            yield from within(f"{prefix}.{one.name}", one.nested_type, one.enum_type)
    return dict(pair for file in descriptor_pb2.FileDescriptorSet.FromString(files).file
                for pair in within(".qclift.v1", file.message_type, file.enum_type))


def members_of(kind):
    return {member.number: member for member in getattr(kind, "field", None) or
            getattr(kind, "value", [])}


class Protocol(unittest.TestCase):
    def setUp(self):
        self.old = types_of((FIRST / "protocol.pb").read_bytes())
        self.new = types_of(subprocess.run(
            ["protoc", f"-I{ROOT / 'proto'}", "-o/dev/stdout",
             *(ROOT / "proto").glob("qclift/v1/*.proto")], check=True, capture_output=True).stdout)

    def test_it_only_grows(self):
        # Only a coordinator and its workers exchange these, and they are of one release.
        private = {f".qclift.v1.{name}"
                   for name in ("Unit", "Report", "FramesUnit", "FramesOutcome")}
        for name, kind in self.old.items():
            if any(f"{name}.".startswith(f"{one}.") for one in private):
                continue
            for number, member in members_of(kind).items():
                self.assertEqual(members_of(self.new[name])[number], member)


class OtherReleases(CliTest):
    def test_a_coordinator_refuses_what_it_does_not_know(self):
        channel = channel_to(self.serve()[1])
        search, archive = v1.SearchStub(channel), v1.ArchiveStub(channel)
        newer = with_unknown_field(problem())
        for call, request in [
            (search.Submit, v1.JobSpec(problem=newer)),
            (search.Submit, v1.JobSpec(problem=problem(), method=99)),
            (search.Submit, v1.JobSpec(
                problem=problem(), objective=with_unknown_field(v1.Objective()))),
            (search.Submit, v1.JobSpec(simulation=with_unknown_field(v1.Simulation()))),
            (search.Query, v1.QueryRequest(target=with_unknown_field(v1.Target()))),
            (search.Query, with_unknown_field(v1.QueryRequest())),
            (archive.Import, v1.ImportRequest(cells=[v1.Cell(problem=newer, lift=9)])),
            (lambda one: list(archive.Export(one)), v1.ExportRequest(problem=newer)),
        ]:
            with self.assertRaisesRegex(grpc.RpcError, "(?s)INVALID_ARG.*coordinator is older"):
                call(request)

    def mock(self, **methods):
        """A coordinator that has only these calls."""
        server = grpc.server(concurrent.futures.ThreadPoolExecutor(2))
        methods = {name: staticmethod(method) for name, method in methods.items()}
        v1.add_SearchServicer_to_server(type("Mock", (v1.SearchServicer,), methods)(), server)
        self.env["QCLIFT_SERVER"] = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
        server.start()
        self.addCleanup(server.stop, 0)

    def test_nothing_is_sent_to_a_coordinator_of_another_release(self):
        sent = []
        for release, answer in [("0.1.0", None), ("0.2.0", v1.Revision(revision=2)),
                                ("9.9.9", v1.Revision(revision=9, release="9.9.9"))]:
            self.mock(Submit=lambda spec, _: sent.append(spec) or v1.Submitted(id=1),
                      **({"GetRevision": lambda *_, answer=answer: answer} if answer else {}))
            for line, who in [("search --base 3x4 --detach", "client"), ("watch 1", "client"),
                              ("export -", "client"), ("worker --threads 1", "worker")]:
                self.assert_refused(f"is qclift {release}, and the {who} is qclift {RELEASE}",
                                    line, status=3)
        self.assertEqual(sent, [])

    def test_a_coordinator_refuses_programs_of_another_release_and_serves_scripts(self):
        _, address = self.serve()
        search = v1.SearchStub(channel_to(address))
        for release, header in [("0.2.0", ("qclift-revision", "2")),
                                ("9.9.9", ("qclift-release", "9.9.9"))]:
            with self.assertRaisesRegex(grpc.RpcError, f"client is qclift {release}.*{RELEASE}"):
                search.Submit(v1.JobSpec(problem=problem()), metadata=[header])
        self.assertEqual(search.Submit(v1.JobSpec(problem=problem())).id, 1)
        worker = FakeWorker(address, "one")
        worker.request.release = ""
        with self.assertRaisesRegex(grpc.RpcError, f"worker is qclift 0.2.0 or earlier.*{RELEASE}"):
            worker.stub.Join(worker.request)


if __name__ == "__main__":
    unittest.main()
