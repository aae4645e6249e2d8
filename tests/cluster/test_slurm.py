"""deploy/slurm/search.sbatch under a real Slurm, with a controller and three nodes."""
import json
import os
import signal
import subprocess
from typing import Any

from harness import BUILD, ROOT
from hosts import NODES, HostsTest, findings, on

PROBLEM = "--base 3x6 --girth 8 --avoid 8,3 --all --method exhaustive"
# Control groups belong to the whole machine, so Slurm is kept out of them.
CONFIGURATION = """
ClusterName=test
SlurmctldHost=head
SlurmUser=root
AuthInfo=socket={dir}/munge.socket
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/%n.spool
SlurmctldPidFile={dir}/head.pid
SlurmdPidFile={dir}/%n.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=node[1-3] CPUs=2
PartitionName=all Nodes=ALL Default=YES
"""


def ranks() -> list[int]:
    """Those that live. Only the test's own processes can be seen from its namespace."""
    found = subprocess.run(["pgrep", "--exact", "--runstates", "R,S,D,T", "qclift-mpi"],
                           stdout=subprocess.PIPE, check=False)
    return [int(pid) for pid in found.stdout.split()]


def host_of(pid: int) -> str:
    return subprocess.check_output(["nsenter", f"-t{pid}", "--uts", "hostname"], text=True).strip()


class Slurm(HostsTest):
    def setUp(self) -> None:
        super().setUp()
        (self.dir / "slurm.conf").write_text(CONFIGURATION.format(dir=self.dir))
        self.env.update(SLURM_CONF=str(self.dir / "slurm.conf"), HWLOC_COMPONENTS="-gl,-opencl",
                        QCLIFT_MPI=str(BUILD / "qclift-mpi"), OMPI_ALLOW_RUN_AS_ROOT="1",
                        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
        self.dir.chmod(0o711)  # munged wants every user to be able to reach its socket.
        self.output_on("head", "mungekey", "--create", "--keyfile=munge.key")
        self.start_daemon("head", "munged", "-F", f"--socket={self.dir}/munge.socket",
                          *(f"--{kind}-file={self.dir}/munge.{kind}"
                            for kind in ("key", "pid", "seed")))
        self.wait_for((self.dir / "munge.pid").exists)
        self.start_daemon("head", "slurmctld", "-D")
        for node in NODES:
            self.start_daemon(node, "slurmd", "-D")
        self.wait_for(lambda: self.slurm("sinfo -hN -t idle -o %N").split() == NODES)

    def start_daemon(self, host: str, *command: str) -> None:
        with open(self.dir / f"{host}.log", "a", encoding="utf-8") as log:
            self.spawn([*on(host), *command], stdout=log, stderr=log)

    def slurm(self, line: str, *more: Any) -> str:
        return self.output_on("head", *line.split(), *more).strip()

    def submit(self, resources: str, line: str) -> str:
        return self.slurm(f"sbatch --parsable -o %j.out -e %j.err {resources}",
                          ROOT / "deploy/slurm/search.sbatch", *line.split(), "--json")

    def output_of(self, job: str) -> str:
        # It sleeps between looks, since a job may take a minute.
        self.output_on("head", "sh", "-c", 'while [ "$(squeue -h)" ]; do sleep 0.5; done')
        output = (self.dir / f"{job}.out").read_text()
        self.assertTrue(output, (self.dir / f"{job}.err").read_text())
        return output

    def refuted(self) -> list[Any]:
        """Each N that the store has as refuted by a search."""
        results = self.json_of("query --store store", status=(0, 1))["results"]
        return [n for r in results for n in r["lifts"] if n.get("evidence") == "exhaustive"]

    def test_a_job_has_the_size_that_is_asked_for(self) -> None:
        rank = self.dir / "rank"
        rank.write_text('#!/bin/sh\necho "$(hostname) $2 $3"\n')
        rank.chmod(0o755)
        self.env["QCLIFT_MPI"] = str(rank)
        for size, tasks, threads in (("--nodes 3", 1, 1), ("--nodes 3 --ntasks-per-node 2", 2, 1),
                                     ("--nodes 3 --cpus-per-task 2", 1, 2), ("--ntasks 6", 2, 1)):
            self.assertEqual(sorted(self.output_of(self.submit(size, "")).splitlines()),
                             sorted(f"{node} --threads {threads}" for node in NODES * tasks), size)

    def test_a_second_job_goes_on_after_the_time_limit(self) -> None:
        expected = findings(self.json_of(f"search {PROBLEM} --threads 1"))
        # With --replay 1 a unit closes only when both ranks have run it.
        line = f"{PROBLEM} --store store --replay 1 --lease 10m"
        first = self.submit("--nodes 2 --time 2", line)
        self.wait_for(lambda: len(self.refuted()) > 15)
        self.assertEqual(sorted(map(host_of, ranks())), ["node1", "node2"])
        # Slurm counts in minutes, so the ranks are stopped to make a short proof outlast the limit.
        # Its warning comes with a SIGCONT, which wakes them.
        for pid in ranks():
            os.kill(pid, signal.SIGSTOP)
        self.assertEqual(json.loads(self.output_of(first))["state"], "cancelled")
        self.assertIn(f"Forwarding signal {signal.SIGUSR1:d}",
                      (self.dir / f"{first}.err").read_text())
        self.assertIn("ExitCode=1:0", self.slurm(f"scontrol show job {first}"))
        self.wait_for(lambda: not ranks())
        kept = self.refuted()

        second = self.submit("--nodes 2 --time 10", line)
        self.assertEqual(findings(json.loads(self.output_of(second))), expected)
        self.assertIn("JobState=COMPLETED", self.slurm(f"scontrol show job {second}"))
        refuted = self.refuted()
        self.assertEqual({n["replayed_share"] for n in refuted}, {1})
        self.assertGreater(len(refuted), len(kept))
        # An N that was refuted again would show another processor time.
        self.assertEqual([n for n in refuted if n in kept], kept)
