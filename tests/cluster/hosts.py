"""Hosts on one switch. Each has its own network namespace and host name, and all share files."""
import os
import pathlib
import subprocess
import tempfile
from typing import Any

from harness import CliTest, words

NODES = ["node1", "node2", "node3"]
ADDRESSES = {name: f"10.77.0.{number}" for number, name in enumerate(["head", "client", *NODES], 1)}


def run(line: str, *more: Any) -> None:
    subprocess.run([*line.split(), *more], check=True)


def on(host: str) -> list[str]:
    """The words that make the command after them run on a host."""
    return ["nsenter", f"--net=/run/{host}.net", f"--uts=/run/{host}.uts"]


def replace_file(path: str, text: str) -> None:
    with tempfile.NamedTemporaryFile("w") as file:
        pathlib.Path(file.name).write_text(text)
        run("mount --bind", file.name, path)


def make_hosts() -> None:
    """Changes mounts and links for good, so it runs only in namespaces that end with the tests."""
    if os.getpid() != 1 or subprocess.check_output(["ip", "link", "show", "up"]):
        raise SystemExit("Start these tests with deploy/test-cluster.")
    replace_file("/etc/resolv.conf", "")
    replace_file("/etc/hosts", "127.0.0.1 localhost\n" +
                 "".join(f"{address} {name}\n" for name, address in ADDRESSES.items()))
    for folder in ("/run", "/dev/shm"):
        run("mount -t tmpfs -o mode=755 tmpfs", folder)
    tempfile.tempdir = os.environ["TMPDIR"] = "/run"
    run("ip link add switch up type bridge")
    for host, address in ADDRESSES.items():
        run(f"touch /run/{host}.net /run/{host}.uts")
        run(f"unshare --net=/run/{host}.net --uts=/run/{host}.uts hostname {host}")
        run(f"ip link add {host} up master switch type veth peer name eth0 netns /run/{host}.net")
        for line in (f"address add {address}/24 dev eth0", "link set eth0 up", "link set lo up"):
            run(f"nsenter --net=/run/{host}.net ip {line}")
    run("nft", """table bridge faults {
        set cut { type ifname; }
        chain forward { type filter hook forward priority 0; iifname @cut drop; oifname @cut drop; }
    }""")


def cut(*hosts: str) -> None:
    """The switch drops the hosts' packets in silence, so neither side is told."""
    run("nft add element bridge faults cut {", ",".join(hosts), "}")


def heal(*hosts: str) -> None:
    run("nft delete element bridge faults cut {", ",".join(hosts), "}")


def without(keys: set[str], report: Any) -> Any:
    if isinstance(report, dict):
        return {key: without(keys, value) for key, value in report.items() if key not in keys}
    return [without(keys, item) for item in report] if isinstance(report, list) else report


def findings(report: Any) -> Any:
    """All of a report that must not depend on where and how fast its job ran."""
    return without({"job", "core_seconds", "elapsed_seconds", "replayed_share"}, report)


class HostsTest(CliTest):
    maxDiff = None

    def setUp(self) -> None:
        super().setUp()
        self.addCleanup(run, "nft flush set bridge faults cut")

    def output_on(self, host: str, *command: Any) -> str:
        done = subprocess.run([*on(host), *command], cwd=self.dir, env=self.env, text=True,
                              capture_output=True, timeout=120, check=False)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}{done.stderr}")
        return done.stdout

    def start_on(self, host: str, line: str, **options: Any) -> subprocess.Popen[str]:
        """Starts qclift."""
        return self.spawn([*on(host), *words(line, [])], **options)


make_hosts()
