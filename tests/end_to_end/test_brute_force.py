"""The whole program against a brute force, on random small problems that share one store.

Each kind of problem belongs here. QCLIFT_ROUNDS=200 makes it long.
"""
import dataclasses
import itertools
import json
import os
import random
import subprocess
import unittest

from harness import BUILD, CliTest

FREE = -2


def edges_of(block):
    return tuple(block) if isinstance(block, (tuple, list)) else () if block == -1 else (block,)


@dataclasses.dataclass(frozen=True)
class Problem:
    base: tuple  # Rows of FREE, -1 and shifts; a multi-edge block is a tuple of them.
    girth: int = 6
    ranges: tuple = ()
    classes: tuple = ()
    absorbing: tuple = ()
    distance: int = 0
    excuse_fixed: bool = False
    coupled: bool = False
    prelift: int = 1

    def is_full(self):
        return all(entry == FREE for row in self.base for entry in row)

    def options(self, folder):
        base = f"{len(self.base)}x{len(self.base[0])}"
        if not self.is_full():
            base = "base.txt"
            (folder / base).write_text("".join(
                " ".join("&".join(map(str, edges_of(block))).replace(str(FREE), "*") or "-1"
                         for block in row) + "\n"
                for row in self.base))
        return " ".join([f"--base {base} --girth {self.girth}",
                         *(f"--avoid {a},{b}" for a, b in self.ranges),
                         *(f"--avoid-class {a},{b}" for a, b in self.classes),
                         *(f"--avoid-absorbing {a},{b}" for a, b in self.absorbing),
                         *[f"--distance {self.distance}"] * bool(self.distance),
                         *["--excuse-fixed"] * self.excuse_fixed,
                         *["--coupled"] * self.coupled,
                         *[f"--prelift {self.prelift}"] * (self.prelift > 1)])

    @property
    def size(self):
        return "memory" if self.coupled else "lift"

    @property
    def most(self):
        """The largest size that the brute force is asked about."""
        return 3 if self.coupled else 8 // self.prelift

    def second_steps(self):
        """The problems on all pre-lifts, with any permutation for each edge."""
        k = self.prelift
        edges = [(i, j) for i, row in enumerate(self.base) for j, block in enumerate(row)
                 for _ in edges_of(block)]
        for choice in itertools.product(itertools.permutations(range(k)), repeat=len(edges)):
            base = [[()] * (k * len(self.base[0])) for _ in range(k * len(self.base))]
            for (i, j), images in zip(edges, choice):
                for copy, image in enumerate(images):
                    base[k * i + copy][k * j + image] += (FREE,)
            yield dataclasses.replace(self, base=tuple(map(tuple, base)), prelift=1)

    def question(self, lift, matrix=None):
        """In the words of tests/support/brute_force.cc."""
        rows, columns = len(self.base), len(self.base[0])
        matrix = matrix or self.base
        edges = [[i, j, shift, int(FREE not in edges_of(self.base[i][j]))]
                 for j in range(columns) for i in range(rows) for shift in edges_of(matrix[i][j])]
        if matrix is self.base and not self.coupled and all(e[2] == FREE for e in edges):
            # Offsets clear the first edge that reaches each row or column.
            reached = set()
            for edge in edges:
                ends = {("row", edge[0]), ("column", edge[1])}
                edge[2] = FREE if ends <= reached else 0
                reached |= ends
        forbidden = [(a, b, 0) for a, b in self.classes]
        forbidden += [(a, b, kind) for kind, ranges in enumerate([self.ranges, self.absorbing])
                      for most_a, most_b in ranges
                      for a in range(1, most_a + 1) for b in range(most_b + 1)]
        numbers = [lift, rows, columns, self.girth, self.distance, int(self.excuse_fixed),
                   int(self.coupled), len(edges), *itertools.chain(*edges)]
        return " ".join(map(str, [*numbers, len(forbidden), *(n for f in forbidden for n in f)]))


def random_protograph(chooser):
    rows, columns = chooser.choice([(2, 4), (3, 4), (3, 4), (3, 5), (4, 5)])
    cells = [(i, j) for i in range(rows) for j in range(columns)]
    among = [cell for cell in cells if cell[1] < chooser.randint(2, columns)]
    free = chooser.sample(among, min(4, len(among)))
    return tuple(tuple(FREE if (i, j) in free else chooser.choice([-1, -1, 0, 0, 1, 2, 3, 5])
                       for j in range(columns)) for i in range(rows))


def random_problem(chooser, base):
    def some(chance, most_b):
        return tuple((chooser.randint(3, 6), chooser.randint(0, most_b))
                     for _ in range(2) if chooser.random() < chance)
    return Problem(base, chooser.choice([6, 6, 8]), some(0.3, len(base)), some(0.15, 4),
                   some(0.2, len(base) + 1), chooser.choice([0, 0, 0, chooser.randint(2, 12)]),
                   chooser.random() < 0.3)


def related_problems(chooser, full):
    if not full:
        base = random_protograph(chooser)
        return [random_problem(chooser, base) for _ in range(5)]
    sizes = [(2, 3), (2, 4), (3, 3), (3, 3), (3, 4), (3, 4), (3, 4), (4, 3)]
    return [random_problem(chooser, ((FREE,) * columns,) * rows)
            for rows, columns in chooser.sample(sizes, 5)]


def multi_edge_problems(chooser):
    rows, columns = chooser.choice([(1, 2), (2, 2), (2, 3), (2, 3), (3, 3)])
    base = [[chooser.choice([(), (), (FREE,), (0,), (0,), (1,), (3,)]) for _ in range(columns)]
            for _ in range(rows)]
    for _ in range(2):
        base[chooser.randrange(rows)][chooser.randrange(columns)] = chooser.choice(
            [(FREE, FREE), (FREE, FREE), (FREE, FREE, FREE), (0, FREE), (2, FREE), (0, 3)])
    return [random_problem(chooser, tuple(map(tuple, base))) for _ in range(3)]


def prelifted_problems(chooser):
    """With the one-step problem, to which no verdict may pass."""
    counts = chooser.choice([[[2, 1]], [[3]], [[2, 2]], [[1, 1], [1, 2]], [[1, 1, 1], [1, 1, 1]],
                             [[2, 1, 0], [1, 1, 1]], [[3, 1]]])
    base = tuple(tuple((FREE,) * count for count in row) for row in counts)
    problems = [dataclasses.replace(random_problem(chooser, base), excuse_fixed=False, prelift=2)
                for _ in range(3)]
    return problems + [dataclasses.replace(problems[0], prelift=1)]


def coupled_problems(chooser, full):
    """With a QC problem, likewise."""
    bases = [((FREE,) * columns,) * rows
             for rows, columns in chooser.choices([(2, 3), (2, 4), (3, 2), (3, 3), (3, 3)], k=4)]
    if not full:
        block = chooser.choice([FREE, (FREE, FREE), (1, FREE)])
        bases = [((block, FREE, chooser.choice([0, 2])), (FREE, 0, FREE),
                  (chooser.choice([-1, 1]), FREE, 0))] * 3
    problems = []
    for base in bases:
        problem = random_problem(chooser, base)
        problems.append(dataclasses.replace(
            problem, girth=chooser.choice([6, 8, 8, 10, 12][:5 if full else 2]),
            distance=min(problem.distance, 8), coupled=True))
    return problems + [dataclasses.replace(problems[0], coupled=False)]


def are_doubly_orthogonal(taps, simplified):
    simple = [b - a for a, b in itertools.combinations(taps, 2)]
    pairs = itertools.combinations_with_replacement(taps, 2)
    double = [abs(sum(p) - sum(q)) for p, q in itertools.combinations(pairs, 2)
              if not set(p) & set(q)]
    differences = [0, *simple, *(set(double) if simplified else double)]
    return len(set(differences)) == len(differences)


class BruteForce(CliTest):
    MOST_LIFT = 8

    def setUp(self):
        super().setUp()
        self.oracle = self.spawn([BUILD / "tests" / "brute_force"], stdin=subprocess.PIPE)
        self.answers = {}
        self.evidence = set()

    def exists(self, problem, lift, matrix=None):
        if problem.prelift > 1:
            shape = matrix and [[len(edges_of(block)) for block in row] for row in matrix]
            return any(self.exists(second, lift, matrix) for second in problem.second_steps()
                       if not shape or shape == [list(map(len, row)) for row in second.base])
        question = problem.question(lift, matrix)
        if question not in self.answers:
            print(question, file=self.oracle.stdin, flush=True)
            self.answers[question] = int(self.oracle.stdout.readline()) == 1
        return self.answers[question]

    def check(self, problem, result):
        for n in result["lifts"]:
            if n["verdict"] != "open" and n[problem.size] <= problem.most:
                self.assertEqual(n["verdict"] == "possible", self.exists(problem, n[problem.size]),
                                 (problem, n))
                self.evidence.add((n["verdict"], n["evidence"]))
        if result["matrix"]:
            self.assertTrue(self.exists(problem, result[problem.size], result["matrix"]), problem)

    def search(self, problem, options):
        """Returns whether the problem was taken."""
        line = f"search {problem.options(self.dir)} --threads 1 {options}"
        done = self.run_qclift(line, "--json", status=(0, 1, 2))
        if done.returncode == 2:
            self.assertIn("impossible at every N", done.stderr)
            self.assertFalse(any(self.exists(problem, n) for n in range(1, problem.most + 1)),
                             problem)
            return False
        result = json.loads(done.stdout)
        self.assertNotIn("open", [n["verdict"] for n in result["lifts"]], problem)
        self.check(problem, result)
        return True

    def compare(self, related, rounds):
        for seed in range(int(os.environ.get("QCLIFT_ROUNDS", rounds))):
            chooser = random.Random(seed)
            first, second = f"--store a{seed}", f"--store b{seed}"
            problems = [p for p in related(chooser, seed % 2 == 0) if self.search(
                p, f"{first} --{p.size} {chooser.randint(1, p.most - (p.prelift > 1))}..{p.most}")]
            if not problems:
                continue
            self.run_qclift(f"export e.jsonl {first}")
            self.run_qclift(f"import e.jsonl {second}")
            self.run_qclift(f"audit {problems[0].options(self.dir)} {second}", status=(0, 1))
            for problem in chooser.sample(problems, len(problems)):
                options = problem.options(self.dir)
                self.search(problem, f"{second} --{problem.size} 1..{problem.most}")
                self.assertNotIn("FAILED", self.run_qclift(f"audit {options} {second}",
                                                           status=(0, 1)).stdout)
                stored = self.json_of(f"query {options} --avoid none {first}")["results"]
                self.check(problem, stored[0])
        self.assertLessEqual({("possible", "matrix"), ("impossible", "theorem"),
                              ("impossible", "exhaustive")}, self.evidence)

    def test_random_problems(self):
        self.compare(related_problems, 8)
        for columns in (4, 3):  # Few random problems are solved by a stronger one.
            self.search(Problem(((FREE,) * columns,) * 3), "--lift 7")
        self.assertLessEqual({("possible", "implied"), ("impossible", "implied")}, self.evidence)

    def test_multi_edge_bases(self):
        self.compare(lambda chooser, _: multi_edge_problems(chooser), 4)

    def test_two_step_lifts(self):
        self.compare(lambda chooser, _: prelifted_problems(chooser), 3)

    def test_coupled_codes(self):
        self.compare(coupled_problems, 4)

    def test_taps(self):
        for count, simplified in [(2, False), (3, False), (4, False), (4, True), (5, True)]:
            least = next(span for span in itertools.count(1) if any(
                are_doubly_orthogonal((0, *inner, span), simplified)
                for inner in itertools.combinations(range(1, span), count - 2)))
            options = f"--doubly-orthogonal {count}" + " --simplified" * simplified
            result = self.json_of(f"search {options} --threads 1")
            self.assertEqual((result["status"], result["memory"], max(result["taps"])),
                             ("proven_minimum", least, least))
            self.assertTrue(are_doubly_orthogonal(result["taps"], simplified))
            self.assertTrue(self.json_of(f"audit {options}")["passed"])

    def test_sets_that_grow_from_an_excused_one(self):
        """Three fixed columns hold small sets, and the free one makes larger ones of them."""
        outcomes = set()
        first = 19  # From here on, a few seeds give both outcomes that matter.
        for seed in range(first, first + int(os.environ.get("QCLIFT_ROUNDS", 4))):
            chooser = random.Random(seed)
            base = tuple((*(chooser.choice([-1, *range(7)]) for _ in range(3)), FREE)
                         for _ in range(3))
            kind = chooser.choice(["ranges", "absorbing"])
            strict = Problem(base, **{kind: ((chooser.randint(4, 6), chooser.randint(1, 3)),)})
            problems = [Problem(base), dataclasses.replace(strict, excuse_fixed=True), strict]
            for problem in chooser.sample(problems, 3):
                self.search(problem, f"--store {seed} --lift 1..{self.MOST_LIFT}")
            outcomes |= {tuple(self.exists(problem, n) for problem in problems)
                         for n in range(1, self.MOST_LIFT + 1)}
        self.assertLessEqual({(True, True, False), (True, False, False)}, outcomes)

    def test_each_finder_keeps_each_constraint(self):
        full = ((FREE,) * 4,) * 3
        protograph = ((FREE, FREE, FREE, 0, 0), (FREE, FREE, FREE, 1, -1), (FREE, -1, FREE, 3, -1))
        for problem in (Problem(full, distance=10),
                        Problem(((FREE,) * 4,) * 4, absorbing=((4, 4),)),
                        Problem(protograph, distance=6),
                        Problem(protograph, absorbing=((3, 1), (5, 0)), excuse_fixed=True)):
            for method in ["backtrack", "anneal", "peg"] + ["symmetric"] * problem.is_full():
                with self.subTest(problem=problem, method=method):
                    done = self.run_qclift(f"search {problem.options(self.dir)} --lift 11 --json "
                                           f"--threads 1 --method {method} --store {method}")
                    self.assertTrue(self.exists(problem, 11, json.loads(done.stdout)["matrix"]))
                    self.assertNotIn("its matrix has", done.stderr)


if __name__ == "__main__":
    unittest.main()
