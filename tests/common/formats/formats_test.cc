#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "common/code/lifting.h"
#include "common/formats/base_file.h"
#include "common/formats/code_file.h"
#include "common/support/text.h"
#include "tests/support/oracles.h"

namespace qclift {
namespace {

Code Sample() { return CodeOf({7, 2, 4, {0, 1, -1, 3, 4, -1, 6, 2}}); }

std::string Written(const Code& code, Format format) {
  std::ostringstream out;
  WriteCode(code, format, out);
  return out.str();
}

TEST(Formats, KeepEveryCodeThatTheyCanHold) {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    Code code = RandomCode(24, random);
    if (round % 3 == 0) code.punctured = std::vector<bool>(code.block_columns);
    if (round % 3 == 0) code.punctured[0] = true;
    for (int index = 0; index < std::ssize(FormatNames()); ++index) {
      const auto format = static_cast<Format>(index);
      if (!CheckFits(code, format).ok()) continue;
      const std::string text = Written(code, format);
      const absl::StatusOr<CodeFile> read = ParseCode(text, {code.lift});
      ASSERT_TRUE(read.ok()) << text << read.status();
      Code expected = code;
      if (format != Format::kQc && format != Format::kJson) expected.punctured.clear();
      ASSERT_EQ(read->code, expected) << text;
      if (LostIn(code, format).empty()) {
        ASSERT_EQ(Expanded(ParseCode(text).value().code), Expanded(code)) << text;
      }
    }
  }
}

TEST(Formats, FindTheCirculantsInAnAlist) {
  const Code tanner = PublishedCode("tanner_3x5_31");
  EXPECT_EQ(ParseCode(Written(tanner, Format::kAlist)).value().code, tanner);
  const Code empty{2, 1, 1};
  EXPECT_EQ(ParseCode(Written(empty, Format::kAlist)).value().code, empty);
}

TEST(Formats, ReadWhatPeopleSaveAndPaste) {
  std::string little = "\xff\xfe";
  std::string big = "\xfe\xff";
  for (const char letter : Written(Sample(), Format::kQc)) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string& text : std::vector<std::string>{
           little, big, "\ufeff4 2 7\r\n\r\n0 1 \u22121 3\r\n4 -1 6 2",
           "# a comment\n4\t2\t7\t\n0\t1\t-1\t3.0\t\n4\t-1\t6\t2\t # another\n",
           "My [28,14] code\n0,1,-1,3,\n4,-1,6,2,\n", "a;b;c;d\r\"0\";1;-;3\r;;;\r4;-1;6.000e+00;2",
           "| 0 | 1 | -1 | 3 |\n| 4 | -1 | 6 | 9 |", "2 4 7\n0 1 -1 3\n4 -1 6 2\n",
           "```text\n0 1 -1 3\n4 -1 6 2\n```\n", "P = [0 1 -1 3; 4, -1, 6, 2];",
           "P = [0 1 ...\n -1 3 % first\n 4 -1 6 2]", "P =\n\n  0  1  -1  3\n  4  -1  6  2\n",
           "array([[ 0.,  1., -1.,  3.],\n [ 4., -1.,\n 6.,  2.]], dtype=float32)",
           "[[0 1 -1 3]\n [4 -1 6 2]]", "{{0, 1, -1, 3}, {4, -1, 6, 2}}",
           "\\begin{equation}P=\\begin{bmatrix}0&1&\\infty&3\\\\\\hline "
           "4&$-1$&6&2\\end{bmatrix}\\end{equation}",
           "\\begin{array}{rr|rr} 0 & 1 & -1 & 3 \\\\\n 4 & -1 & 6 & 2 \\\\ \\end{array}",
           R"({"status": "found", "lift": 7, "matrix": [[0,1,-1,3],[4,-1,6,2.0]]})"}) {
    const absl::StatusOr<CodeFile> read = ParseCode(text, {7});
    ASSERT_TRUE(read.ok()) << text << read.status();
    EXPECT_EQ(read->code, Sample()) << text;
  }
}

TEST(Formats, StateWhatTheyAssume) {
  const auto note = [](const char* text) { return ParseCode(text).value().notes.at(0); };
  EXPECT_EQ(note("Table 1\n2 1 5\n0 1"), "line 1: 'Table 1' is taken as a title");
  EXPECT_EQ(note("2 1 5\n0 6"), "line 2: shifts such as 6 are taken mod N = 5");
  EXPECT_EQ(note("1 1 0 1\n0 1 1 1"), "a table of zeros and ones is taken as H itself");
  EXPECT_EQ(note("Z = 9; P = [0 4]"), "N = 9, beside the matrix, is taken as its lifting degree");

  EXPECT_EQ(ParseCode("1101\n0111").value().code, ParseCode("1 1 0 1\n0 1 1 1").value().code);
  EXPECT_NE(MessageOf(ParseCode("3 2 7\n0 0 0\n0 1 3", {11}).status()).find("header with N = 7"),
            std::string::npos);

  const char* tall = "2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1\n1 2\n2\n";
  EXPECT_NE(note(tall).find("transposed"), std::string::npos);
  EXPECT_EQ(ParseCode(tall).value().code.length(), 3);
  EXPECT_EQ(ParseCode(tall, {.tall = true}).value().code.length(), 2);
}

TEST(Formats, LeaveOutTheLabelsOfATable) {
  for (const char* text : {",0,1,2,3\n0,0,1,-1,3\n1,4,-1,6,2\n", ",a,b,c,d\n5,0,1,-1,3\n9,4,-1,6,2",
                           "Table 1\n;\"1\";2;3;4;\n \nrow 1;0;1;-1;3;\nrow 2;4;-1;6;2;\n",
                           "\t0\t1\t2\t3\n0\t0\t1\t-1\t3\n1\t4\t-1\t6\t2\n",
                           "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,1,-1,3\n\"2\",4,-1,6,2\n"}) {
    const absl::StatusOr<CodeFile> read = ParseCode(text, {7});
    ASSERT_TRUE(read.ok()) << text << read.status();
    EXPECT_EQ(read->code, Sample()) << text;
    EXPECT_TRUE(read->notes.back().ends_with("taken as labels")) << text;
  }
  // These start with a separator too, and have no labels.
  for (const char* text : {",My code,,\n0,1,-1,3\n4,-1,6,2", ",a,b,c,d\n,0,1,-1,3\n,4,-1,6,2",
                           "\t0\t1\t-1\t3\n4\t-1\t6\t2"}) {
    EXPECT_EQ(ParseCode(text, {7}).value().code, Sample()) << text;
  }
  EXPECT_FALSE(ParseCode(",1,2,3\n4,5,6,0", {7}).ok());
  EXPECT_FALSE(ParseCode(",1,5,3\n0,5,6,0", {7}).ok());
}

TEST(Formats, DropABasesFirstLineOnlyIfItGivesTheSize) {
  for (const auto& [text, rows, columns] : {std::tuple("3 5 7\n* * *\n* * *\n", 3, 3),
                                            {"3 5 7\n0 1 2\n0 2 4\n", 3, 3},
                                            {"2 3 7\n* * *\n* * *\n* * *\n", 4, 3},
                                            {"[3 2 7; 0 1 2; 0 2 4]", 3, 3},
                                            {"2 2\n* *\n* *\n", 3, 2},
                                            {"3 2 7\n* * *\n* * *\n0 1 1\n", 4, 3},
                                            {"3 2 7\n* * *\n* * *\n", 2, 3},
                                            {"2 4\n* * * *\n* * 0 *\n", 2, 4}}) {
    const Base base = ParseBaseFile(text, BaseTable::kShifts).value().base;
    EXPECT_EQ(std::pair(base.rows, base.columns), std::pair(rows, columns)) << text;
  }
  EXPECT_FALSE(ParseBaseFile("5 3 7\n* * * *\n* * * *\n", BaseTable::kShifts).ok());
}

TEST(Formats, KeepTheNameAndThePuncturing) {
  for (const char* text :
       {"4 2 7\n0 0 0 0\n0 1 2 3\n1 0 1 1\n", "4 2 7\n0 * * *\n0 1 * *\n1 0 1 1\n"}) {
    EXPECT_EQ(ParseBaseFile(text, BaseTable::kShifts).value().punctured,
              (std::vector{false, true, false, false}));
  }
  const Code code =
      ParseCode(R"({"name": "a \"b\"", "lift": 1, "matrix": [[0, -1], [-1, 0]]})")->code;
  std::ostringstream out;
  WriteCode(code, Format::kJson, out);
  EXPECT_EQ(ParseBaseFile(out.str(), BaseTable::kMask).value().name, "a \"b\"");
  EXPECT_EQ(LostIn(code, Format::kQc).size(), 1);
}

TEST(Formats, ChooseTheSetOfAnNrTable) {
  const char* text =
      "Row index;Column index;Set index ;;;;;;;\n;;0;1;2;3;4;5;6;7\n"
      "0;0;10;11;12;13;14;15;16;17\n;2;20;21;22;23;24;25;60;27\n1;1;30;31;32;33;34;35;36;37\n";
  EXPECT_EQ(ParseCode(text, {52}).value().code, CodeOf({52, 2, 3, {16, -1, 8, -1, 36, -1}}));
  EXPECT_FALSE(ParseCode(text).ok());
  EXPECT_FALSE(ParseCode(text, {17}).ok());
}

TEST(Formats, NameTheLineAndTheCause) {
  const std::string market = "%%MatrixMarket matrix coordinate pattern general\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, const char*>>{
           {"", "empty"},
           {"\x1f\x8b\x08", "compressed"},
           {"0 1 2 3\n4 5 6 7", "line 1: this is a table of shifts"},
           {"4 2 7\n0 1 2 3\n", "line 2: the file ends after 1 of the 2 rows"},
           {"4 2 7\n0 1 2 3\n4 5", "line 3: this row has 2 entries, not 4"},
           {"4 1 7\n0 1 2 3\n4 5 6 0", "line 3: the header gives 1 rows"},
           {"0 1 x 3\n4 5 6 0", "line 1: 'x' is not a whole number"},
           {"#REF!,1,2,3\n4,5,6,0", "line 1: '#REF!' is not a whole number"},
           {"1\t\t4\t3\n5\t6\t\t2", "line 1: the cell before '4' is empty"},
           {"2 1 7\n0 1.5", "line 2: '1.5' is not a whole number"},
           {"2 1 7\n0 -2", "line 2: entry 2 has a negative shift"},
           {"2 1 7\n0 3&10", "line 2: entry 2 has the shift 3 twice"},
           {"4,1,7\n0,,1,2", "line 2: the cell before '1' is empty"},
           {"2 1 0\n0 0", "line 1: the numbers of rows and columns, and N"},
           {"2 1 2000000000\n0 0", "past the limit"},
           {"2000000000 5\n3 3\n1 1 1", "past the limit"},
           {"3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n", "line 6: the file ends before the list of column 3"},
           {"3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 3\n2 3\n", "line 8: the lists disagree"},
           {"3 2\n2 2\n1 2 1\n2 2\n1\n0 1\n1\n0 1\n1 2\n", "line 6: column 2 has degree 2"},
           {market + "2 3 3\n1 1\n2 2\n", "line 4: the file ends after 2 entries"},
           {market + "2 3 2\n1 1\n1 1\n", "line 4: row 1, column 1 is given twice"},
           {market + "2 3 1\n0 1\n", "line 3: row 0, column 1 is outside"},
           {"\nP = [0 1; 2 3", "line 2: this [ is never closed"},
           {"P = [0 1; 2 3]';", "transposed"},
           {"[[0 1 ... 5]\n [1 2 ... 3]]", "line 1: entries are left out"},
           {"{\"lift\": 7,\n \"matrix\": [[0,", "line 2: the JSON is broken"},
           {R"({"version": 2, "lift": 7, "matrix": [[0]]})", "newer qclift"}}) {
    const std::string message = MessageOf(ParseCode(text).status());
    EXPECT_NE(message.find(cause), std::string::npos) << text << "\n" << message;
  }
}

}  // namespace
}  // namespace qclift
