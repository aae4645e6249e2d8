#pragma once

#include <cstdint>

namespace qclift {

// Walks a few small trees, which takes milliseconds. A sound build on a sound machine gets
// kEngineSignature.
uint64_t MeasureEngineSignature();

}  // namespace qclift
