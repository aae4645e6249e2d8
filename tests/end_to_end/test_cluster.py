"""MPI and gRPC workers together, and a soak under faults. QCLIFT_FAULTS=200 makes it long."""
import contextlib
import json
import os
import pathlib
import random
import signal
import socket
import threading
import time
import unittest

from harness import BUILD, MPI_SETTINGS, CliTest, enter_own_network, published

PROBLEM = "--base 3x6 --girth 8 --avoid 6,3 --all"


def ranks_of(mpirun):
    lists = pathlib.Path(f"/proc/{mpirun.pid}/task").glob("*/children")
    return [int(pid) for path in lists for pid in path.read_text().split()]


def kill_with_ranks(process):
    if process.poll() is None:
        for pid in [*ranks_of(process), process.pid]:
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
    process.wait()


class ClusterTest(CliTest):
    def mpirun(self, ranks, line):
        if not os.environ.get("OWN_NETWORK"):
            self.skipTest("no network namespace can be made here")
        self.env.update(MPI_SETTINGS, TMPDIR=str(self.dir),
                        OMPI_MCA_btl_vader_backing_directory=str(self.dir))
        process = self.spawn(["mpirun", "--bind-to", "none", "-n", str(ranks),
                              BUILD / "qclift-mpi", *line.split()])
        self.addCleanup(kill_with_ranks, process)
        return process

    def assert_solved(self, result):
        self.assertEqual((result["status"], result["lift"], result["classes"]),
                         ("proven_minimum", 24, 25))


class Mpi(ClusterTest):
    def test_alone(self):
        job = self.mpirun(3, f"search {PROBLEM} --store s --json --replay 1")
        result = json.load(job.stdout)
        self.assert_solved(result)
        self.assertEqual((job.wait(), result["lifts"][22]["replayed_share"]), (0, 1))

    def test_other_work_gives_what_one_thread_does(self):
        problem = "--base 3x5 --girth 8 --avoid 8,3 --store s"
        floor = f"simulate {published('tanner_3x5_31')} --ebn0 4 --floor 8,2 --floor-frames 2e4"
        for line in (f"certify {problem} -o c", f"audit {problem}",
                     f"analyze {published('karimi_3x5_18')} --census 8,4 --exact-distance",
                     f"{floor} --errors 9 --store s"):
            job = self.mpirun(3, f"{line} --json")
            on_ranks, here = json.load(job.stdout), self.json_of(f"{line} --threads 1")
            self.assertEqual(job.wait(), 0)
            for one in (on_ranks, here):
                one.pop("estimated_core_seconds", None)
            self.assertEqual(on_ranks, here)

    def test_beside_a_grpc_worker(self):
        _, address = self.serve("--replay 1")
        self.env["QCLIFT_SERVER"] = address
        self.start("worker --threads 1")
        job = self.mpirun(3, "worker")
        self.wait_for(lambda: len(self.json_of("jobs")["workers"]) == 4)
        self.assert_solved(self.json_of(f"search {PROBLEM}"))
        self.assertTrue(all(w["core_seconds"] > 0 for w in self.json_of("jobs")["workers"]))
        threads = [[f.read_text() for f in pathlib.Path(f"/proc/{pid}/task").glob("*/comm")]
                   for pid in ranks_of(job)]
        self.assertEqual(sorted("grpc" in "".join(names) for names in threads),
                         [False, False, True])

    def test_a_terminated_job_is_resumed(self):
        def nodes():
            results = self.json_of("query --store s", status=(0, 1))["results"]
            return sum(n.get("nodes", 0) for r in results for n in r["lifts"])
        hard = "search --base 3x11 --girth 8 --lift 39 --method exhaustive --store s"
        job = self.mpirun(3, hard)
        before = self.wait_for(nodes)
        job.send_signal(signal.SIGUSR1)
        self.assertIn("cancelled", job.stdout.read())
        job.wait()
        saved = nodes()
        self.assertGreaterEqual(saved, before)
        # On SIGTERM, mpirun kills its ranks after a moment, whether they are done or not.
        job = self.mpirun(3, hard)
        saved = self.wait_for(lambda: (now := nodes()) > saved and now)
        job.terminate()
        job.wait()
        self.assertGreaterEqual(nodes(), saved)
        self.mpirun(2, f"{hard} --time 0.3s").wait()
        self.assertGreater(nodes(), saved)

    def test_a_bad_argument_ends_all_ranks(self):
        self.assertEqual(self.mpirun(2, "search --base 3x").wait(), 2)


class Proxy:
    """Forwards connections to a port, and drops them on request."""

    def __init__(self, port):
        self.port = port
        self.sockets = []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        while self.listener.fileno() >= 0:
            with contextlib.suppress(OSError), contextlib.ExitStack() as on_failure:
                near = on_failure.enter_context(self.listener.accept()[0])
                far = socket.create_connection(("127.0.0.1", self.port))
                on_failure.pop_all()
                self.sockets += [near, far]
                for pair in ((near, far), (far, near)):
                    pair[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self.pump, args=pair, daemon=True).start()

    @staticmethod
    def pump(source, sink):
        with source, contextlib.suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def drop(self):
        while self.sockets:
            with contextlib.suppress(OSError):
                self.sockets.pop().shutdown(socket.SHUT_RDWR)


class Soak(ClusterTest):
    PROBLEMS = ["--base 3x6 --girth 8 --avoid 6,3", "--base 3x8 --girth 8",
                "--base 4x6 --girth 6 --avoid 6,5", "--base 3x5 --girth 6 --avoid 9,2"]

    def outcome(self, place):
        results = [self.json_of(f"search {problem} --all {place}") for problem in self.PROBLEMS]
        return [(r["status"], r["lift"], r["matrices"], [n["verdict"] for n in r["lifts"]],
                 r["lifts"][-1]["digest"]) for r in results]

    def test_faults_change_no_result(self):
        quiet = self.outcome("--store quiet")
        chooser = random.Random(1)
        faults = int(os.environ.get("QCLIFT_FAULTS", 10))
        coordinator, address = self.serve("--store first")
        proxy = Proxy(int(address.split(":")[1]))
        self.addCleanup(proxy.listener.close)
        starters = [lambda: self.start(f"worker --server {proxy.address} --threads 1")] * 2
        starters.append(lambda: self.mpirun(2, f"worker --server {proxy.address}"))
        workers = [start() for start in starters]
        while faults > 0:
            store = f"--store round{faults}"
            settings = f"{store} --lease 0.6s --replay 0.2"
            kill_with_ranks(coordinator)
            coordinator, _ = self.serve(settings, address)
            for problem in self.PROBLEMS:
                self.run_qclift(f"search {problem} --all --detach --server {address}")
            while faults > 0 and any(job["state"] == "running" for job in
                                     self.json_of(f"jobs --server {address}")["jobs"]):
                faults -= 1
                time.sleep(chooser.uniform(0, 0.3))
                fault = chooser.randrange(6)
                if fault < len(workers):
                    kill_with_ranks(workers[fault])
                    workers[fault] = starters[fault]()
                elif fault == 3:
                    kill_with_ranks(coordinator)
                    coordinator, _ = self.serve(settings, address)
                elif fault == 4:
                    sleeper = workers[chooser.randrange(2)]
                    sleeper.send_signal(signal.SIGSTOP)
                    threading.Timer(0.9, sleeper.send_signal, [signal.SIGCONT]).start()
                else:
                    proxy.drop()
            self.assertEqual(self.outcome(f"--server {address}"), quiet)
            for problem in self.PROBLEMS:
                self.assertTrue(self.json_of(f"audit {problem} --server {address}")["complete"])


if __name__ == "__main__":
    enter_own_network()
    unittest.main()
