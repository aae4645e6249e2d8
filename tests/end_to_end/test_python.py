"""The Python module, as the build tree has it."""
import pickle
import signal
import subprocess
import sys
import unittest
import unittest.mock

import numpy as np
import scipy.sparse

from harness import BUILD, DATA, CliTest, published

sys.path.insert(0, str(BUILD / "python"))
import qclift  # noqa: E402

TANNER = np.array([[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]])
# It starts the call, and says so from another thread, which needs the interpreter's lock.
INTERRUPTED = """
import threading, numpy, qclift
code = qclift.Code(numpy.random.default_rng(1).integers(0, 200, (4, 8)), 200)
threading.Timer(0.3, lambda: print("running", flush=True)).start()
try:
    {}
except KeyboardInterrupt:
    print("interrupted")
"""


class Python(CliTest):
    def setUp(self):
        super().setUp()
        self.env["PYTHONPATH"] = str(BUILD / "python")
        self.enterContext(unittest.mock.patch.dict("os.environ", self.env, clear=True))
        self.code = qclift.Code(TANNER, 31)

    def test_tanners_code_has_its_published_figures(self):
        code = qclift.read(published("tanner_3x5_31"))
        self.assertEqual((code.length, code.dimension(), code.girth()), (155, 64, 8))
        self.assertEqual(code.cycles(10), {4: 0, 6: 0, 8: 465, 10: 3720})
        self.assertEqual(code.census(8, 2), {(8, 2): 465})
        distance = code.distance()
        self.assertEqual(distance[:3], (20, 20, 1023))
        self.assertFalse((code.H[:, distance.codeword].sum(axis=1) % 2).any())
        regular = qclift.Code(np.zeros((3, 6)), 2)
        self.assertAlmostEqual(regular.threshold().sigma, 0.881, delta=0.002)

    def test_a_code_comes_back_from_every_form(self):
        blocks = [[np.roll(np.eye(31), shift, axis=1) for shift in row] for row in TANNER]
        np.testing.assert_array_equal(self.code.H.toarray(), np.block(blocks))
        self.code.write(self.dir / "code", "mat")
        for again in (qclift.Code(self.code.H), qclift.Code(np.block(blocks) > 0),
                      qclift.Code(scipy.sparse.coo_matrix(np.block(blocks)), 31),
                      pickle.loads(pickle.dumps(self.code)), qclift.read(self.dir / "code")):
            self.assertEqual(again, self.code)
            np.testing.assert_array_equal(again.shifts, TANNER)
        heavy = qclift.Code([[[0, 1], -1, 3], [2, 0, [1, 4]]], 7, punctured=[0])
        self.assertEqual((heavy.H.nnz, heavy.punctured), (49, [0]))
        with self.assertWarnsRegex(qclift.Remark, "punctur"):
            heavy.write(self.dir / "heavy.alist")
        cut = qclift.read(published("tanner_3x5_31"), punctured=[4], keep_rows=2)
        self.assertEqual(cut.rate(), cut.dimension() / 124)
        self.assertEqual(cut.base_shape, (2, 5))

    def test_an_h_with_a_lift_is_no_table_of_shifts(self):
        dense = self.code.H.toarray()
        for h in (dense, dense > 0, dense.astype(float), dense.tolist(), self.code.H.todense()):
            self.assertEqual(qclift.Code(h, 31), self.code)
        self.assertEqual(qclift.Code(dense, 1).H.nnz, 465)
        small = qclift.Code([[0, 1]], 3)
        self.assertEqual((small.length, qclift.Code(small.H.toarray(), 3)), (6, small))
        with self.assertRaisesRegex(qclift.InputError, "circulants of size 30; leave out lift="):
            qclift.Code(dense, 30)

    def test_columns_are_indices_or_a_mask(self):
        mask = [False, False, False, True, True]
        punctured = qclift.Code(TANNER, 31, punctured=[3, 4])
        for again in (qclift.Code(TANNER, 31, punctured=mask),
                      qclift.Code(self.code.H, 31, punctured=[3, 4]),
                      qclift.Code(self.code.H, punctured=np.array(mask)),
                      qclift.read(published("tanner_3x5_31"), punctured=mask)):
            self.assertEqual(again, punctured)
        bits = qclift.Code(self.code.H, punctured=np.repeat(mask, 31))
        self.assertEqual((bits.lift, bits.punctured), (1, list(range(93, 155))))
        found = qclift.search(self.code, 8, lift=31, free=mask, puncture=np.array(mask))
        np.testing.assert_array_equal(found.matrix[:, :3], TANNER[:, :3])
        self.assertEqual(found.code.punctured, [3, 4])
        for cause, call in (
                ("lift=31", lambda: qclift.Code(self.code.H, punctured=[0])),
                ("mask of 4", lambda: qclift.improve(self.code, free=mask[1:])),
                ("twice", lambda: qclift.simulate(self.code, 2, puncture=[0, 0, 0, 1, 1])),
                ("no column -1", lambda: qclift.Code(TANNER, 31, punctured=[-1])),
                ("indices", lambda: qclift.run("analyze", self.code, puncture=[0.5]))):
            with self.subTest(cause), self.assertRaisesRegex(qclift.InputError, cause):
                call()

    def test_words_are_systematic_and_pass_the_checks(self):
        messages = np.random.default_rng(1).integers(0, 2, (70, 64))
        words = self.code.encode(messages)
        self.assertFalse((self.code.H @ words.T % 2).any())
        np.testing.assert_array_equal(words[:, self.code.information_positions()], messages)
        np.testing.assert_array_equal(messages @ self.code.generator() % 2, words)
        np.testing.assert_array_equal(self.code.encode(messages[69]), words[69])

    def test_searches_here_and_on_a_server(self):
        _, address = self.serve("--threads 1 --store served")
        for place in ({"store": self.dir / "own"}, {"server": address}):
            result = qclift.search(base=(3, 5), girth=8, avoid=[(8, 3)], time=60, **place)
            self.assertEqual((result.status, result.lift), ("proven_minimum", 24))
            self.assertEqual(qclift.Code(result.matrix, 24), result.code)
            self.assertEqual(result.code.census(8, 3), {})
            self.assertEqual(len(qclift.run("query", **place)["results"]), 1)
        refuted = qclift.search((3, 4), 8, lift=range(5, 9))
        self.assertEqual((refuted.status, refuted.matrix, refuted.lower_bound),
                         ("impossible", None, 9))

    def test_a_base_keeps_what_is_fixed(self):
        free = qclift.FREE
        found = qclift.search([[3, 2, 7], [free] * 3, [free, -1, free]], 8, lift=20).matrix
        self.assertEqual((found[0].tolist(), found[2, 1]), ([3, 2, 7], -1))
        found = qclift.search(self.code, 8, lift=31, free=[0, 1], avoid=(5, 3)).matrix
        np.testing.assert_array_equal(found[:, 2:], TANNER[:, 2:])

    def test_other_families(self):
        heavy = qclift.search([[2, 2], [1, 1]], edges=True, lift=13)
        self.assertEqual(qclift.Code(heavy.matrix, 13), heavy.code)
        self.assertEqual((heavy.code.H.nnz, heavy.code.girth() >= 6), (6 * 13, True))
        taps = qclift.search(doubly_orthogonal=3)
        self.assertEqual((taps.status, taps.lift, taps.code), ("proven_minimum", None, None))
        self.assertEqual(max(taps.json["taps"]), taps.json["memory"])

    def test_simulations_and_improvements_are_those_of_the_program(self):
        curve = qclift.simulate(self.code, np.array([1.0, 2.0]), errors=20, decoder="min-sum")
        self.code.write(self.dir / "code.qc")
        points = self.json_of("simulate code.qc --ebn0 1,2 --errors 20 --decoder min-sum")["points"]
        self.assertEqual(curve.fer.tolist(), [point["fer"] for point in points])
        poor = qclift.Code(np.zeros((3, 5), int) + np.arange(5) * [[0], [0], [1]], 31)
        outcome = qclift.improve(poor, time=1, free=range(1, 5), ebn0=[3], threads=1)
        self.assertEqual(outcome.code.shifts.tolist(), outcome.after["matrix"])
        self.assertEqual(outcome.code != poor, outcome.improved)
        np.testing.assert_array_equal(outcome.code.shifts[:, 0], 0)

    def test_failures_name_their_cause(self):
        file = self.dir / "file"
        file.write_text("")
        for kind, cause, call in (
                (FileNotFoundError, "absent", lambda: qclift.read("absent.qc")),
                (ValueError, "rows", lambda: qclift.read(DATA / "dialects" / "row-lists.txt")),
                (ValueError, "zeros and ones", lambda: qclift.Code(TANNER)),
                (ValueError, "fraction", lambda: qclift.Code([[0.5, 1]], 7)),
                (ValueError, "64 zeros and ones", lambda: self.code.encode([1, 0])),
                (qclift.LimitError, "limit", lambda: qclift.Code(TANNER, 1 << 30)),
                (qclift.InputError, "odd", lambda: qclift.search((3, 5), girth=7)),
                (qclift.InputError, "--girth", lambda: qclift.search((3, 5), grith=8)),
                (qclift.ServiceError, "file", lambda: qclift.search((3, 4), store=file))):
            with self.subTest(cause), self.assertRaisesRegex(kind, cause):
                call()

    def test_long_calls_let_threads_run_and_heed_ctrl_c(self):
        for call in ("code.distance(threads=1)", "qclift.search((4, 12), 10, threads=1)"):
            child = self.spawn([sys.executable, "-B", "-c", INTERRUPTED.format(call)],
                               stderr=subprocess.STDOUT)
            self.assertEqual(child.stdout.readline(), "running\n")
            child.send_signal(signal.SIGINT)
            self.assertEqual(child.communicate(timeout=60)[0], "interrupted\n")


if __name__ == "__main__":
    unittest.main()
