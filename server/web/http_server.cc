#include "server/web/http_server.h"

#include <absl/strings/escaping.h>
#include <fmt/core.h>
#include <httplib.h>

#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "common/support/text.h"

namespace qclift {
namespace {

std::string TokenIn(const std::string& header) {
  const std::vector<std::string_view> words = Split(header, " ");
  if (words.size() != 2) return "";
  std::string decoded;
  if (words[0] != "Basic" || !absl::Base64Unescape(std::string(words[1]), &decoded)) {
    return std::string(words[1]);
  }
  return decoded.substr(decoded.find(':') + 1);
}

int HttpStatusOf(const absl::Status& status) {
  if (absl::IsUnauthenticated(status)) return 401;
  if (absl::IsPermissionDenied(status)) return 403;
  if (absl::IsNotFound(status)) return 404;
  return absl::IsInvalidArgument(status) || absl::IsOutOfRange(status) ? 400 : 500;
}

// Takes the certificate with its chain, and the key.
bool UsePem(const Access& access, SSL_CTX& context) {
  const auto open = [](const std::string& text) {
    return std::unique_ptr<BIO, decltype(&BIO_free)>(
        BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  };
  const auto certificates = open(access.certificate);
  bool first = true;
  for (X509* one = nullptr;
       (one = PEM_read_bio_X509(certificates.get(), nullptr, nullptr, nullptr)) != nullptr;
       X509_free(one)) {
    std::exchange(first, false) ? SSL_CTX_use_certificate(&context, one)
                                : SSL_CTX_add1_chain_cert(&context, one);
  }
  EVP_PKEY* key = PEM_read_bio_PrivateKey(open(access.key).get(), nullptr, nullptr, nullptr);
  const bool used = key != nullptr && SSL_CTX_use_PrivateKey(&context, key) == 1;
  EVP_PKEY_free(key);
  return used && !first && SSL_CTX_set_min_proto_version(&context, TLS1_2_VERSION) == 1;
}

class PageServer final : public HttpServer {
 public:
  PageServer(Address address, Access access, PageMaker make)
      : address_(std::move(address)), access_(std::move(access)), make_(std::move(make)) {
    server_ = access_.certificate.empty()
                  ? std::make_unique<httplib::Server>()
                  : std::make_unique<httplib::SSLServer>(
                        [this](SSL_CTX& context) { return UsePem(access_, context); });
    // By default two servers would silently share a port.
    server_->set_socket_options([](socket_t socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    server_->set_payload_max_length(0);
    server_->set_keep_alive_timeout(1);
    server_->set_pre_routing_handler(
        [this](const httplib::Request& request, httplib::Response& response) {
          Answer(request, response);
          return httplib::Server::HandlerResponse::Handled;
        });
    const std::string host = address_.BareHost();
    if (address_.port == 0) {
      address_.port = server_->bind_to_any_port(host);
    } else if (!server_->bind_to_port(host, address_.port)) {
      address_.port = -1;
    }
    if (address_.port < 0) return;
    thread_ = std::thread([this] { server_->listen_after_bind(); });
    while (!server_->is_running()) std::this_thread::yield();  // Or stop() would miss it.
  }

  ~PageServer() override {
    server_->stop();
    if (thread_.joinable()) thread_.join();
  }

  int port() const override { return address_.port; }

 private:
  absl::StatusOr<Page> PageFor(const httplib::Request& request) const {
    if (request.method != "GET" && request.method != "HEAD") {
      return BadInput("these pages can only be read");
    }
    // Or any site could read an open loopback server, by pointing a name of its own at it.
    if (access_.tokens.empty() && address_.IsLoopback() && request.has_header("Host")) {
      const std::string host = request.get_header_value("Host");
      if (!ParseAddress(host).value_or(Address{host}).IsLoopback()) {
        return absl::PermissionDeniedError("reach this server as localhost");
      }
    }
    QCLIFT_RETURN_IF_ERROR(access_.Admit(TokenIn(request.get_header_value("Authorization")),
                                         Role::kRead, {request.remote_addr, request.remote_port},
                                         address_));
    return make_(request.path, request.params);
  }

  void Answer(const httplib::Request& request, httplib::Response& response) const {
    // A page may differ from one request to the next, so it is always sent whole. The library would
    // cut it.
    const_cast<httplib::Request&>(request).ranges.clear();
    response.set_header("Accept-Ranges", "none");
    absl::StatusOr<Page> page = PageFor(request);
    response.status = page.ok() ? 200 : HttpStatusOf(page.status());
    response.set_header(
        "Content-Security-Policy",
        "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; img-src data:");
    response.set_header("X-Content-Type-Options", "nosniff");
    if (response.status == 401) {
      response.set_header("WWW-Authenticate", "Basic realm=\"qclift: the password is your token\"");
    }
    if (!page.ok()) page = Page{"text/plain", Printable(MessageOf(page.status())) + "\n"};
    response.set_header("Content-Type", page->type + "; charset=utf-8");
    response.body = std::move(page->body);
  }

  Address address_;
  Access access_;
  PageMaker make_;
  std::unique_ptr<httplib::Server> server_;
  std::thread thread_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<HttpServer>> HttpServer::Start(const Address& address, Access access,
                                                              PageMaker make) {
  auto server = std::make_unique<PageServer>(address, std::move(access), std::move(make));
  if (server->port() > 0) return server;
  return absl::UnavailableError(
      fmt::format("cannot listen on {}: the port is taken, or the address is not this machine's",
                  address.Describe()));
}

}  // namespace qclift
