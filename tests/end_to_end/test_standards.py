"""Tables with the pattern of a standard, and random shifts, get that standard's rules."""
import json
import random
import sys
import unittest
import warnings

import numpy as np

from harness import BUILD, CliTest, published

sys.path.insert(0, str(BUILD / "python"))
import qclift  # noqa: E402

# The columns of each row.
NR_CORE = [[0, 1, 2, 3, 6, 9, 10, 11], [0, 3, 4, 5, 6, 7, 8, 9, 11, 12],
           [0, 1, 3, 4, 8, 10, 12, 13], [1, 2, 4, 5, 6, 7, 8, 9, 10, 13]]
NR = [*NR_CORE, [0, 1, 11, 14], [0, 1, 5, 7, 11, 15]]
WIMAX_2_3_A = [[0, 1, 4, 5, 7, 8, 10, 11, 16, 17], [2, 4, 7, 8, 11, 12, 14, 15, 17, 18],
               [2, 3, 5, 7, 9, 11, 13, 14, 18, 19], [2, 3, 5, 6, 8, 10, 14, 15, 19, 20],
               [0, 2, 5, 6, 9, 11, 13, 16, 20, 21], [2, 4, 5, 8, 10, 12, 14, 15, 21, 22],
               [0, 1, 3, 5, 8, 11, 13, 14, 22, 23], [1, 2, 6, 8, 9, 11, 12, 14, 16, 23]]
WIMAX_1_2 = [np.flatnonzero(row >= 0)
             for row in np.loadtxt(published("wimax_12x24_24"), skiprows=1)]
AR4JA = np.array([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]])
AR4JA_PAIR = np.array([[0, 0], [3, 1], [1, 3]])


def shifts_on(pattern, lift):
    draw = random.Random(1)
    shifts = np.full((len(pattern), max(map(max, pattern)) + 1), -1)
    for row, columns in zip(shifts, pattern):
        row[columns] = [draw.randrange(lift) for _ in columns]
    return shifts


def each(shifts, rule):
    return np.where(shifts < 0, -1, rule(shifts)).tolist()


class Standards(CliTest):
    def write(self, shifts):
        np.savetxt(self.dir / "table.txt", shifts, "%d")

    def read(self, line):
        done = self.run_qclift(f"convert {line} - --format json")
        return json.loads(done.stdout), done.stderr

    def test_5g_is_punctured_in_every_form(self):
        for pattern in (NR, NR_CORE):
            self.write(shifts := shifts_on(pattern, 52))
            code, said = self.read("table.txt --lift 26")
            self.assertEqual((code["punctured"], code["matrix"]),
                             ([0, 1], each(shifts, lambda s: s % 26)))
            self.assertRegex(said, "5G NR's base graph 2.*punctured")
            self.assertNotIn("802.16e", said)
            self.run_qclift("convert table.txt h.alist --lift 26")
            self.assertEqual(self.read("h.alist")[0], code)
        self.assertEqual(self.read("table.txt --lift 52 --puncture 3")[0]["punctured"], [2])
        self.write(shifts[:, [2, 1, 0, *range(3, 14)]])
        self.assertNotIn("punctured", self.read("table.txt --lift 52")[0])

    def test_5g_shifts_are_not_taken_for_another_size(self):
        self.write(shifts := shifts_on(NR, 52))
        for lift, cause in ((48, "no size in 5G NR's set"), (17, "no lifting size")):
            self.assert_refused(cause, f"analyze table.txt --lift {lift}")
            code = self.read(f"table.txt --lift {lift} --scale-from {lift}")[0]
            self.assertEqual(code["matrix"], each(shifts, lambda s: s % lift))
        for lift in (53, 104, 384):
            self.assertEqual(self.read(f"table.txt --lift {lift}")[0]["matrix"], shifts.tolist())
        # With these, of set 6 in 3GPP TS 38.212, it is the standard's own table.
        shifts[3, NR[3][:9]] = np.array([36, 48, 18, 111, 203, 3, 191, 160, 0]) % 52
        self.write(shifts)
        for lift in (2, 48, 56, 104):
            self.assert_refused("5G NR at N = 52", f"analyze table.txt --lift {lift}")
        for lift in (13, 26, 52):
            self.assertEqual(self.read(f"table.txt --lift {lift}")[0]["lift"], lift)

    def test_no_puncturing_survives_a_file(self):
        self.write(shifts_on(NR, 13))
        for name in ("all.qc", "all.json"):
            self.run_qclift(f"convert table.txt {name} --lift 13 --puncture none")
            done = self.run_qclift(f"analyze {name} --json")
            self.assertEqual((json.loads(done.stdout)["sent"], done.stderr), (16 * 13, ""))
        self.assertIn("--puncture none", self.run_qclift("convert all.qc all.alist").stderr)

    def test_a_5g_list_is_a_base(self):
        sets = [shifts_on(NR, 200) + 8 * index for index in range(8)]
        (self.dir / "nr.csv").write_text("Row index;Column index;Set index\n" + "".join(
            f"{i};{j};" + ";".join(str(shifts[i, j]) for shifts in sets) + "\n"
            for i, columns in enumerate(NR) for j in columns))
        line = "search --base nr.csv --free 1..10 --lift 26 --threads 1"
        found = self.json_of(line)
        self.assertEqual((found["punctured"], found["matrix"][5][15]),
                         ([0, 1], sets[6][5, 15] % 26))
        (self.dir / "all.json").write_text(self.run_qclift(f"{line} --puncture none --json").stdout)
        self.assertEqual(self.json_of("analyze all.json")["sent"], 16 * 26)

    def test_ar4ja_is_punctured_at_each_rate_and_in_any_order(self):
        draw = np.random.default_rng(1)
        for pairs in range(4):
            counts = np.hstack([*[AR4JA_PAIR] * pairs, AR4JA])
            h = np.block([[sum((np.roll(np.eye(8, dtype=int), s, 1) for s in range(count)),
                               np.zeros((8, 8), int)) for count in row] for row in counts])
            h = draw.permutation(draw.permutation(h), axis=1)
            self.write(h)
            code, said = self.read("table.txt")
            self.assertEqual(code["punctured"], np.flatnonzero(h.sum(0) == 6).tolist())
            self.assertIn(f"AR4JA of rate {pairs + 1}/{pairs + 2}", said)
        self.write(AR4JA)
        line = "search --base table.txt --edges --lift 20 --threads 1"
        self.assertEqual(self.json_of(line)["punctured"], [4])
        self.write(AR4JA[:, [0, 0, 2, 3, 4]])
        self.assertNotIn("punctured", self.json_of(line))

    def test_wimax_is_scaled_once(self):
        self.write(shifts := shifts_on(WIMAX_1_2, 96))
        code, said = self.read("table.txt --lift 24")
        self.assertEqual(code["matrix"], each(shifts, lambda s: s // 4))
        self.assertIn("802.16e's rate 1/2", said)
        found = self.json_of("search --base table.txt --lift 48 --free 1..12 --threads 1")
        self.assertEqual([row[12:] for row in found["matrix"]],
                         each(shifts[:, 12:], lambda s: s // 2))
        self.assert_refused("floor(s N / 96)", "search --base table.txt --free 1..12")
        self.assertEqual(self.read("table.txt --lift 24 --scale-from 24")[0]["matrix"],
                         each(shifts, lambda s: s % 24))
        for name, options in (("own.qc", ""), ("own.m", ""), ("own.txt", "--lift 24")):
            self.run_qclift(f"convert table.txt {name} --lift 24")
            self.assertEqual(self.read(f"{name} {options}")[0], code)

    def test_rate_2_3_a_is_taken_mod_n(self):
        self.write(shifts := shifts_on(WIMAX_2_3_A, 46))
        for options in ("", "--scale-from 96"):
            code, said = self.read(f"table.txt --lift 24 {options}")
            self.assertEqual(code["matrix"], each(shifts, lambda s: s % 24))
            self.assertIn("2/3A", said)

    def test_a_table_that_cannot_be_told_is_refused(self):
        other = shifts_on([[1, *WIMAX_1_2[0][2:]], *WIMAX_1_2[1:]], 81)
        for shifts in (other, shifts_on(WIMAX_1_2, 48)):
            self.write(shifts)
            done = self.run_qclift("analyze table.txt --lift 27", status=2)
            self.assertRegex(done.stderr, "floor.*mod N")
            code, said = self.read("table.txt --lift 81")
            self.assertEqual((code["matrix"], said), (shifts.tolist(), ""))

    def test_python_has_the_same_rules(self):
        self.write(shifts := shifts_on(NR, 13))
        with self.assertWarnsRegex(qclift.Remark, r"5G.*punctured=\[\]"):
            code = qclift.Code(shifts, 13)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", qclift.Remark)
        self.assertEqual(code.punctured, [0, 1])
        self.assertEqual({qclift.Code(code.H), qclift.read(self.dir / "table.txt", lift=13)},
                         {code})
        sent = qclift.read(self.dir / "table.txt", lift=13, punctured=[])
        self.assertEqual((sent.punctured, sent), ([], qclift.Code(shifts, 13, punctured=[])))
        self.assertEqual(qclift.run("analyze", sent)["sent"], sent.length)
        self.assertEqual(qclift.run("analyze", code, puncture=False)["sent"], sent.length)
        shifts = shifts_on(WIMAX_1_2, 96)
        self.assertEqual(qclift.Code(shifts, 24).shifts.tolist(), each(shifts, lambda s: s // 4))


if __name__ == "__main__":
    unittest.main()
