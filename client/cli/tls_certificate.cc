#include "client/cli/tls_certificate.h"

#include <arpa/inet.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <memory>

#include <absl/strings/str_join.h>
#include <absl/time/clock.h>

#include "common/support/log.h"
#include "proto/wire/channel.h"

namespace qclift {
namespace {

template <class T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

Owned<BIO> PemSource(const std::string& pem) {
  return {BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_vfree};
}

Owned<X509> NextCertificate(BIO* source) {
  return {PEM_read_bio_X509(source, nullptr, nullptr, nullptr), X509_free};
}

absl::Time TimeOf(const ASN1_TIME* time) {
  std::tm parts{};
  ASN1_TIME_to_tm(time, &parts);
  return absl::FromTM(parts, absl::UTCTimeZone());
}

std::string ShownTime(absl::Time time) {
  return absl::FormatTime("%Y-%m-%d %H:%M UTC", time, absl::UTCTimeZone());
}

absl::Status CheckDates(const X509* certificate) {
  if (const absl::Time end = TimeOf(X509_get0_notAfter(certificate)); end < absl::Now()) {
    return BadInput("the certificate expired on {}; make a new one", ShownTime(end));
  }
  if (const absl::Time start = TimeOf(X509_get0_notBefore(certificate)); start > absl::Now()) {
    return BadInput("the certificate is not valid until {}; check the clock", ShownTime(start));
  }
  return absl::OkStatus();
}

// As in an Address. The common name counts only if there is no other.
std::vector<std::string> HostsNamedBy(const X509* certificate) {
  const Owned<GENERAL_NAMES> names(static_cast<GENERAL_NAMES*>(X509_get_ext_d2i(
                                       certificate, NID_subject_alt_name, nullptr, nullptr)),
                                   GENERAL_NAMES_free);
  std::vector<std::string> hosts;
  std::array<char, 256> text{};
  for (int i = 0; i < sk_GENERAL_NAME_num(names.get()); ++i) {
    const GENERAL_NAME* name = sk_GENERAL_NAME_value(names.get(), i);
    if (name->type == GEN_DNS) {
      hosts.emplace_back(name->d.dNSName->data, name->d.dNSName->data + name->d.dNSName->length);
    } else if (name->type == GEN_IPADD && name->d.ip->length == sizeof(in_addr)) {
      hosts.emplace_back(inet_ntop(AF_INET, name->d.ip->data, text.data(), text.size()));
    } else if (name->type == GEN_IPADD && name->d.ip->length == sizeof(in6_addr)) {
      hosts.push_back(
          fmt::format("[{}]", inet_ntop(AF_INET6, name->d.ip->data, text.data(), text.size())));
    }
  }
  if (!names && X509_NAME_get_text_by_NID(X509_get_subject_name(certificate), NID_commonName,
                                          text.data(), text.size()) > 0) {
    hosts.emplace_back(text.data());
  }
  return hosts;
}

}  // namespace

absl::Status CheckAuthority(const std::string& pem) {
  const Owned<BIO> source = PemSource(pem);
  absl::Status status = BadInput("it holds no certificate in PEM");
  while (const Owned<X509> certificate = NextCertificate(source.get())) {
    status = CheckDates(certificate.get());
    if (status.ok()) break;
  }
  return status;
}

absl::StatusOr<ServerCertificate> ServerCertificate::Of(const std::string& certificate,
                                                        const std::string& key) {
  const Owned<X509> own = NextCertificate(PemSource(certificate).get());
  if (!own) return BadInput("--tls-cert holds no certificate in PEM");
  QCLIFT_RETURN_IF_ERROR(Within("--tls-cert", CheckDates(own.get())));
  // Given a passphrase, OpenSSL does not ask the terminal for one.
  std::string passphrase;
  const Owned<EVP_PKEY> secret(
      PEM_read_bio_PrivateKey(PemSource(key).get(), nullptr, nullptr, passphrase.data()),
      EVP_PKEY_free);
  if (!secret) return BadInput("--tls-key holds no key in PEM, or one with a passphrase");
  if (X509_check_private_key(own.get(), secret.get()) != 1) {
    return BadInput("--tls-key is not the key of the first certificate in --tls-cert");
  }
  if (X509_check_purpose(own.get(), X509_PURPOSE_SSL_SERVER, 0) != 1) {
    return BadInput("--tls-cert: its key usage does not allow a server");
  }
  const Owned<SSL_CTX> context(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  if (SSL_CTX_use_certificate(context.get(), own.get()) != 1) {
    return BadInput("--tls-cert: OpenSSL refuses it: {}",
                    ERR_reason_error_string(ERR_peek_last_error()));
  }
  ServerCertificate checked;
  checked.names_ = HostsNamedBy(own.get());
  checked.expiry_ = TimeOf(X509_get0_notAfter(own.get()));
  if (checked.names_.empty()) return BadInput("--tls-cert names no host; give it a subjectAltName");
  return checked;
}

void ServerCertificate::LogWhenDue(bool serves_other_machines) {
  constexpr absl::Duration kDay = absl::Hours(24);
  const absl::Time now = absl::Now();
  if (now < next_log_) return;
  next_log_ = now < expiry_ ? std::min(now + kDay, expiry_) : now + kDay;
  if (now >= expiry_) {
    return LogError("the certificate expired on {}, so nobody can connect; restart with a new one",
                    ShownTime(expiry_));
  }
  LogLine(expiry_ - now < 30 * kDay ? LogLevel::kWarning : LogLevel::kInfo,
          fmt::format("the certificate names {}, and expires on {}", absl::StrJoin(names_, ", "),
                      ShownTime(expiry_)));
  // That is right behind a tunnel or a published port, so it cannot be refused.
  if (serves_other_machines && std::ranges::all_of(names_, [](const std::string& name) {
        return Address{name}.IsLoopback();
      })) {
    LogWarning("other machines will refuse the certificate, since it names only loopback");
  }
}

}  // namespace qclift
