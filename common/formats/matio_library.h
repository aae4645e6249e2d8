// matio's functions. The library is loaded when it is first needed: with the HDF5 and curl that it
// pulls in, it would add a third to the time that every command takes to start.
#pragma once

#include <matio.h>

#include "common/support/status.h"

namespace qclift {

struct Matio {
  decltype(&Mat_Open) open;
  decltype(&Mat_CreateVer) create;
  decltype(&Mat_Close) close;
  decltype(&Mat_VarReadNext) read_next;
  decltype(&Mat_VarCreate) create_variable;
  decltype(&Mat_VarWrite) write;
  decltype(&Mat_VarFree) free;
};

const absl::StatusOr<Matio>& LoadMatio();

}  // namespace qclift
