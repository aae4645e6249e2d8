// What `encode` and `convert --generator` say of an encoder.
#pragma once

#include <string>
#include <vector>

#include "common/channel/encoding/encoder.h"

namespace qclift {

std::string DescribeEncoder(const Encoder& encoder);

// It lists the words, if there are any.
void PrintEncoderJson(const Encoder& encoder, const std::vector<std::string>& words = {});

}  // namespace qclift
