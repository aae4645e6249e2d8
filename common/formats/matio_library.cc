#include "common/formats/matio_library.h"

#include <dlfcn.h>

namespace qclift {
namespace {

absl::StatusOr<Matio> FindMatio() {
  void* library = dlopen(QCLIFT_MATIO_LIBRARY, RTLD_NOW | RTLD_LOCAL);
  bool complete = library != nullptr;
  const auto find = [&]<class Function>(Function& function, const char* name) {
    if (complete) function = reinterpret_cast<Function>(dlsym(library, name));
    complete = complete && function != nullptr;
  };
  Matio matio{};
  decltype(&Mat_LogInitFunc) set_log = nullptr;
  find(matio.open, "Mat_Open");
  find(matio.create, "Mat_CreateVer");
  find(matio.close, "Mat_Close");
  find(matio.read_next, "Mat_VarReadNext");
  find(matio.create_variable, "Mat_VarCreate");
  find(matio.write, "Mat_VarWrite");
  find(matio.free, "Mat_VarFree");
  find(set_log, "Mat_LogInitFunc");
  if (!complete) {
    return BadInput(".mat files need the library {}, which cannot be loaded; install matio",
                    QCLIFT_MATIO_LIBRARY);
  }
  set_log("qclift", [](int /*level*/, auto* /*message*/) {});
  return matio;
}

}  // namespace

const absl::StatusOr<Matio>& LoadMatio() {
  static const auto* const matio = new absl::StatusOr<Matio>(FindMatio());
  return *matio;
}

}  // namespace qclift
