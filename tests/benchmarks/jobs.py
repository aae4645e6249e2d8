"""Times each kind of long work on two local threads, and on two worker processes."""
import contextlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from measure import BUILD, ROOT, heading, qclift, row

TANNER = ROOT / "tests" / "data" / "codes" / "tanner_3x5_31.qc"
PROBLEM = "--base 3x6 --girth 8 --avoid 8,3"
JOBS = {
    "audit": f"audit {PROBLEM} --lift 33..34",
    "certify": f"certify {PROBLEM} -o /dev/null",
    "count": f"simulate {TANNER} --ebn0 3 --frames 2e7",
    "floor": f"simulate {TANNER} --ebn0 5 --floor 8,2 --floor-frames 1e6",
    "census": f"analyze {TANNER} --census 16,5",
}


@contextlib.contextmanager
def running(*command: object) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen(list(map(str, command)), text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def cluster(store: str) -> Iterator[str]:
    """Its workers have a host name of their own, so that they may audit what was proved here."""
    with running(BUILD / "qclift", "serve", "--listen", "127.0.0.1:0", "--store", store) as head:
        assert head.stdout is not None
        server = head.stdout.readline().split()[-1]
        worker = ["unshare", "-ru", "sh", "-c", 'hostname node && exec "$@"', "sh",
                  BUILD / "qclift", "worker", "--threads", 1, "--server", server]
        with running(*worker), running(*worker):
            time.sleep(1)
            yield server


def main() -> None:
    heading("Job", "Two threads (s)", "Two workers (s)", "Their speed (%)", "The client (%)")
    with tempfile.TemporaryDirectory() as store:
        qclift(f"search {PROBLEM} --store {store}")
        for name in sys.argv[1:] or JOBS:
            line = JOBS[name]
            here = qclift(f"{line} --threads 2" + f" --store {store}" * (PROBLEM in line))
            with cluster(store) as server:
                there = qclift(f"{line} --server {server}")
            row(name, here.seconds, there.seconds, round(100 * here.seconds / there.seconds),
                100 * there.processor_seconds / here.processor_seconds)


if __name__ == "__main__":
    main()
