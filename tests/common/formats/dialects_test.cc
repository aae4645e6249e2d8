#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "common/formats/code_file.h"

namespace qclift {
namespace {

Code Small() { return CodeOf({7, 2, 4, {0, 1, -1, 3, 4, -1, 6, 2}}); }

void ExpectCode(const std::string& text, const ReadOptions& options, const Code& expected) {
  const absl::StatusOr<CodeFile> read = ParseCode(text, options);
  ASSERT_TRUE(read.ok()) << text << "\n" << read.status();
  EXPECT_EQ(read->code, expected) << text;
}

TEST(Dialects, FindTheMatrixAndItsLiftInAScript) {
  const std::string rows = "[0 1 -1 3; 4 -1 6 2];\n";
  const std::string lists = "[[0, 1, -1, 3], [4, -1, 6, 2]]";
  for (const std::string& text : std::vector<std::string>{
           "N = 28; Z = 7; P = " + rows, "N = 28; z = 7; P = " + rows,
           "%{\nZ = 9;\nQ = [1 2; 3 4];\n%}\nZ = 7; % or Z = 8\nP = " + rows,
           "P = " + rows + "H = ldpcQuasiCyclicMatrix(7, P);\n[a, b] = size(P(1:2, [1 2]));",
           "Z = 7; P = " + rows + "ber = [0.1 0.2; 0.3 0.4];\nif Z == 9\nfprintf('\\\\n');\nend",
           "\"\"\"Z = 9 [[1, 2], [3, 4]]\"\"\"\nlifting_size = 7\nB = np.array(" + lists +
               ", dtype=int)\nprint(B[0][1], [1, 2, 3])\n",
           "Z = 7\nB = " + lists + "\nB = np.array(B)\n",
           "#define Z 7\n/* {{1, 2}, {3, 4}} */\nint b[2][4] = {0, 1, -1,\n3, 4, -1, 6, 2};",
           "namespace a {\nconst int Z = 7;\nshort b[R][C] = {\n\t0, 1, -1, 3, // first\n"
           "\t4, -1, 6, 2\n};\n}",
           "# name: P\n# type: matrix\n# rows: 2\n# columns: 4\n 0 1 -1 3\n 4 -1 6 2\n\n\n"
           "# name: Z\n# type: scalar\n7\n",
           "% N = 7\n\\begin{bmatrix} I & P & 0 & P^3 \\\\ P^{4} & \\mathbf{0}_7 & P^6 & P^2"
           "\\end{bmatrix}",
           "$N = 7$ \\begin{pmatrix} 1 & x & 0 & x^3 \\\\ x^4 & - & x^6 & x^2 "
           "\\\\\\end{pmatrix}"}) {
    ExpectCode(text, {}, Small());
  }
  const std::string two =
      "int h[][4] = {{0, 0, 0, 0}, {0, 1, 2, 3}};\n"
      "int h[][4] = {{0, 1, -1, 3}, {4, -1, 6, 2}};";
  ExpectCode(two, {.lift = 7, .variable = "h:2"}, Small());
  ExpectCode("N = 4;\nH = [1 1 0 1; 0 1 1 1];", {}, ParseCode("1101\n0111")->code);
}

TEST(Dialects, RefuseWhatAScriptComputesOrLeavesOpen) {
  const std::string matrix = "P = [0 1 -1 3; 4 -1 6 2];\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
           {"Z = 7;\n" + matrix + "P(1, 2) = 5;", "line 3: the matrix is transposed or computed"},
           {"Z = 7;\n" + matrix + "P = P - 1;", "computed"},
           {"Z = 7\nP = np.array([[0, 1], [2, 3]], dtype=int).T", "computed"},
           {"Z = 7\nP = np.array([[0, 1], [2, 3]])\nP -= 1", "computed"},
           {"N = 28; Z = N / 4;\n" + matrix, "the file computes Z"},
           {"Z = 7;\n" + matrix + "Z = 9;", "may be Z = 7 or Z = 9"},
           {"Z = 7;\n" + matrix + "Q = [0 1; 2 3];",
            "'P' (2x4), 'Q' (2x2). Pick one with --variable"},
           {"Z = 7;\n" + matrix + "Q = [0 1 2; 2 x 3];", "--variable"},
           {"int h[3][2] = {{0, 1}, {2, 3}};", "not its declared size"},
           {"% N = 7\n\\begin{bmatrix} I_1 & 5 \\\\ I_2 & I_3 \\end{bmatrix}", "'<5>'"}}) {
    const std::string message = MessageOf(ParseCode(text).status());
    EXPECT_NE(message.find(cause), std::string::npos) << text << "\n" << message;
  }
}

TEST(Dialects, ReadListsOfPositions) {
  const Code code = ParseCode("1 1 0 1 0\n0 1 1 0 0\n1 0 0 1 1")->code;
  for (const auto& [text, format] : std::vector<std::pair<const char*, const char*>>{
           {"5 3\n1 2 4\n2 3\n1 4 5\n", ""},
           {"3 5\n0 1 3\n1 2\n0 3 4\n", ""},
           {"5\n3\n3\n1 2 4\n2 3 0\n1 4 5\n", ""},
           {"5 3\n2 3\n1 3\n1 2\n2 0\n1 3\n3 0\n", ""},
           {"5 3\n2 3\n2 2 1 2 1\n3 2 3\n1 3\n1 2\n2\n1 3\n3\n", ""},
           {"3 5\n1 1 0 1 0\n0 1 1 0 0\n1 0 0 1 1\nthe end", ""},
           {"0,1,2,3,4\n1,1,0,1,0\n0,1,1,0,0\n1,0,0,1,1", ""},
           {"1 2 4\n2 3 0\n1 4 5\n", "rows"},
           {"3 1 0\n2 1\n4 3 0\n", "rows"},
           {"rows = [[0, 1, 3], [1, 2], [0, 3, 4]]", "rows"},
           {"1 3\n1 2\n2\n1 3\n3\n", "columns"},
           {"0 0\n0 1\n0 3\n1 1\n1 2\n2 0\n2 3\n2 4\n", "triplets"},
           {"3 5 8\n1 1 1\n1 2 1\n1 4 1\n2 2 1\n2 3 1\n3 1 1\n3 4 1\n3 5 1\n", "triplets"}}) {
    ExpectCode(text, {.format = format}, code);
  }
  EXPECT_EQ(ParseCode("1 1 1\n2 6 0", {.format = "triplets"})->code.length(), 6);
  EXPECT_EQ(ParseCode("1 2\n2 3", {.format = "rows", .length = 5})->code.length(), 5);
}

TEST(Dialects, ScaleAndRenumberShifts) {
  ExpectCode("1 2 0 4\n5 0 7 3", {.lift = 7, .shifts_from = 1}, Small());
  ExpectCode("4 2 21\n2 3 -1 11\n12 -1 20 8", {.lift = 7, .scale_from = 21}, Small());
  ExpectCode("7 4 2\n0 1 -1 3\n4 -1 6 2", {}, Small());
  ExpectCode("0,1,,3\n4,,6,2", {.lift = 7, .format = "grid"}, Small());
  ExpectCode("(0, 1) 3\n2 4+5", {.lift = 7, .format = "pairs"},
             ParseCode("2 2 7\n0&1 3\n2 4&5")->code);
}

TEST(Dialects, SayWhatToDoWithWhatTheyCannotRead) {
  const std::string old_mat("\0\0\0\0\1\0\0\0\1\0\0\0\0\0\0\0\2\0\0\0H\0", 22);
  for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
           {"4 2 16\n1 1 1 1\n2 2\n1 5 2 7\n3 9 4 1\n", "non-binary"},
           {"nc: 4\nmc: 2\n0 0\n0 1\n", "--input-format triplets"},
           {"16\n1 0 1024 4096\n2048 32768 0 512\n", "bit masks"},
           {"0 1 2 3\n4 5 6 0\nand so on", "line 3: 'and' is not a whole number"},
           {"4 2 7\n0 1 2 3\nx y z 3", "line 2: the file ends after 1 of the 2 rows"},
           {"MATLAB 7.3 MAT-file", "-v7"},
           {old_mat, "-v7"}}) {
    const std::string message = MessageOf(ParseCode(text).status());
    EXPECT_NE(message.find(cause), std::string::npos) << text << "\n" << message;
  }
}

TEST(Dialects, TakeForShiftsOnlyWhatCanBeNothingElse) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
           {"1 2 3 4\n2 3 5 6\n1 4 5 7\n", "lists of positions"},
           {"1 5\n2 -1\n3 7\n4 6\n", "lists of positions"},
           {"1 0 4 -1 2\n2 7 -1 3 0\n3 1 5 9 -1\n4 2 2 2 2\n", "labels"},
           {"1,2,3,4\n0,4,-1,2\n7,-1,3,0\n", "labels"},
           {"0 255 4 2\n255 1 3 7\n", "may mark the zero blocks"},
           {"0 0 0 1 1 1 2 2 2 3 3 3 4 4 4 5 5 5\n0 1 2 3 4 5 6 7 8 0 3 6 1 4 7 2 5 8", "triplets"},
           {"a b c\n1 0 4 -1\n2 7 -1 3\n", "labels"},
           {"0,1,2,3\n0,4,-1,2\n7,-1,3,0\n", "labels"},
           {"3 -1 7 -1 1 0 -1 -1 5 -1 2 -1", "one row"},
           {"1 5\t0 3\t2 11\n4 6\t7 12\t0 9\n", "parted in two ways"},
           {"0,1,3;4,-1,6", "parted in two ways"},
           {"3 x x x 1\n0 5 2 0 0\n1 2 4 6 0\n", "line 1: 'x'"},
           {"B = [[3, None, None], [None, 5, 1]]\nsnr = [1, 2]", "'None'"},
           {"Z = 13;\nB = load('b.txt');\nsnr = [1 2 3 4];", "only 'snr'"},
           {"struct base b = {13, 2, 2, {0, 1,\n 2, 3}};", "struct"},
           {"Best so far\n{\"lift\": 13, \"matrix\": [[0, 1], [2, 3]]}", "line 1: the JSON"},
           {R"({"matrix": [[0, 1], [0, 2], [1, 2], [1, 3]]})", "lists of positions"},
           {std::string("0\0 \0"
                        "1\0",
                        6),
            "byte-order mark"}}) {
    const std::string message = MessageOf(ParseCode(text, {13}).status());
    EXPECT_NE(message.find(cause), std::string::npos) << text << "\n" << message;
  }
  for (const char* text : {"0 1 | -1 3\n4 -1 | 6 2", "0\t1 -1\t3\n4\t-1\t6\t2"}) {
    ExpectCode(text, {7}, Small());
  }
  for (const char* text : {"a,b,c,d,e\n1,0,1,-1,3\n2,4,-1,6,2", "0,1,2,3\n0,1,-1,3\n4,-1,6,2"}) {
    ExpectCode(text, {.lift = 7, .format = "labelled"}, Small());
  }
}

TEST(Dialects, RefuseListsWithMoreThanPositions) {
  for (const auto& [text, cause] : std::vector<std::pair<const char*, const char*>>{
           {"3 1 2 4\n2 2 3 0\n3 1 4 5\n", "a count"},
           {"1 1 2 4\n2 2 3\n3 1 4 5\n", "own number"},
           {"1 3\n1 2\n2\n1 3\n3\n", "--input-format columns"}}) {
    const std::string message = MessageOf(ParseCode(text, {.format = "rows"}).status());
    EXPECT_NE(message.find(cause), std::string::npos) << text << "\n" << message;
  }
  ExpectCode("1 4 5\n2 4\n3 5\n", {.format = "rows"}, ParseCode("10011\n01010\n00101")->code);
}

TEST(Dialects, HintAtAGenerator) {
  const auto notes_on = [](int every) {
    std::string text;
    for (int i = 0; i < 20; ++i, text += '\n') {
      for (int j = 0; j < 60; ++j) text += (j < 20 ? i == j : (i + j) % every == 0) ? '1' : '0';
    }
    return ParseCode(text)->notes.back();
  };
  EXPECT_NE(notes_on(2).find("generator"), std::string::npos);
  EXPECT_EQ(notes_on(10).find("generator"), std::string::npos);
}

}  // namespace
}  // namespace qclift
