"""`certify`, and the two checkers on true, damaged and false certificates."""
import gzip
import itertools
import math
import os
import random
import shutil
import subprocess
import unittest

import second_checker
from harness import BUILD, ROOT, CliTest, problem_of, published, table
from second_checker import Problem, Refused, Search

SOURCE = ROOT / "client" / "checker" / "qclift_check.cc"


def brute_force(problem, lift):
    """A good matrix, or None. It knows no symmetry but the zero row and column."""
    points = Search(problem, lift, []).points

    def extend(columns, start):
        if len(columns) == problem.columns:
            return columns
        for index in range(start, len(points)):
            longer = (*columns, points[index])
            if problem.is_good(longer, lift) and (found := extend(longer, index + 1)):
                return found
        return None
    return extend((points[0],), 1)


def head(problem, lift, columns):
    lines = ["qclift-certificate 1", f"base {problem.rows} {problem.columns}",
             f"girth {problem.girth}"]
    for word, sizes in (("avoid", problem.ranges), ("avoid-class", problem.classes),
                        ("avoid-absorbing", problem.absorbing)):
        lines += [f"{word} {a} {b}" for a, b in sizes]
    lines += [f"distance {problem.distance}"] * bool(problem.distance) + [f"minimum {lift}"]
    return lines + ["row " + " ".join(map(str, row)) for row in zip(*columns)] + ["parts 0"]


def prove(problem, fault=None):
    """A small prover with a planted fault. Returns the minimum that it claims, and its proof."""
    def walk(search, chosen, inherited):
        candidates = search.candidates(chosen, inherited)
        if fault == "takes only later entries" and len(chosen) > 1:
            last = search.points[chosen[-1]]
            candidates = [y for y in candidates if search.points[y][-1] > last[-1]]
        needed = problem.columns - len(chosen)
        while search.values(candidates) >= needed + (fault == "counts one too few"):
            x = candidates.pop(0)
            columns = search.matrix([*chosen, x])
            if bits := pruner.forbidden_set(columns, search.lift):
                lines.append(" ".join(map(str, ["drop", x, *bits])))
            else:
                lines.append(f"branch {x}")
                if found := columns if needed == 1 else walk(search, [*chosen, x], candidates):
                    return found
            if len(chosen) <= 2:
                search.refute([*chosen, x])
                if fault == "multiplies one row alone":
                    for u in units:
                        search.refute([search.points.index((*y[:-1], u * y[-1] % search.lift))
                                       for y in columns])
                candidates = search.candidates(chosen, candidates)
        lines.append("count")
        return None

    pruner = problem
    if fault == "prunes by a parent":
        pruner = Problem(problem.rows, problem.columns, problem.girth,
                         [(a, b + 1) for a, b in problem.ranges])
    proof = []
    for lift in itertools.count(2):
        units = [u for u in range(1, lift) if math.gcd(u, lift) == 1]
        symmetries = [(u, *order) for u in units
                      for order in itertools.permutations(range(problem.rows))]
        lines = [f"search {lift}", *(" ".join(map(str, ["symmetry", *s])) for s in symmetries)]
        search = Search(problem, lift, symmetries)
        if columns := walk(search, [0], range(len(search.points))):
            return lift, [*head(problem, lift, columns), "theorem 1 1", *proof, "end"]
        proof += lines


class CertificateTest(CliTest):
    def certify(self, problem, name="proof.cert"):
        self.run_qclift(f"certify {problem} --threads 1 -o {name}")
        return second_checker.text_of(self.dir / name).splitlines()

    def check(self, *arguments, status=0, program=BUILD / "qclift-check", **options):
        done = subprocess.run([program, *arguments], cwd=self.dir, capture_output=True, timeout=120,
                              check=False, **options)
        self.assertIn(done.returncode, (0, 1) if status is None else (status,), done.stderr)
        self.assertTrue(done.returncode != 1 or not done.stdout)
        return (done.stdout + done.stderr).decode()

    def verdict(self, lines, both=True):
        """What qclift-check says. The second checker must agree."""
        text = "".join(line + "\n" for line in lines)
        said = self.check("-", status=None, input=text.encode())
        if both and said.startswith("Checked"):
            self.assertIn(f"N = {second_checker.check(text)} is", said)
        elif both:
            self.assertRaises(Refused, second_checker.check, text)
        return said


class TrueClaims(CertificateTest):
    def test_the_known_minima(self):
        for row in table("minima.tsv"):
            large = row["size"] != "quick" or problem_of(row) in (
                "--base 3x9 --girth 8", "--base 3x7 --girth 8 --avoid 6,3",
                "--base 3x5 --girth 6 --avoid 9,2")
            if large and not (os.environ.get("QCLIFT_LONG_TESTS") and row["size"] == "quick"):
                continue
            with self.subTest(problem_of(row)):
                self.run_qclift(f"certify {problem_of(row)} -o proof.cert")
                self.assertIn(f"Checked: N = {row['minimum']} is", self.check("proof.cert"))

    def test_both_checkers_pass_each_kind_of_claim(self):
        for problem, words in (
                ("--base 3x4 --girth 8 --avoid 5,3", "with a <= 5 and b <= 3"),
                ("--base 3x4 --avoid 4,2+3,2 --avoid-class 4,0", "set with a = 4 and b = 0"),
                ("--base 2x4 --girth 12", "girth at least 12"),
                ("--base 3x3 --girth 10", "3x3 base"),
                ("--base 4x2 --girth 10", "4x2 base"),
                ("--base 3x4 --distance 10", "distance at least 10"),
                ("--base 4x4 --avoid-absorbing 4,4", "absorbing"),
                ("--base 4x4 --avoid 4,4", "N = 6 is")):
            with self.subTest(problem):
                self.assertIn(words, self.verdict(self.certify(problem)))

    def test_parts_are_checked_together_or_one_at_a_time(self):
        problem = "--base 3x4 --girth 8 --avoid 6,2 --plain"
        names = ["outline", "1", "2", "3"]
        texts = ["".join(line + "\n" for line in self.certify(f"{problem} {option}", name))
                 for name, option in zip(names, ["--outline 3", *(f"--part {i}/3" for i in "123")])]
        self.assertIn(f"Checked: N = {second_checker.check(*texts)} is", self.check(*names))
        self.assertIn("not given: 2", self.check("outline", "3", "1", status=1))
        self.assertIn("twice", self.check("outline", "1", "1", "3", status=1))
        self.assertRegex(self.check("--partial", "outline", "2", status=2), "^PARTIAL.* 1 3")
        (self.dir / "2").write_text(texts[1].replace("part 1 3", "part 2 3"))
        self.check("--partial", "outline", "2", status=1)
        lines = texts[0].splitlines()
        lines.remove([line for line in lines if line.startswith("defer")][-1])
        (self.dir / "outline").write_text("\n".join(lines) + "\n")
        self.assertIn("do not cover", self.check("--partial", "outline", status=1))

    def test_the_file_is_the_same_on_any_threads_and_near_its_estimate(self):
        problem = "--base 3x6 --girth 8 --avoid 6,3"
        self.certify(problem, "one")
        result = self.json_of(f"certify {problem} --threads 5 -o five")
        self.assertEqual((self.dir / "one").read_bytes(), (self.dir / "five").read_bytes())
        self.assertEqual(result["bytes"], (self.dir / "five").stat().st_size)
        self.assertLess(abs(math.log2(result["estimated_bytes"] / result["bytes"])), 2)

    def test_the_checker_is_short_and_compiles_alone(self):
        self.assertLessEqual(len(SOURCE.read_text().splitlines()), 700)
        shutil.copy(SOURCE, self.dir)
        subprocess.run(["c++", "-std=c++17", "-o", "alone", SOURCE.name], cwd=self.dir, check=True)
        self.certify("--base 3x5 --girth 8 --plain")
        self.assertIn("N = 13 is", self.check("proof.cert", program="./alone"))
        self.certify("--base 3x5 --girth 8")
        self.assertIn("compressed", self.check("proof.cert", program="./alone", status=1))


class Refusals(CertificateTest):
    def test_what_certify_cannot_do_leaves_the_old_file(self):
        (self.dir / "old").write_text("mine")
        (self.dir / "base.txt").write_text("* * 0\n* -1 *\n")
        self.assert_refused("audit", "certify --base base.txt -o old")
        self.assert_refused("audit", "certify --base 3x5 --avoid-structure 5.3-bcd.e.e.e -o old")
        self.assert_refused("-o", "certify --base 3x5")
        self.assert_refused("I/K", "certify --base 3x5 --part 3/2 -o old")
        tanner = published("tanner_3x5_31")
        self.assert_refused("(5,3)", "certify --base 3x5 --avoid 5,3 -o old --matrix", tanner)
        self.assert_refused("3x6", "certify --base 3x6 -o old --matrix", tanner)
        done = self.run_qclift("certify --base 3x5 --girth 8 -o old --matrix", tanner, status=1)
        self.assertIn("is not the least", done.stderr)
        self.run_qclift("certify --base 3x11 --girth 8 --time 0.3 -o old --matrix",
                        published("diouf_3x11_40"), status=1)
        self.assertEqual({path.name for path in self.dir.iterdir()}, {"old", "base.txt"})
        self.assertEqual((self.dir / "old").read_text(), "mine")

    def test_cut_empty_and_random_files(self):
        text = "".join(line + "\n" for line in self.certify("--base 3x5 --girth 8")).encode()
        packed = gzip.compress(text)
        for data, cause in ((b"", "empty"), (random.Random(1).randbytes(5000), "not a qclift"),
                            (text[:len(text) // 2], "cut short"), (text[:-1], "cut short"),
                            (packed[:len(packed) // 2], "cut short"), (packed[:-3], "cut short"),
                            (text + b"end\n", "follows"), (b"q" * 200000, "damaged"),
                            (text.replace(b"certificate 1", b"certificate 2"), "version")):
            (self.dir / "bad").write_bytes(data)
            self.assertIn(cause, self.check("bad", status=1))
        self.assertIn("cannot be read", self.check("missing", status=1))
        self.assertIn("cannot be read", self.check(".", status=1))

    def test_each_kind_of_damage(self):
        rng = random.Random(1)
        lines = self.certify("--base 3x5 --girth 8 --avoid 6,3")

        def some(word, count=25):
            found = [i for i, line in enumerate(lines) if line.split()[0] == word]
            self.assertTrue(found, word)
            return rng.sample(found, min(count, len(found)))

        def refused(first, last, *new):
            said = self.verdict([*lines[:first], *new, *lines[last + 1:]], both=False)
            self.assertIn("REFUSED", said, (lines[first], new))
            return said

        def end_of_node(i):
            depth = 1
            while depth:
                i += 1
                depth += {"branch": 1, "count": -1}.get(lines[i].split()[0], 0)
            return i

        # A count may close without an early step, but never without the last.
        for i in some("branch", 100):
            if lines[end_of_node(i) + 1] == "count":
                self.assertIn("do not cover", refused(i, end_of_node(i)))
        for i in some("drop"):
            word, x, *bits = lines[i].split()
            moved = next(bit for bit in map(str, itertools.count()) if bit not in bits)
            for spoilt in (bits[1:], [moved, *bits[1:]], [bits[1], *bits[1:]], [*bits, "9999"], []):
                self.assertIn("witness", refused(i, i, " ".join([word, x, *spoilt])))
        for i in some("search"):
            lift = int(lines[i].split()[1])
            self.assertIn(f"N = {lift} is left out", refused(i, end_of_node(i)))
            self.assertIn("not apply", refused(i, end_of_node(i), f"theorem {lift} 3"))
            self.assertIn("false symmetry", refused(i, i, lines[i], "symmetry 1 0 1 1"))
            for u in (u for u in range(2, lift) if math.gcd(u, lift) > 1):
                self.assertIn("false symmetry", refused(i, i, lines[i], f"symmetry {u} 0 1 2"))
        for i in some("theorem"):
            self.assertIn("is left out", refused(i, i))

    def test_a_final_matrix_is_refused_just_when_it_holds_a_forbidden_set(self):
        """Each claim is made stronger by steps of 1 until it fails, so few sets decide that."""
        def agrees(problem):
            # With every refutation left to a part, only the matrix can be at fault.
            lines = head(problem, lift, columns)[:-1] + ["parts 1", "theorem 1 1", "theorem 2 1"]
            for smaller in range(3, lift):
                firsts = Search(problem, smaller, []).candidates([0], range(smaller ** (rows - 1)))
                lines += [f"search {smaller}", *(f"defer {x} 1" for x in firsts), "count"]
            good = problem.is_good(columns, lift)
            said = self.check("--partial", "-", input="\n".join([*lines, "end\n"]).encode(),
                              status=2 if good else 1)
            self.assertIn("PARTIAL" if good else "the matrix has", said)
            return good

        rng = random.Random(2)
        refused = set()
        for rows, lift in ((2, 7), (3, 7), (3, 8), (3, 9), (4, 5), (4, 7)):
            columns = ((0,) * rows,) * 3
            while second_checker.has_short_cycle(columns, lift, 6):
                columns = tuple(tuple(rng.randrange(lift) for _ in range(rows)) for _ in range(3))
            ladders = {"girth": [Problem(rows, 3, girth) for girth in (6, 8, 10, 12)],
                       "distance": [Problem(rows, 3, 6, distance=d) for d in range(3, 15)]}
            for kind in ("ranges", "classes", "absorbing"):
                a = rng.randint(4, 5)
                ladders[kind] = [Problem(rows, 3, 6, **{kind: [(a, b)]}) for b in range(9)]
            refused |= {kind for kind, ladder in ladders.items() if not all(map(agrees, ladder))}
        self.assertEqual(len(refused), 5)

    def test_no_theorem_reaches_an_n_that_has_a_code(self):
        """Each theorem is sharp on one of these."""
        for problem, least in ((Problem(3, 5, 6), 5), (Problem(2, 4, 6), 4), (Problem(4, 3, 6), 5),
                               (Problem(2, 4, 8), 4), (Problem(2, 4, 10), 13),
                               (Problem(3, 3, 10), 19), (Problem(3, 3, 8), 7)):
            lines = head(problem, least + 1, brute_force(problem, least))[:-1] + ["parts 1"]
            for lift in range(1, least):
                if theorems := problem.theorems_against(lift):
                    lines.append(f"theorem {lift} {theorems[-1]}")
                    continue
                firsts = Search(problem, lift, []).candidates([0], range(lift ** 2))
                lines += [f"search {lift}", *(f"defer {x} 1" for x in firsts), "count"]
            for theorem in range(7):
                text = "\n".join([*lines, f"theorem {least} {theorem}", "end\n"])
                self.assertIn(f":{len(lines) + 1}: the theorem does not apply",
                              self.check("--partial", "-", input=text.encode(), status=1))

    def test_no_edit_makes_the_checkers_differ(self):
        rng = random.Random(3)
        lines = self.certify("--base 3x4 --avoid 4,2")
        steps = [i for i, line in enumerate(lines) if not line.startswith("symmetry")]
        outcomes = set()
        for _ in range(60):
            edited = list(lines)
            i = rng.choice(steps) if rng.random() < 0.8 else rng.randrange(len(lines))
            words = edited[i].split()
            if len(words) > 1 and rng.random() < 0.7:
                at = rng.randrange(1, len(words))
                words[at] = str(abs(int(words[at]) + rng.choice((-2, -1, 1, 2))))
                edited[i] = " ".join(words)
            else:
                edited[i:i + 1] = rng.choice(([], [edited[i]] * 2))
            outcomes.add(self.verdict(edited).split()[0])
        self.assertEqual(outcomes, {"Checked:", "qclift-check:"})

    def test_claims_that_the_brute_force_knows_to_be_false(self):
        """The proof of a stronger problem, under the name of a weaker one."""
        for stronger, problem in (
                ("--base 3x4 --avoid 4,2", Problem(3, 4, 6, [(4, 1)])),
                ("--base 3x4 --avoid 4,2", Problem(3, 4, 6, [], [(4, 0)])),
                ("--base 3x4 --girth 8", Problem(3, 4, 6)),
                ("--base 3x4 --girth 8 --avoid 5,3", Problem(3, 4, 8, [(4, 3)])),
                ("--base 4x4 --avoid 4,6", Problem(4, 4, 6, [], [], [(4, 6)]))):
            lines = self.certify(stronger)
            lift = next(int(line.split()[1]) for line in lines if line.startswith("minimum"))
            columns = list(zip(*(line.split()[1:] for line in lines if line.startswith("row"))))
            with self.subTest(stronger):
                self.assertTrue(any(brute_force(problem, n) for n in range(2, lift)))
                body = lines[lines.index("parts 0") + 1:]
                self.assertIn("REFUSED", self.verdict(head(problem, lift, columns) + body))

    def test_a_prover_with_an_unsound_pruning(self):
        for fault, problem in (("takes only later entries", Problem(3, 4, 6, distance=8)),
                               ("counts one too few", Problem(3, 5, 6)),
                               ("prunes by a parent", Problem(3, 4, 6, [(4, 1)])),
                               ("multiplies one row alone", Problem(3, 4, 6, [(4, 2)]))):
            with self.subTest(fault):
                minimum, proof = prove(problem)
                self.assertIn(f"Checked: N = {minimum} is", self.verdict(proof))
                self.assertEqual([n for n in range(2, minimum + 1) if brute_force(problem, n)],
                                 [minimum])
                claimed, proof = prove(problem, fault)
                self.assertGreater(claimed, minimum)
                self.assertIn("REFUSED", self.verdict(proof))


if __name__ == "__main__":
    unittest.main()
