"""A second checker of certificates, which follows docs/certificate-format.md word for word.

It is far slower than qclift-check, and finds everything another way: cycles by breadth-first
search, images by listing them, sets by trying every connected one, and words from a basis.

    python3 second_checker.py CERTIFICATE [PART...]
"""
import collections
import functools
import gzip
import itertools
import math
import pathlib
import re
import sys


class Refused(Exception):
    pass


def require(holds, fault):
    if not holds:
        raise Refused(fault)


class Lines:
    def __init__(self, text):
        require(re.fullmatch(r"([a-z-]+( [0-9]+)*\r?\n)*", text), "not lines of numbers")
        self.lines = collections.deque(line.split() for line in text.splitlines())
        require(self.take("qclift-certificate", 1) == [1], "another version")

    def at(self, word):
        return bool(self.lines) and self.lines[0][0] == word

    def take(self, word, count=None):
        require(self.at(word), f"expected {word}")
        numbers = [int(number) for number in self.lines.popleft()[1:]]
        require(count in (None, len(numbers)), f"{word} takes {count} numbers")
        return numbers

    def take_all(self, word, count):
        found = []
        while self.at(word):
            found.append(self.take(word, count))
        return found

    def end(self):
        self.take("end", 0)
        require(not self.lines, "lines after the end")


def checks_of(columns, lift, bit):
    return [(i, (bit - shift) % lift) for i, shift in enumerate(columns[bit // lift])]


def bits_of(columns, lift, check):
    return [j * lift + (check[1] + column[check[0]]) % lift for j, column in enumerate(columns)]


@functools.lru_cache(maxsize=None)
def has_short_cycle(columns, lift, girth):
    for root in range(0, len(columns) * lift, lift):
        seen, rim = {root}, [(root, None)]
        for depth in range(girth // 2 - 1):
            step = bits_of if depth % 2 else checks_of
            rim = [(far, near) for near, parent in rim for far in step(columns, lift, near)
                   if far != parent]
            for node, _ in rim:
                if node in seen:
                    return True
                seen.add(node)
    return False


class Problem:
    def __init__(self, rows, columns, girth, ranges=(), classes=(), absorbing=(), distance=0):
        self.rows, self.columns, self.girth, self.distance = rows, columns, girth, distance
        self.ranges, self.classes, self.absorbing = ranges, classes, absorbing

    def forbids(self, columns, lift, bits):
        checks = {bit: set(checks_of(columns, lift, bit)) for bit in bits}
        degree = collections.Counter(check for own in checks.values() for check in own)
        a, b = len(bits), sum(count % 2 for count in degree.values())
        if b == 0 and a < self.distance:
            return True
        twos = min(sum(degree[check] == 2 for check in own) for own in checks.values())
        listed = (twos >= 2 and any(a <= A and b <= B for A, B in self.ranges)
                  or twos >= 2 and any(a == A and b == B for A, B in self.classes)
                  or 2 * twos > self.rows and any(a <= A and b <= B for A, B in self.absorbing))
        if not listed or max(degree.values()) > 2:
            return False
        reached = set(checks[min(bits)])
        for _ in bits:
            reached.update(*(own for own in checks.values() if own & reached))
        return len(reached) == len(degree)

    def forbidden_set(self, columns, lift):
        """Any one, or None. Each has a cyclic shift that holds the first bit of a column."""
        most = max((A for A, _ in (*self.ranges, *self.classes, *self.absorbing)), default=0)
        near = [{other for check in checks_of(columns, lift, bit)
                 for other in bits_of(columns, lift, check)} for bit in range(len(columns) * lift)]
        sets = {frozenset([j * lift]) for j in range(len(columns))}
        for _ in range(most - 1):
            sets = {bits | {other} for bits in sets for bit in bits for other in near[bit] - bits
                    if other > min(bits)}
            for bits in sets:
                if self.forbids(columns, lift, bits):
                    return sorted(bits)
        words = codewords(columns, lift) if self.distance else []
        return next((word for word in words if len(word) < self.distance), None)

    def is_good(self, columns, lift):
        return not (has_short_cycle(columns, lift, self.girth) or self.forbidden_set(columns, lift))

    def theorems_against(self, lift):
        small, large = sorted((self.rows, self.columns))
        holds = [lift < large,
                 lift == large and large % 2 == 0 and small >= 3,
                 self.girth >= 8 and lift <= (small - 1) * (large - 1),
                 self.girth >= 10 and lift <= large * (large - 1),
                 self.girth >= 10 and small >= 3 and lift <= 3 * large * (large - 1)]
        return [number for number, applies in enumerate(holds, 1) if applies]


def codewords(columns, lift):
    length = len(columns) * lift
    pivots, words = {}, [0]
    for bit in range(length):
        syndrome, word = sum(1 << i * lift + k for i, k in checks_of(columns, lift, bit)), 1 << bit
        while syndrome.bit_length() in pivots:
            other_syndrome, other_word = pivots[syndrome.bit_length()]
            syndrome, word = syndrome ^ other_syndrome, word ^ other_word
        if syndrome:
            pivots[syndrome.bit_length()] = syndrome, word
        else:
            words += [word ^ other for other in words]
    return ([bit for bit in range(length) if word >> bit & 1] for word in words[1:])


class Search:
    """The candidates and the counts at one N."""

    def __init__(self, problem, lift, symmetries):
        self.problem, self.lift, self.symmetries = problem, lift, symmetries
        self.points = list(itertools.product([0], *[range(lift)] * (problem.rows - 1)))
        self.images = set()

    def matrix(self, numbers):
        return tuple(self.points[number] for number in numbers)

    def shape(self, columns):
        """The same for two sets just if adding a point makes one the other."""
        def minus(x, y):
            return tuple((p - q) % self.lift for p, q in zip(x, y))
        return min(tuple(sorted(minus(x, origin) for x in columns)) for origin in columns)

    def refute(self, numbers):
        if len(numbers) > 3:
            return
        for unit, *order in self.symmetries:
            self.images.add(self.shape([[unit * (x[r] - x[order[0]]) for r in order]
                                        for x in self.matrix(numbers)]))

    def candidates(self, chosen, inherited):
        def stays(y):
            subsets = (self.matrix((*others, y)) for size in (1, 2)
                       for others in itertools.combinations(chosen, size))
            return not (y in chosen
                        or has_short_cycle(self.matrix([*chosen, y]), self.lift, self.problem.girth)
                        or any(self.shape(subset) in self.images for subset in subsets))
        return [y for y in inherited if stays(y)]

    def values(self, candidates):
        return min(len({(y[i] - y[j]) % self.lift for y in self.matrix(candidates)})
                   for i, j in itertools.combinations(range(self.problem.rows), 2))


def check_node(search, lines, parts, chosen, inherited):
    candidates = search.candidates(chosen, inherited)
    while not lines.at("count"):
        source, asked = lines, None
        if lines.at("defer"):
            asked, part = lines.take("defer", 2)
            require(part in parts, "no such part")
            source = parts[part]
        branch = source.at("branch")
        x, *bits = source.take("branch", 1) if branch else source.take("drop") or [None]
        require(x in candidates and asked in (None, x), "not a candidate")
        if branch:
            require(len(chosen) + 1 < search.problem.columns, "too deep")
            check_node(search, source, parts if source is lines else {}, [*chosen, x], candidates)
        else:
            require(bits and len(set(bits)) == len(bits), "not a set")
            require(max(bits) < (len(chosen) + 1) * search.lift, "no such bit")
            columns = search.matrix([*chosen, x])
            require(search.problem.forbids(columns, search.lift, bits), "the set is allowed")
        candidates.remove(x)
        if len(chosen) <= 2:
            search.refute([*chosen, x])
            candidates = search.candidates(chosen, candidates)
    lines.take("count", 0)
    require(search.values(candidates) < search.problem.columns - len(chosen), "a false count")


def read_problem(lines):
    rows, columns = lines.take("base", 2)
    girth, = lines.take("girth", 1)
    require(2 <= rows <= 6 and 2 <= columns <= 64 and girth in (6, 8, 10, 12), "past a limit")
    lists = [lines.take_all(word, 2) for word in ("avoid", "avoid-class", "avoid-absorbing")]
    require(all(1 <= A <= 10000 and B <= 10000 for A, B in sum(lists, [])), "past a limit")
    distance = lines.take("distance", 1) if lines.at("distance") else []
    require(all(1 <= D <= 10000 for D in distance), "past a limit")
    return Problem(rows, columns, girth, *lists, *distance)


def check(text, *part_texts):
    """Returns the minimum, or raises Refused."""
    lines = Lines(text)
    problem = read_problem(lines)
    minimum, = lines.take("minimum", 1)
    rows = [lines.take("row", problem.columns) for _ in range(problem.rows)]
    require(max(map(max, rows)) < minimum <= 16384, "past a limit")
    count, = lines.take("parts", 1)
    parts = {tuple(part.take("part", 2)): part for part in map(Lines, part_texts)}
    require(len(part_texts) == count <= 1000, "other parts")
    require(set(parts) == {(k + 1, count) for k in range(count)}, "other parts")
    parts = {k: part for (k, _), part in parts.items()}
    for lift in range(1, minimum):
        if lines.at("theorem"):
            named, theorem = lines.take("theorem", 2)
            require(named == lift and theorem in problem.theorems_against(lift), "no such theorem")
            continue
        require(lines.take("search", 1) == [lift], "an N is left out")
        require(lift ** (problem.rows - 1) <= 2 ** 21, "past a limit")
        symmetries = lines.take_all("symmetry", 1 + problem.rows)
        for unit, *order in symmetries:
            require(0 < unit < lift and math.gcd(unit, lift) == 1, "not a unit")
            require(sorted(order) == list(range(problem.rows)), "not an order")
        search = Search(problem, lift, symmetries)
        check_node(search, lines, parts, [0], range(len(search.points)))
    for one in (lines, *parts.values()):
        one.end()
    require(problem.is_good(tuple(zip(*rows)), minimum), "the matrix is not good")
    return minimum


def text_of(path):
    data = pathlib.Path(path).read_bytes()
    return (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode("latin-1")


if __name__ == "__main__":
    try:
        print(f"the minimum is {check(*map(text_of, sys.argv[1:]))}")
    except Refused as fault:
        sys.exit(f"refused: {fault}")
