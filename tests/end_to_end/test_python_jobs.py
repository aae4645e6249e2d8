"""Python's long calls, its job handles and its decoder, which all run in its own process."""
import re
import signal
import subprocess
import sys
import unittest
import unittest.mock

import numpy as np

from harness import BUILD, CliTest, published

sys.path.insert(0, str(BUILD / "python"))
import qclift  # noqa: E402
import qclift.options  # noqa: E402

ENDLESS = {"base": (4, 12), "girth": 10}
# A child of C++ would escape the audit hook, but not SIGCHLD or waitpid.
ALONE = """
import os, signal, sys, qclift
def refuse(event, arguments):
    assert not event.startswith(("subprocess", "os.exec", "os.fork", "os.posix_spawn", "os.system"))
def caught():
    return [line for line in open("/proc/self/status") if line.startswith(("SigCgt", "SigIgn"))]
signal.signal(signal.SIGCHLD, lambda *_: print("a child has ended"))
code = qclift.Code([[0, 0, 0, 0], [0, 1, 2, 3], [0, 3, 6, 9]], 13)
code.girth()
before = caught()
sys.addaudithook(refuse)
assert "qclift._jobs" not in sys.modules
assert qclift.search((3, 4), 8, threads=1).lift == 9
assert qclift.simulate(code, 1, frames=100, threads=1).frames[0] == 100
assert qclift.improve(code, time=0.2, ebn0=3, threads=1).code.lift == 13
assert caught() == before
try:
    os.waitpid(-1, os.WNOHANG)
except ChildProcessError:
    print("alone")
"""


class PythonTest(CliTest):
    def setUp(self):
        super().setUp()
        self.env["PYTHONPATH"] = str(BUILD / "python")
        self.enterContext(unittest.mock.patch.dict("os.environ", self.env, clear=True))
        self.code = qclift.read(published("tanner_3x5_31"))

    def python(self, script):
        return self.spawn([sys.executable, "-B", "-c", script], stderr=subprocess.STDOUT)

    def assert_prints(self, expected, child):
        self.assertEqual((child.communicate(timeout=60)[0], child.returncode), (expected, 0))

    def states(self, **place):
        return [job["state"] for job in qclift.run("jobs", **place)["jobs"]]


class Calls(PythonTest):
    def test_no_child_is_started_no_signal_is_caught_and_nothing_is_printed(self):
        self.assert_prints("alone\n", self.python(ALONE))

    def test_the_typed_keywords_are_the_options_of_the_commands(self):
        for command, keywords, others in (
                ("search", qclift.options.SearchOptions, {"base", "girth"}),
                ("simulate", qclift.options.SimulationOptions, {"ebn0", "csv"}),
                ("improve", qclift.options.ImprovementOptions, {"output", "format", "erasure"})):
            names = re.findall(r"^  (-\S+)", self.run_qclift(f"{command} --help").stdout, re.M)
            options = set(re.findall(r"\b__(\w+)", " ".join(names).replace("-", "_")))
            self.assertEqual(options - {"help", "json", "detach"} - others,
                             set(keywords.__annotations__))

    def test_files_and_further_reports_are_those_of_the_commands(self):
        found = qclift.search((3, 5), 8, lift=24, largest_a=3, output=self.dir / "found.qc")
        self.assertEqual(qclift.read(self.dir / "found.qc"), found.code)
        printed = self.json_of("search --base 3x5 --girth 8 --lift 24 --largest-a 3")
        self.assertEqual(found.json["largest"], printed["largest"])
        moved = qclift.search((3, 5), 8, start=self.code, threads=1)
        self.assertEqual(moved.json["comparison"]["before"]["girth"], 8)
        qclift.simulate(self.code, 1, errors=5, plot=self.dir / "curve.svg")
        self.assertIn("<svg", (self.dir / "curve.svg").read_text())
        for cause, call in (("one base", lambda: qclift.search("3x4..5")),
                            ("submit", lambda: qclift.search((3, 4), detach=True)),
                            ("without -o", lambda: qclift.search((3, 4), format="qc")),
                            ("null", lambda: qclift.search((3, 4), store="a\0b"))):
            with self.subTest(cause), self.assertRaisesRegex(qclift.InputError, cause):
                call()

    def test_a_remark_is_a_warning_at_the_callers_line_and_is_logged(self):
        with self.assertWarnsRegex(qclift.Remark, "changes nothing") as caught:
            with self.assertLogs("qclift") as log:
                qclift.simulate(self.code, erasure=0.4, frames=10, decoder="min-sum")
        self.assertEqual(caught.filename, __file__)
        self.assertIn("changes nothing", log.output[0])

    def test_a_callback_sees_the_progress_and_may_end_the_work(self):
        seen = []
        qclift.search((3, 5), 8, progress=seen.append)
        self.assertEqual((seen[-1].state, str(seen[-1])), ("done", "done"))

        def stop_once_running(progress):
            if progress.job:
                raise LookupError(progress.state)

        with self.assertRaisesRegex(LookupError, "running"):
            qclift.search(**ENDLESS, threads=1, progress=stop_once_running)
        self.assertEqual(self.states(), ["done", "cancelled"])

    def test_ctrl_c_ends_the_work_and_frees_the_store(self):
        for call in ("search((4, 12), 10", "simulate(code, 30", "improve(code, ebn0=3"):
            child = self.python(f"""
import qclift
code = qclift.read({str(published("tanner_3x5_31"))!r})
try:
    qclift.{call}, threads=1, store="s", progress=lambda now: now.job and print(flush=True))
except KeyboardInterrupt:
    print(qclift.run("jobs", store="s")["jobs"][0]["state"])
""")
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            self.assertEqual(child.communicate(timeout=60)[0].strip(), "cancelled")

    def test_python_exits_in_good_order_while_daemon_threads_work(self):
        self.assert_prints("", self.python("""
import sys, threading, time, numpy, qclift
class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)
sys.modules["last"] = SlowToGo()
code = qclift.Code(numpy.random.default_rng(1).integers(0, 200, (4, 8)), 200)
running = threading.Event()
for work in (lambda: code.distance(threads=1),
             lambda: qclift.search((4, 12), 10, threads=1, progress=lambda _: running.set())):
    threading.Thread(target=work, daemon=True).start()
running.wait()
"""))


class Handles(PythonTest):
    def test_a_forked_process_searches_unless_a_job_was_running(self):
        self.assert_prints("[13, 18]\nspawn\n", self.python(f"""
import multiprocessing, qclift
def least(columns):
    return qclift.search((3, columns), 8, threads=1).lift
def in_children():
    with multiprocessing.get_context("fork").Pool(2) as pool:
        return pool.map(least, [5, 6])
least(4)
print(in_children())
job = qclift.submit("search", **{ENDLESS}, threads=1)
try:
    in_children()
except qclift.Error as error:
    print(str(error).split("'")[1])
"""))

    def test_a_job_gives_progress_and_what_it_had_when_it_was_cancelled(self):
        _, address = self.serve("--threads 1 --store served")
        for place in ({"store": self.dir / "own", "threads": 1}, {"server": address}):
            job = qclift.submit("search", **ENDLESS, **place)
            self.addCleanup(job.cancel)
            self.assertEqual((job.progress().state, job.progress().job), ("running", 1))
            with self.assertRaises(TimeoutError):
                job.result(0.01)
            beside = qclift.submit("search", (3, 4), 8, **place)
            self.assertEqual((beside.result().lift, job.done()), (9, False))
            job.cancel()
            self.assertEqual((job.result().json["state"], job.progress().state), ("cancelled",) * 2)
            self.assertGreater(job.result().lower_bound, 100)

    def test_every_kind_of_job_has_its_result(self):
        _, address = self.serve("--threads 1 --store served")
        curve = qclift.submit("simulate", self.code, [1, 2], errors=20, server=address).result()
        np.testing.assert_array_equal(curve.fer, qclift.simulate(self.code, [1, 2], errors=20).fer)
        better = qclift.submit("improve", self.code, ebn0=3, threads=1)
        better.cancel()
        self.assertRaises(qclift.Cancelled, better.result)
        qclift.search((3, 5), 8, server=address)
        audit = qclift.submit("audit", base="3x5", girth=8, server=address)
        self.assertEqual(audit.result(), qclift.run("watch", "4", server=address))
        self.assertEqual((audit.progress().state, audit.progress().job), ("done", 4))
        proof = self.dir / "proof"
        qclift.submit("certify", base="3x5", girth=8, output=proof, server=address).result()
        subprocess.run([BUILD / "qclift-check", proof], check=True, capture_output=True)
        with self.assertRaisesRegex(qclift.InputError, "odd"):
            qclift.submit("search", (3, 5), 7, server=address)

    def test_only_a_job_on_a_coordinator_outlives_python(self):
        _, address = self.serve("--threads 0 --store served")
        for place, state in (({"store": str(self.dir / "own")}, "cancelled"),
                             ({"server": address}, "running")):
            self.assert_prints("", self.python(
                f"import qclift; qclift.submit('search', **{ENDLESS}, **{place})"))
            self.assertEqual(self.states(**place), [state])


def min_sum(h, llrs, scale, iterations):
    """The flooding decoder of a textbook."""
    answers = np.zeros(h.shape)
    for _ in range(iterations):
        heard = llrs + answers.sum(axis=0) - answers
        for check, row in enumerate(h):
            bits = np.flatnonzero(row)
            for bit in bits:
                others = heard[check, bits[bits != bit]]
                answers[check, bit] = scale * np.prod(np.sign(others)) * np.abs(others).min()
        word = llrs + answers.sum(axis=0) < 0
        if not (h @ word % 2).any():
            break
    return word


class Decoding(PythonTest):
    def receive(self, count, sigma):
        random = np.random.default_rng(1)
        words = self.code.encode(random.integers(0, 2, (count, 64)))
        return words, 2 * (1 - 2.0 * words + sigma * random.normal(size=words.shape)) / sigma**2

    def test_every_decoder_mends_noisy_words(self):
        words, llrs = self.receive(40, 0.6)
        self.assertTrue(((llrs < 0) != words).any(axis=1).all())
        for options in ({}, {"schedule": "layered"}, {"decoder": "min-sum"}, {"decoder": "offset"},
                        {"decoder": "normalised", "schedule": "layered"},
                        {"decoder": "quantised", "clip": 12}, {"decoder": "lp"},
                        {"decoder": "halp"}):
            with self.subTest(options):
                np.testing.assert_array_equal(self.code.decode(llrs, **options), words)
                certain = np.where(np.arange(155) % 8 == 0, 0, np.where(words[0], -np.inf, np.inf))
                np.testing.assert_array_equal(self.code.decode(certain, **options), words[0])

    def test_failures_too_are_those_of_the_textbook(self):
        words, llrs = self.receive(12, 0.95)
        expected = [min_sum(self.code.H.toarray(), word, 0.75, 4) for word in llrs]
        self.assertTrue((expected != words).any())
        np.testing.assert_array_equal(self.code.decode(llrs, decoder="normalised", iterations=4),
                                      expected)

    def test_it_fails_as_often_as_in_a_simulation_whatever_the_order_and_the_threads(self):
        words, llrs = self.receive(4000, (2 * self.code.rate() * 10**0.2) ** -0.5)
        decoded = self.code.decode(llrs, threads=2)
        np.testing.assert_array_equal(self.code.decode(llrs[::-1], threads=1)[::-1], decoded)
        simulated = qclift.simulate(self.code, 2, frames=4000, count="all").fer[0]
        self.assertAlmostEqual((decoded != words).any(axis=1).mean(), simulated, delta=0.02)

    def test_punctured_bits_may_be_left_out(self):
        words, llrs = self.receive(5, 0.45)
        code = qclift.Code(self.code.shifts, 31, punctured=[1])
        np.testing.assert_array_equal(code.decode(np.delete(llrs, range(31, 62), axis=1)), words)
        self.assertEqual(code.decode(llrs[:0]).shape, (0, 155))
        for cause, given, options in (("124 or 155", llrs[:, 1:], {}), ("uint8", words, {}),
                                      ("NaN", llrs * np.nan, {}),
                                      ("is for --decoder normalised", llrs, {"scale": 0.5})):
            with self.subTest(cause), self.assertRaisesRegex(qclift.InputError, cause):
                code.decode(given, **options)


if __name__ == "__main__":
    unittest.main()
