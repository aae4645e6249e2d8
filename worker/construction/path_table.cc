// Highway includes this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "worker/construction/path_table.cc"

#include "worker/construction/path_table.h"

#include <algorithm>

#include "common/support/bits.h"

// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace qclift::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using SumTag = hn::CappedTag<uint16_t, 16>;

void AddUpRows(const uint16_t* table, int width, std::span<const int> rows, uint16_t* sums) {
  const SumTag tag;
  const auto lanes = static_cast<int>(hn::Lanes(tag));
  for (int first = 0; first < width; first += 2 * lanes) {
    auto low = hn::Zero(tag);
    auto high = hn::Zero(tag);
    for (const int row : rows) {
      const uint16_t* at = table + (row * width) + first;
      low = hn::SaturatedAdd(low, hn::LoadU(tag, at));
      high = hn::SaturatedAdd(high, hn::LoadU(tag, at + lanes));
    }
    hn::StoreU(low, tag, sums + first);
    hn::StoreU(high, tag, sums + first + lanes);
  }
}

void ListAtMost(std::span<const uint16_t> sums, int most, std::vector<int>& places) {
  const SumTag tag;
  const auto limit = hn::Set(tag, static_cast<uint16_t>(most + 1));
  for (size_t first = 0; first < sums.size(); first += hn::Lanes(tag)) {
    uint8_t bytes[8] = {};
    hn::StoreMaskBits(tag, hn::LoadU(tag, &sums[first]) < limit, bytes);
    for (const int lane : BitsOf(bytes[0] + (256U * bytes[1]))) {
      places.push_back(static_cast<int>(first) + lane);
    }
  }
}

}  // namespace qclift::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qclift {

HWY_EXPORT(AddUpRows);
HWY_EXPORT(ListAtMost);

PathTable::PathTable(const EditableGraph& graph)
    : checks_(graph.checks()),
      width_((checks_ + 31) / 32 * 32),
      table_(static_cast<size_t>(checks_) * width_),
      sums_(width_) {
  for (int check = 0; check < checks_; ++check) {
    table_[(check * width_) + check] = kNear;
  }
  EditableGraph rest = graph;
  for (int v = 0; v < graph.variables(); ++v) {
    for (const int check : graph.ChecksOf(v)) {
      rest.Unlink(v, check);
      Add(rest, v, check);
    }
  }
}

void PathTable::Change(const EditableGraph& graph, int variable, int check, int sign) {
  const auto onward = [&](int from, int middle) {
    for (const int other : graph.VariablesOf(middle)) {
      if (other == variable) continue;
      for (const int to : graph.ChecksOf(other)) {
        if (to != middle) ChangePair(from, to, sign);
      }
    }
  };
  for (const int own : graph.ChecksOf(variable)) {
    ChangePair(own, check, sign * kNear);
    onward(check, own);
    onward(own, check);
  }
}

std::span<uint16_t> PathTable::SumRows(std::span<const int> checks) {
  HWY_DYNAMIC_DISPATCH(AddUpRows)(table_.data(), width_, checks, sums_.data());
  std::fill(sums_.begin() + checks_, sums_.end(), kNear);
  return std::span(sums_).first(checks_);
}

void PathTable::FindAtMost(int most, std::vector<int>& checks) const {
  checks.clear();
  HWY_DYNAMIC_DISPATCH(ListAtMost)(sums_, most, checks);
}

}  // namespace qclift
#endif
