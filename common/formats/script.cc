// Matrices that are written out in MATLAB, Python, C or Mathematica. Nothing is run: a matrix that
// the script goes on to change is refused.

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/formats/dialects.h"
#include "common/formats/source_text.h"
#include "common/support/text.h"

namespace qclift {
namespace {

constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kSpace = " \t\n";

// The last character before this place that is not white, or 0.
char LetterBefore(std::string_view text, size_t place) {
  const size_t at = text.substr(0, place).find_last_not_of(kSpace);
  return at == kNowhere ? '\0' : text[at];
}

// Whether its arrays are in braces, as in C and Mathematica.
bool UsesBraces(std::string_view text) {
  const bool has_brackets = text.find('[') != kNowhere;
  for (size_t at = 0; (at = text.find('{', at)) != kNowhere; ++at) {
    const size_t next = text.find_first_not_of(kSpace, at + 1);
    const size_t sign = text.substr(0, at).find_last_not_of(kSpace);
    if (next != kNowhere && text[next] == '{') return true;
    const bool is_assigned = sign != kNowhere && text[sign] == '=';
    if (is_assigned && (LetterBefore(text, sign) == ']' || !has_brackets)) return true;
  }
  return false;
}

std::string WithoutComments(std::string_view source, bool is_c) {
  using Marks = std::pair<std::string_view, std::string_view>;
  static constexpr std::array kOfC = {Marks{"/*", "*/"}, Marks{"//", "\n"}, Marks{"#", "\n"},
                                      Marks{"(*", "*)"}};
  static constexpr std::array kOfOthers = {Marks{"%{\n", "%}"}, Marks{"%", "\n"}, Marks{"#", "\n"},
                                           Marks{R"(""")", R"(""")"}};
  std::string text(source);
  for (size_t at = 0; (at = text.find_first_of("/#(%\"", at)) != kNowhere; ++at) {
    for (const auto& [open, close] : is_c ? kOfC : kOfOthers) {
      if (!source.substr(at).starts_with(open)) continue;
      // In C, "(*" begins no comment.
      if (open == "(*" && !source.substr(at).starts_with("(* ")) continue;
      const size_t end = source.find(close, at + open.size());
      Blank(text, at, end == kNowhere ? end : end + close.size());
      break;
    }
  }
  return text;
}

// A list in brackets, and what its statement says of it.
struct Literal {
  std::string name;
  std::vector<std::optional<int64_t>> declared;  // The sizes in a C declaration.
  size_t open = 0;
  size_t close = 0;  // Nowhere if it is never closed.
  int line = 0;
  int depth = 1;
};

// Sets the name and the sizes from the statement's start, as in "int h[3][5] =" or "P = np.array(".
void NameFromStatement(std::string_view text, Literal& literal) {
  constexpr size_t kLongestStart = 300;
  const size_t from = literal.open - std::min(literal.open, kLongestStart);
  std::string_view start = Trim(text.substr(from, literal.open - from));
  start.remove_prefix(start.find_last_of(";\n") + 1);
  start = Trim(start.substr(0, start.find('=')));
  while (start.ends_with(']') && start.rfind('[') != kNowhere) {
    const size_t open = start.rfind('[');
    literal.declared.insert(literal.declared.begin(),
                            ParseInteger(start.substr(open + 1, start.size() - open - 2)));
    start = Trim(start.substr(0, open));
  }
  start = start.substr(0, start.find(": "));  // Python's annotation.
  literal.name = NameBefore(start, start.size());
}

// Whether a list that opens here is a value, and no index, size or block of statements.
bool OpensValue(std::string_view text, size_t at, bool is_c) {
  const char before = LetterBefore(text, at);
  if (is_c) return before == '=' || before == ']' || before == '\0';
  const char adjacent = at == 0 ? ' ' : text[at - 1];
  return !absl::ascii_isalnum(adjacent) && adjacent != '_' && adjacent != ')' && adjacent != ']';
}

// A sparse table may have more letters than digits, if a word such as NaN marks its zero blocks.
bool IsMostlyNumbers(std::string_view body) {
  const auto digits = std::ranges::count_if(body, absl::ascii_isdigit);
  std::string letters;
  std::ranges::copy_if(body, std::back_inserter(letters), absl::ascii_isalpha);
  if (digits > std::ssize(letters)) return true;
  constexpr size_t kLongestWord = 10;
  const size_t again =
      letters.find(letters.substr(0, std::min(kLongestWord, letters.size() / 2)), 1);
  return digits > 2 && again <= kLongestWord &&
         std::equal(letters.begin() + again, letters.end(), letters.begin());
}

// Whether a number stands in the outer list, beside the inner ones.
bool HasLooseNumbers(std::string_view body) {
  int depth = 0;
  return std::ranges::any_of(body, [&](char letter) {
    depth += (letter == '[' || letter == '{' ? 1 : 0) - (letter == ']' || letter == '}' ? 1 : 0);
    return depth == 0 && absl::ascii_isdigit(letter);
  });
}

std::vector<Literal> LiteralsIn(std::string_view text, bool is_c) {
  const char* marks = is_c ? "{}" : "[]";
  std::vector<Literal> literals;
  int line = 1;
  size_t counted = 0;
  for (size_t at = 0; (at = text.find(marks[0], at)) != kNowhere; ++at) {
    if (!OpensValue(text, at, is_c)) continue;
    line += LineAt(text.substr(counted), at - counted) - 1;
    Literal literal{.open = counted = at, .line = line};
    for (int depth = 1; depth > 0 && (at = text.find_first_of(marks, at + 1)) != kNowhere;) {
      depth += text[at] == marks[0] ? 1 : -1;
      literal.depth = std::max(literal.depth, depth);
    }
    literal.close = at;
    if (IsMostlyNumbers(text.substr(literal.open, at - literal.open))) {
      NameFromStatement(text, literal);
      literals.push_back(std::move(literal));
    }
    if (at == kNowhere || literals.size() > kMaxVariables) break;
  }
  return literals;
}

// C fills a flat list into the declared shape, whatever its lines are.
absl::StatusOr<NumberRows> AsDeclared(NumberRows rows, const Literal& literal) {
  if (literal.declared.size() != 2) return rows;
  const std::optional<int64_t> width = literal.declared[1];
  if (literal.depth == 1 && width > 0) {
    NumberRows folded;
    for (const NumberRow& row : rows) {
      for (const int cell : row.cells) {
        if (folded.empty() || folded.back().size() == width) folded.push_back({row.line});
        folded.back().cells.push_back(cell);
      }
    }
    rows = std::move(folded);
  }
  if (literal.declared[0].value_or(rows.size()) != std::ssize(rows) ||
      width.value_or(rows[0].size()) != rows[0].size()) {
    return BadLine(literal.line, "the array has {} rows of {}, which is not its declared size",
                   rows.size(), rows[0].size());
  }
  return rows;
}

absl::StatusOr<NumberRows> RowsOfLiteral(std::string_view text, const Literal& literal) {
  const char open = text[literal.open];
  if (literal.close == kNowhere) {
    return BadLine(literal.line, "this {} is never closed; is the file cut short?", open);
  }
  std::string body(text.substr(literal.open + 1, literal.close - literal.open - 1));
  if (literal.depth > 2 || (literal.depth == 2 && HasLooseNumbers(body))) {
    return BadLine(literal.line,
                   "this is a struct, or an array of more than two dimensions; write the matrix as "
                   "an array of its own");
  }
  // Only MATLAB's flat lists are surely decimal. Up to 07 it makes no difference.
  for (size_t at = 0;
       (open == '{' || literal.depth == 2) && (at = body.find('0', at)) != kNowhere;) {
    const size_t end = std::min(body.size(), body.find_first_not_of("0123456789", at));
    const std::string_view digits = std::string_view(body).substr(at, end - at);
    const bool starts = at == 0 || (!absl::ascii_isalnum(body[at - 1]) && body[at - 1] != '.');
    if (starts && digits.find_first_not_of('0') < digits.size() - 1) {
      return BadLine(literal.line + LineAt(body, at) - 1,
                     "{} is octal in C and in Python 2; write it in decimal, without a leading 0",
                     Quoted(digits));
    }
    at = end;
  }
  std::ranges::replace(body, open, ' ');
  std::ranges::replace(body, '\\', ' ');  // It continues a line.
  // In MATLAB a line's end ends a row, unless the line ends in three dots.
  for (size_t at = 0; literal.depth == 1 && (at = body.find("...", at)) != kNowhere; ++at) {
    const size_t end = body.find('\n', at);
    if (end == kNowhere || !Trim(std::string_view(body).substr(at + 3, end - at - 3)).empty()) {
      break;
    }
    std::fill(&body[at], &body[end + 1], ' ');
  }
  QCLIFT_ASSIGN_OR_RETURN(NumberRows rows,
                          RowsOfBody(body, literal.line, literal.depth == 2 ? "]}" : ";\n"));
  return AsDeclared(std::move(rows), literal);
}

// As in "]'", "]) - 1" and "1 + [".
bool IsComputedWith(std::string_view text, const Literal& literal, const NumberRows& rows) {
  constexpr size_t kLongestEnd = 300;
  std::string_view after = text.substr(literal.close + 1, kLongestEnd);
  after = after.substr(0, after.find_first_of(";\n"));
  if (Trim(after).starts_with(',') && after.find(')') != kNowhere) {
    after.remove_prefix(after.find(')'));  // Past dtype=.
  }
  after.remove_prefix(std::min(after.size(), after.find_first_not_of(") \t")));
  if (after.starts_with(".reshape(")) {
    const size_t start = after.find_first_not_of('(', after.find('('));
    const std::string_view size = after.substr(std::min(start, after.size()));
    return ParseInteger(size.substr(0, size.find(','))).value_or(-1) != std::ssize(rows) &&
           !(size.starts_with("-1") && rows.size() > 1);
  }
  const auto is_one_of = [](char letter, std::string_view letters) {
    return letters.find(letter) != kNowhere;
  };
  const size_t call = text.substr(0, literal.open).find_last_not_of(kSpace);
  const bool is_turned =
      call != kNowhere && text[call] == '(' &&
      (NameBefore(text, call) == "transpose" || NameBefore(text, call) == "reshape" ||
       NameBefore(text, call).starts_with("flip"));
  return is_turned || is_one_of(LetterBefore(text, literal.open), "+-*") ||
         (!after.empty() && is_one_of(after[0], "'+-*/")) ||
         (after.starts_with('.') && !after.starts_with(".astype") && after.size() > 1);
}

// Whether what follows a name assigns to it, or to a part of it.
bool ChangesVariable(std::string_view rest, const std::string& name) {
  rest = rest.substr(0, rest.find_first_of(";\n"));
  size_t at = 0;
  bool indexed = false;
  for (int depth = 0; at < rest.size(); ++at) {
    const bool opens = rest[at] == '(' || rest[at] == '[';
    if (depth == 0 && !opens && rest[at] != ' ') break;
    indexed |= opens;
    depth += (opens ? 1 : 0) - (rest[at] == ')' || rest[at] == ']' ? 1 : 0);
  }
  rest.remove_prefix(at);
  if (rest.size() > 1 && rest[1] == '=') return rest.find_first_of("+-*/") == 0;
  if (!rest.starts_with('=')) return false;
  const std::string_view value = Trim(rest.substr(1));
  for (const char* same : {"sparse", "logical", "double", "full", "np.array", "np.asarray",
                           "numpy.array", "np.matrix"}) {
    const std::string call = same + ("(" + name);
    if (value == call + ")" || value.starts_with(call + ", dtype")) return indexed;
  }
  return true;
}

// The place of a later statement that changes the variable, short of writing it out anew.
size_t LaterChange(std::string_view text, const Literal& literal, size_t next_literal) {
  constexpr size_t kLongestStatement = 300;
  if (literal.name.empty()) return kNowhere;
  if (next_literal != kNowhere) text = text.substr(0, text.rfind(literal.name, next_literal));
  for (size_t at = literal.close; (at = text.find(literal.name, at)) != kNowhere; ++at) {
    const size_t before = text.find_last_not_of(" \t", at - 1);
    if ((text[before] == '\n' || text[before] == ';') &&
        ChangesVariable(text.substr(at + literal.name.size(), kLongestStatement), literal.name)) {
      return at;
    }
  }
  return kNowhere;
}

// A table of results is no candidate, unless it is all there is.
bool HasFractions(std::string_view body) {
  for (size_t at = 0; (at = body.find('.', at)) != kNowhere; ++at) {
    const size_t digit = body.find_first_not_of('0', at + 1);
    if (digit != kNowhere && absl::ascii_isdigit(body[digit])) return true;
  }
  return body.find("e-") != kNowhere;
}

}  // namespace

bool LooksLikeScript(std::string_view text) {
  if (text.find_first_of("[{") == kNowhere) return false;
  const bool is_c = UsesBraces(text);
  const std::string live = WithoutComments(text, is_c);
  return std::ranges::any_of(LiteralsIn(live, is_c), [&](const Literal& literal) {
    // A title may cite "[12]" or name a "[155,64] code".
    const char before = LetterBefore(live, literal.open);
    return before == '=' || before == '(' ||
           live.find_first_of("[{;\n", literal.open + 1) < literal.close ||
           (before == '\0' && Trim(live).ends_with(']'));
  });
}

absl::StatusOr<Variables> VariablesOfScript(std::string_view text) {
  const bool is_c = UsesBraces(text);
  const auto live = std::make_shared<const std::string>(WithoutComments(text, is_c));
  std::vector<Literal> literals = LiteralsIn(*live, is_c);
  if (literals.size() > kMaxVariables) return TooManyVariables();
  if (literals.size() > 1) {
    std::erase_if(literals, [&](const Literal& literal) {
      return HasFractions(
          std::string_view(*live).substr(literal.open, literal.close - literal.open));
    });
  }
  Variables variables{.scalars = LiftsNamedIn(text, *live), .words = *live};
  for (const std::string_view line : Split(text, "\n")) {
    if (line.starts_with("#define")) variables.words += line.substr(0, line.find('/'));
  }
  for (auto literal = literals.begin(); literal != literals.end(); ++literal) {
    const auto next = std::ranges::find(literal + 1, literals.end(), literal->name, &Literal::name);
    absl::StatusOr<NumberRows> rows = RowsOfLiteral(*live, *literal);
    // A list that cannot be read still counts, so that no other is silently taken for it.
    const std::string_view body =
        std::string_view(*live).substr(literal->open + 1, literal->close - literal->open - 1);
    const int64_t guess =
        1 + std::ranges::count_if(Trim(body), [](char letter) {
          return letter == ';' || letter == '\n' || letter == '[' || letter == '{';
        });
    MatrixVariable& matrix = variables.matrices.emplace_back(
        MatrixVariable{literal->name, rows.ok() ? std::ssize(*rows) : guess,
                       rows.ok() ? (*rows)[0].size() : guess});
    matrix.load = [live, rows = std::move(rows), literal = *literal,
                   end = next == literals.end() ? kNowhere
                                                : next->open]() -> absl::StatusOr<MatrixValues> {
      QCLIFT_RETURN_IF_ERROR(rows.status());
      const size_t change =
          IsComputedWith(*live, literal, *rows) ? literal.close : LaterChange(*live, literal, end);
      if (change == kNowhere) return *rows;
      return BadLine(LineAt(*live, change),
                     "the matrix is transposed or computed with, and a script is never run; paste "
                     "its final values, or save it as .mat or .npy");
    };
  }
  return variables;
}

}  // namespace qclift
