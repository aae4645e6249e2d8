#include <string>

#include "client/cli/options.h"
#include "client/commands/commands.h"
#include "client/output/terminal.h"
#include "common/support/text.h"
#include "server/store/store.h"

namespace qclift {
namespace {

absl::StatusOr<Answer> RunBackup(const Arguments& arguments) {
  QCLIFT_ASSIGN_OR_RETURN(const std::string from, ReadStoreOnly(arguments));
  const std::string to = arguments.Text("DIR");
  QCLIFT_ASSIGN_OR_RETURN(const Store store, Store::OpenExisting(from));
  QCLIFT_RETURN_IF_ERROR(store.CopyTo(to));
  Print("{} is now a store, as {} was a moment ago.\n", Printable(to), Printable(from));
  return Answer::kYes;
}

}  // namespace

Command BackupCommand() {
  return {"backup",
          "Copy a store, also while it is in use",
          {{{"DIR", "", "A new or empty directory", "", Option::Count::kRequired}, StoreOption()}},
          RunBackup};
}

}  // namespace qclift
