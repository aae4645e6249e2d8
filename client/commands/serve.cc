#include <absl/time/clock.h>
#include <sys/resource.h>

#include <cstdio>
#include <memory>
#include <optional>
#include <string>

#include "client/cli/host_options.h"
#include "client/cli/interrupt.h"
#include "client/cli/network.h"
#include "client/cli/options.h"
#include "client/cli/tls_certificate.h"
#include "client/commands/commands.h"
#include "client/output/terminal.h"
#include "common/support/limits.h"
#include "common/support/log.h"
#include "server/web/http_server.h"

#include "server/pages/pages.h"

namespace qclift {
namespace {

absl::StatusOr<Address> ReadAddress(const Arguments& arguments, const char* key,
                                    const Access& access) {
  QCLIFT_ASSIGN_OR_RETURN(Address address, ParseAddress(arguments.Text(key)));
  QCLIFT_RETURN_IF_ERROR(access.MayListenOn(address));
  return address;
}

absl::StatusOr<Answer> RunServe(const Arguments& arguments) {
  Host::Options options;
  QCLIFT_ASSIGN_OR_RETURN(options.access, ReadAccess(arguments));
  QCLIFT_ASSIGN_OR_RETURN(options.address, ReadAddress(arguments, "--listen", options.access));
  std::optional<Address> http;
  if (arguments.Has("--http")) {
    QCLIFT_ASSIGN_OR_RETURN(http, ReadAddress(arguments, "--http", options.access));
  }
  std::optional<ServerCertificate> certificate;
  if (arguments.Has("--tls-cert")) {
    QCLIFT_ASSIGN_OR_RETURN(certificate,
                            ServerCertificate::Of(options.access.certificate, options.access.key));
  }
  QCLIFT_ASSIGN_OR_RETURN(options.store, ReadStore(arguments));
  QCLIFT_ASSIGN_OR_RETURN(options.workers.threads,
                          arguments.SmallInteger("--threads", 0, kMaxThreads));
  QCLIFT_ASSIGN_OR_RETURN(options.coordinator, ReadTrust(arguments));
  QCLIFT_RETURN_IF_ERROR(CheckRoomForThreads(options.workers.threads));
  options.coordinator.standing = true;

  // Each worker takes a file descriptor, and the usual soft limit is 1024.
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
  SetLogLevel(LogLevel::kInfo);
  const StopFlag& interrupted = CatchInterrupts();
  QCLIFT_ASSIGN_OR_RETURN(const auto host, Host::Start(options));
  std::unique_ptr<HttpServer> pages;
  if (http) {
    const auto make = [&](const std::string& path, const Parameters& parameters) {
      return MakePage(host->coordinator(), path, parameters);
    };
    QCLIFT_ASSIGN_OR_RETURN(pages, HttpServer::Start(*http, options.access, make));
  }
  Print("listening on {}:{}\n", options.address->host, host->server().port());
  if (http) {
    Print("pages at http{}://{}:{}/\n", options.access.certificate.empty() ? "" : "s", http->host,
          pages->port());
  }
  std::fflush(stdout);
  do {
    if (certificate) certificate->LogWhenDue(!options.address->IsLoopback());
    QCLIFT_RETURN_IF_ERROR(host->health());
    absl::SleepFor(absl::Milliseconds(50));
  } while (!interrupted.raised());
  return Answer::kYes;
}

}  // namespace

Command ServeCommand() {
  return {"serve",
          "Run a coordinator",
          {{{"--listen", "HOST:PORT", "Where to listen; port 0 takes a free one", "127.0.0.1:7420"},
            {"--http", "HOST:PORT", "Serve the web pages and /metrics there"},
            StoreOption(),
            {"--threads", "T", "Worker threads of its own", "0"}},
           TrustOptions(),
           AccessOptions()},
          RunServe};
}

}  // namespace qclift
