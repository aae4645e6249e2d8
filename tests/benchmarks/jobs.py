"""Times each kind of long work on two local threads, and on two worker processes."""
import contextlib
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator

from measure import BUILD, heading, qclift, row

CODES = BUILD.parent / "tests" / "data" / "codes"
TANNER = CODES / "tanner_3x5_31.qc"
PROBLEM = "--base 3x6 --girth 8 --avoid 8,3"
JOBS = {
    "audit": f"audit {PROBLEM} --lift 32",
    "certify": f"certify {PROBLEM} -o /dev/null",
    "count": f"simulate {TANNER} --ebn0 3 --frames 1e7",
    "floor": f"simulate {TANNER} --ebn0 5 --floor 8,2 --floor-frames 2e6",
    "census": f"analyze {TANNER} --census 18,5",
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


def timed(line: str) -> tuple[float, float]:
    """The seconds that it takes, and those of the processor."""
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    before, start = used(), time.monotonic()
    subprocess.run([BUILD / "qclift", *line.split()], check=True, capture_output=True)
    return time.monotonic() - start, used() - before


def main() -> None:
    heading("Job", "Two threads (s)", "Two workers (s)", "Their speed (%)", "The client (%)")
    with tempfile.TemporaryDirectory() as store:
        qclift(f"search {PROBLEM} --store {store}")
        for name in sys.argv[1:] or JOBS:
            line = JOBS[name]
            here, work = timed(f"{line} --threads 2" + f" --store {store}" * (PROBLEM in line))
            with cluster(store) as server:
                there, client = timed(f"{line} --server {server}")
            row(name, here, there, round(100 * here / there), 100 * client / work)


if __name__ == "__main__":
    main()
