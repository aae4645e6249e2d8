"""Files as other tools write them, and ours as SciPy and Octave read them."""
import gzip
import io
import pickle
import runpy
import shutil
import struct
import subprocess
import unittest
import zipfile
import zlib

import numpy as np
import scipy.io
import scipy.sparse

from harness import DATA, CliTest, table

SHIFTS = np.array([[0, 0, -1, 0, 0], [0, 1, 3, 7, 9], [-1, 4, 12, 2, 10]])
LIFT = 13
H = np.block([[np.roll(np.eye(LIFT, dtype=int), s, axis=1) * (s >= 0) for s in row]
              for row in SHIFTS])
QC = "5 3 13\n\n" + "".join(" ".join(map(str, row)) + "\n" for row in SHIFTS)


class Files(CliTest):
    def assert_is_the_code(self, line):
        self.assertEqual(self.run_qclift(f"convert {line} - --format qc").stdout, QC, line)

    def test_every_dialect_gives_its_figures(self):
        for row in table("dialects.tsv"):
            with self.subTest(row["file"]):
                path = DATA / "dialects" / row["file"]
                line = "analyze" if row["options"] == "-" else f"analyze {row['options']}"
                if row["advice"] != "-":
                    done = self.run_qclift(line, path, status=(0, 2))
                    self.assertRegex(done.stderr, row["message"])
                    line += " " + row["advice"]
                found = self.json_of(line, path)
                self.assertEqual(" ".join(str(found[key]) for key in
                                          ("length", "checks", "rank", "girth")), row["figures"])

    def test_lists_are_not_taken_for_shifts(self):
        for name, advice in (("row-lists.txt", "rows"), ("triplets.txt", "triplets")):
            for options in ("", "--lift 13"):
                self.assert_refused(f"--input-format {advice}", f"analyze {options}",
                                    DATA / "dialects" / name)

    def test_what_numpy_and_scipy_save_is_read(self):
        sparse = scipy.sparse.csc_matrix(H)
        for index, (values, packed) in enumerate((
                ({"H": H.astype(float), "rate": 0.4, "title": "a code", "N": 65}, True),
                ({"H": sparse.astype(bool), "G": np.ones((4, 65)), "cell": {"a": 1}}, True),
                ({"checks": sparse.astype(float).T, "snr": [1.5, 2]}, False),
                ({"base": SHIFTS.astype(np.int16), "N": 65, "Z": 13}, False))):
            scipy.io.savemat(self.dir / f"{index}.mat", values, do_compression=packed)
            self.assert_is_the_code(f"{index}.mat")
        for index, array in enumerate((H.astype(bool), np.asfortranarray(H.astype(">f4")),
                                       H.astype(np.float16), SHIFTS.astype(np.int8))):
            np.save(self.dir / f"{index}.npy", array)
            self.assert_is_the_code(f"{index}.npy --lift 13")
        for layout in ("csr", "csc", "coo"):
            scipy.sparse.save_npz(self.dir / layout, sparse.asformat(layout), layout != "coo")
            self.assert_is_the_code(f"{layout}.npz")
        np.savez_compressed(self.dir / "two", first=H[:13], second=SHIFTS, lift=13)
        self.assert_refused("--variable", "analyze two.npz")
        self.assert_is_the_code("two.npz --variable second")
        (self.dir / "packed").write_bytes(gzip.compress((self.dir / "0.mat").read_bytes()))
        self.assert_is_the_code("packed")

    def test_an_h_of_one_entry_is_no_scalar(self):
        (self.dir / "one.txt").write_text("1\n")
        for name in ("one.mat", "one.npz"):
            self.run_qclift(f"convert one.txt {name}")
            self.assertEqual(self.json_of(f"analyze {name}")["rank"], 1)

    def test_shifts_of_0_and_1_in_n_columns_stay_shifts(self):
        (self.dir / "code.qc").write_text(text := "4 2 4\n\n0 0 0 1\n0 1 1 0\n")
        for name in ("code.tex", "code.m", "code.py", "code.mat", "code.npz"):
            self.run_qclift(f"convert code.qc {name}")
            self.assertEqual(self.run_qclift(f"convert {name} - --format qc").stdout, text)

    def test_a_wrong_input_format_is_refused(self):
        for text in ("22\n", "2 10\n"):
            (self.dir / "line").write_text(text)
            for name in ("json", "mat", "npy", "npz", "pchk", "mtx", "nr", "octave", "alist", "qc"):
                self.assert_refused("line: ", f"analyze line --input-format {name}")

    def test_a_base_may_be_in_a_binary_file(self):
        np.save(self.dir / "mask.npy", SHIFTS >= 0)
        scipy.io.savemat(self.dir / "code.mat", {"P": SHIFTS, "Z": LIFT})
        (self.dir / "code.gz").write_bytes(gzip.compress(QC.encode()))
        for name in ("mask.npy", "code.mat", "code.gz"):
            found = self.json_of(f"search --base {name} --mask --lift 7")
            np.testing.assert_array_equal(np.array(found["matrix"]) >= 0, SHIFTS >= 0)

    def test_nothing_is_unpickled(self):
        class Trap:
            def __reduce__(self):
                return open, (str(marker), "w")

        marker = self.dir / "ran"
        np.save(self.dir / "object.npy", np.array([Trap()]), allow_pickle=True)
        (self.dir / "plain.pkl").write_bytes(pickle.dumps(Trap()))
        self.assert_refused("pickled", "analyze object.npy")
        self.assert_refused("not a text file", "analyze plain.pkl")
        self.assertFalse(marker.exists())

    def test_a_file_that_expands_past_the_limit_is_refused(self):
        megabyte = bytes(1 << 20)
        (self.dir / "large.gz").write_bytes(gzip.compress(megabyte) * 257)
        variable = zlib.compress(struct.pack("<II", 14, 1 << 29) + megabyte)
        (self.dir / "large.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
                                             + struct.pack("<II", 15, len(variable)) + variable)
        with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("H.npy", megabyte)
        sizes = struct.pack("<I", 1 << 20), struct.pack("<I", 1 << 29), struct.pack("<I", 9)
        (self.dir / "large.npz").write_bytes(packed.getvalue().replace(sizes[0], sizes[1]))
        (self.dir / "lying.npz").write_bytes(packed.getvalue().replace(sizes[0], sizes[2]))
        for name in ("large.gz", "large.mat", "large.npz"):
            self.assert_refused("past the limit of 256 MB", f"analyze {name}")
        self.assert_refused("damaged", "analyze lying.npz")

    def test_scipy_and_octave_get_the_same_h(self):
        (self.dir / "code.qc").write_text(QC)
        for extension in ("mat", "npz", "mtx", "py", "m"):
            self.run_qclift(f"convert code.qc code.{extension}")
            self.assert_is_the_code(f"code.{extension}")
        saved = scipy.io.loadmat(self.dir / "code.mat")
        for matrix in (saved["H"], scipy.sparse.load_npz(self.dir / "code.npz"),
                       scipy.io.mmread(self.dir / "code.mtx"),
                       runpy.run_path(self.dir / "code.py")["H"]):
            np.testing.assert_array_equal(matrix.toarray(), H)
        for values in (saved, np.load(self.dir / "code.npz")):
            np.testing.assert_array_equal(values["P"], SHIFTS)
            self.assertEqual(values["N"], LIFT)
        if shutil.which("octave-cli"):
            subprocess.run(["octave-cli", "--norc", "--eval",
                            "code; a = H; clear H P N; load code.mat; assert(isequal(a, H)); "
                            "save text.mat H P N; save -v7 seven.mat a"],
                           cwd=self.dir, check=True, capture_output=True)
            seven = scipy.io.loadmat(self.dir / "seven.mat")
            np.testing.assert_array_equal(seven["a"].toarray(), H)
            self.assert_is_the_code("text.mat")


if __name__ == "__main__":
    unittest.main()
