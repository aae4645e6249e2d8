// A table of shifts that does not come with its N, and the rules by which a standard fits its table
// to an N and punctures it.

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/code/column_list.h"
#include "common/code/standards.h"
#include "common/formats/dialects.h"
#include "common/support/limits.h"

namespace qclift {
namespace {

// For a table of 802.16e's width whose shifts do not fit N, and are not known to be that
// standard's for 96.
absl::Status NeedsScalingRule(int largest, int lift, const std::optional<Standard>& standard) {
  return BadInput(
      "shifts such as {0} do not fit N = {1}, and {2}. 802.16e makes them floor(s N / 96), but "
      "takes them mod N at rate 2/3A. To scale them give --scale-from with the N that they are "
      "for, such as 96; to take them mod N give --scale-from {1}",
      largest, lift,
      standard ? fmt::format("are not those of {} at N = 96", standard->name)
               : "the pattern is that of no table that qclift knows");
}

}  // namespace

absl::StatusOr<Code> ReadShifts(NumberRows rows, ReadOptions& options, Notes& notes) {
  QCLIFT_RETURN_IF_ERROR(CheckWidth(rows, rows[0].size()));
  const bool from_one = !options.shifts_from && SeemsCountedFromOne(rows, options.lift);
  if (!options.lift && options.wanted == Wanted::kCode) {
    const auto shifted = std::ranges::find_if_not(rows, IsBinary);
    return BadLine((shifted == rows.end() ? rows[0] : *shifted).line,
                   "this is a table of shifts, and the file does not give their lifting degree N; "
                   "give it with --lift{}",
                   from_one ? fmt::format(". {} too", kFromOneAdvice) : "");
  }
  if (from_one && LargestCell(rows) == options.lift) {
    return BadInput(
        "a shift equals N = {}, no entry is -1, and zeros repeat. {}; if 0 is the identity, give "
        "--shifts-from 0",
        *options.lift, kFromOneAdvice);
  }
  if (std::exchange(options.shifts_from, std::nullopt) == 1) CountShiftsFromZero(rows);
  const int largest = LargestCell(rows);
  const int room = std::clamp<int>(largest, 1, kMaxCodeLength) + 1;
  Notes reduced;
  QCLIFT_ASSIGN_OR_RETURN(Code code, CodeFromShifts(rows, options.lift.value_or(room), reduced));
  const std::optional<Standard> standard = StandardOf(code);
  const auto scaling = standard.value_or(Standard()).scaling;
  // Of 50 random shifts for N = 96, all are smaller in one table of 800. Those of a table that has
  // been scaled to 84 or less are all smaller.
  constexpr int kHighShift = 84;
  const bool is_for_96 =
      scaling == Standard::Scaling::kFloor && largest >= kHighShift && largest < kWimaxLift;
  const std::optional<int> lift = options.lift ? options.lift : options.searched_lift;
  if (is_for_96 && !lift && options.wanted == Wanted::kBase) {
    return BadInput(
        "it has the pattern of {}, whose shifts become floor(s N / 96), but a search over several "
        "N takes fixed shifts mod N. To scale them give one N with --lift; to take them mod N, "
        "convert the table to .qc with --lift 96 first",
        standard->name);
  }
  if (scaling == Standard::Scaling::kRemainder && !standard->punctured.empty() && options.lift &&
      !options.scale_from) {
    const absl::Status meant = CheckIsNrTableFor(rows, *lift);
    if (!meant.ok()) {
      return BadInput(
          "it has the pattern of {}, but {}. To take its shifts mod N all the same, give "
          "--scale-from {}",
          standard->name, MessageOf(meant), *lift);
    }
  }
  const bool fits = !lift || largest < *lift || options.scale_from;
  if (!fits && scaling == Standard::Scaling::kRemainder) {
    // A base keeps its shifts, so that it is one problem at every N.
    return options.lift ? Scaled(std::move(code), *lift, notes) : code;
  }
  if (fits || code.block_columns != kWimaxColumns || (largest >= kWimaxLift && !standard)) {
    notes.insert(notes.end(), reduced.begin(), reduced.end());
    return code;
  }
  if (!is_for_96) return NeedsScalingRule(largest, *lift, standard);
  QCLIFT_ASSIGN_OR_RETURN(code, CodeFromShifts(rows, kWimaxLift, notes));
  return Scaled(std::move(code), *lift, notes);
}

absl::StatusOr<Code> Scaled(Code code, int lift, Notes& notes) {
  QCLIFT_RETURN_IF_ERROR(
      CheckCodeSize(code.block_rows, code.block_columns, lift, std::ssize(code.circulants)));
  const Standard standard = StandardOf(code).value_or(Standard());
  const bool by_remainder = standard.scaling == Standard::Scaling::kRemainder;
  if (by_remainder || (standard.scaling == Standard::Scaling::kFloor && lift != code.lift)) {
    notes.push_back(fmt::format("it has the pattern of {}, so each shift s is taken as {}",
                                standard.name,
                                by_remainder ? fmt::format("s mod {}", lift)
                                             : fmt::format("floor({} s / {})", lift, code.lift)));
  }
  for (Circulant& one : code.circulants) {
    one.shift =
        by_remainder ? one.shift % lift : static_cast<int>(int64_t{one.shift} * lift / code.lift);
  }
  code.lift = lift;
  if (std::ranges::adjacent_find(code.circulants) != code.circulants.end()) {
    return BadInput("two shifts of one block become the same when they are scaled");
  }
  return code;
}

std::vector<bool> PuncturingByStandard(const Code& code, Notes& notes) {
  Standard standard = StandardOf(code).value_or(Standard());
  if (!standard.punctured.empty()) {
    constexpr size_t kLongestList = 30;
    const std::string list = DescribeColumns(standard.punctured);
    notes.push_back(fmt::format(
        "it has the pattern of {}, and so is punctured{}; --puncture none sends every bit",
        standard.name, list.size() > kLongestList ? "" : " as by --puncture " + list));
  }
  return std::move(standard.punctured);
}

}  // namespace qclift
