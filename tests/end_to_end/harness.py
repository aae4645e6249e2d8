"""Runs the built programs as a user would, each test in a directory of its own."""

import csv
import importlib
import json
import os
import pathlib
import shutil
import subprocess
import sys
import tempfile
import time
import types
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("QCLIFT_BUILD", ROOT / "build"))
DATA = ROOT / "tests" / "data"
MPI_SETTINGS = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                "HWLOC_COMPONENTS": "-gl,-opencl", "OMPI_MCA_btl": "self,vader",
                "OMPI_MCA_pml": "ob1", "OMPI_MCA_plm": "isolated",
                "OMPI_MCA_rmaps_base_oversubscribe": "1",
                "ASAN_OPTIONS": "detect_leaks=0"}  # OpenMPI never frees much of its memory.


def table(name):
    with open(DATA / name, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def problem_of(row):
    avoid = "" if row["avoid"] == "-" else f" --avoid {row['avoid']}"
    return f"--base {row['base']} --girth {row['girth']}{avoid}"


def published(name):
    return DATA / "codes" / f"{name}.qc"


def enter_own_network():
    """mpirun listens on every address, so its tests run where there is only loopback."""
    if os.environ.get("OWN_NETWORK"):
        return True
    unshare = ["unshare", "-n" if os.geteuid() == 0 else "-rn", "sh", "-c"]
    if subprocess.run([*unshare, "ip link set lo up"], check=False).returncode != 0:
        return False
    os.environ["OWN_NETWORK"] = "1"
    os.execvp("unshare", [*unshare, 'ip link set lo up && exec "$@"', "sh", *sys.orig_argv])


def stubs():
    """Compiles the .proto files, and returns all their names in one namespace."""
    with tempfile.TemporaryDirectory() as out:
        protos = sorted((ROOT / "proto").glob("qclift/v1/*.proto"))
        subprocess.run(["protoc", f"-I{ROOT / 'proto'}", f"--python_out={out}", f"--grpc_out={out}",
                        f"--plugin=protoc-gen-grpc={shutil.which('grpc_python_plugin')}", *protos],
                       check=True)
        sys.path.insert(0, out)
        names = {}
        for name in (p.stem + end for p in protos for end in ("_pb2", "_pb2_grpc")):
            names.update(vars(importlib.import_module(f"qclift.v1.{name}")))
        return types.SimpleNamespace(**names)


def words(line, more):
    return [str(BUILD / "qclift"), *line.split(), *map(str, more)]


class CliTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="qclift-test-")
        self.addCleanup(scratch.cleanup)
        self.dir = pathlib.Path(scratch.name)
        self.env = {k: v for k, v in os.environ.items() if not k.startswith("QCLIFT_")}
        self.env["XDG_DATA_HOME"] = str(self.dir / "data")

    def run_qclift(self, line, *more, status=0):
        """`line` is split at blanks, and `more` is passed as it is."""
        done = subprocess.run(words(line, more), cwd=self.dir, env=self.env, text=True,
                              capture_output=True, timeout=120, check=False)
        self.assertIn(done.returncode, status if isinstance(status, tuple) else (status,),
                      f"{line}\n{done.stdout}{done.stderr}")
        return done

    def json_of(self, line, *more, status=0):
        return json.loads(self.run_qclift(line, *more, "--json", status=status).stdout)

    def assert_refused(self, cause, line, *more, status=2):
        done = self.run_qclift(line, *more, status=status)
        self.assertIn(cause, done.stderr)
        self.assertEqual(done.stdout, "")

    def spawn(self, command, **options):
        """Starts a process that is killed when the test ends."""
        options.setdefault("stdout", subprocess.PIPE)
        options.setdefault("stderr", subprocess.DEVNULL)
        process = subprocess.Popen(command, cwd=self.dir, env=self.env, text=True, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def start(self, line, *more, **options):
        return self.spawn(words(line, more), **options)

    def serve(self, line="", address="127.0.0.1:0", **options):
        """Returns a coordinator's process and address."""
        process = self.start(f"serve --listen {address} {line}", **options)
        announced = process.stdout.readline()
        self.assertIn("listening on", announced)
        return process, announced.split()[-1]

    def wait_for(self, condition):
        """The limit only keeps a broken build from hanging."""
        deadline = time.monotonic() + 120
        while not (value := condition()):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.05)
        return value
