"""Times lookups and cancels among wide problems, whose codes have millions of edges."""
import pathlib
import subprocess
import tempfile
import time
import urllib.request

from measure import BUILD, heading, qclift, row


def peak_megabytes(process: subprocess.Popen[str]) -> int:
    status = pathlib.Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) // 1024


def local(store: str) -> None:
    for name, line in [("A sweep of ten with `--time 5s`",
                        "search --base 3x190..199 --girth 8 --time 5s"),
                       ("`query` after it", "query")]:
        run = qclift(f"{line} --store {store}")
        row(name, run.seconds, round(run.megabytes), len(run.output) / 1e6)


def served(store: str) -> None:
    command = f"serve --listen 127.0.0.1:0 --http 127.0.0.1:0 --threads 1 --store {store}"
    with subprocess.Popen([BUILD / "qclift", *command.split()], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as coordinator:
        try:
            assert coordinator.stdout is not None
            server, site = (coordinator.stdout.readline().split()[-1] for _ in range(2))
            for bases in ("3x7..206", "4x5..256"):
                qclift(f"search --base {bases} --girth 8 --detach --server {server}")
            time.sleep(20)
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for page in ("", "results.json"):
                start = time.monotonic()
                size = len(opener.open(site + page).read())
                row(f"`/{page}` beside 452 wide jobs", time.monotonic() - start, "", size / 1e6)
            run = qclift(f"cancel 11..462 --server {server}")
            assert len(run.json["results"]) > 440  # A few of the smallest have ended.
            row("Cancelling them", run.seconds, round(run.megabytes), len(run.output) / 1e6)
            row("The coordinator, at its peak", "", peak_megabytes(coordinator), "")
        finally:
            coordinator.terminate()


def main() -> None:
    heading("Task", "Time (s)", "Memory (MB)", "Output (MB)")
    with tempfile.TemporaryDirectory() as store:
        local(store)
        served(store)


if __name__ == "__main__":
    main()
