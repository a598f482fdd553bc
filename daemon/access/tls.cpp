#include "daemon/access/tls.hpp"

#include <openssl/pem.h>

#include <memory>

#include "config/schema/error.hpp"
#include "config/schema/text.hpp"

namespace sectord::access {
namespace {

template <typename T>
std::unique_ptr<T, void (*)(T*)> parse(const std::string& text,
                                       T* (*read)(BIO*, T**, pem_password_cb*, void*), void (*release)(T*)) {
  const std::unique_ptr<BIO, decltype(&BIO_free)> source(
      BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free);
  const auto no_password = [](char*, int, int, void*) { return 0; };  // Or OpenSSL would ask the terminal.
  return {read(source.get(), nullptr, no_password, nullptr), release};
}

}  // namespace

bool uses_tls(const v1::TlsConfig& config) {
  if (config.certificate_file().empty() != config.key_file().empty())
    throw config::KeyError("tls", "give both certificate_file and key_file");
  return !config.key_file().empty();
}

TlsIdentity load_tls(const v1::TlsConfig& config) {
  TlsIdentity identity{config::read_text_file(config.certificate_file()),
                       config::read_text_file(config.key_file())};
  const auto certificate = parse(identity.certificate_chain, PEM_read_bio_X509, X509_free);
  const auto key = parse(identity.private_key, PEM_read_bio_PrivateKey, EVP_PKEY_free);
  if (!certificate)
    throw config::KeyError("tls.certificate_file",
                           config::escaped(config.certificate_file()) + " holds no PEM certificate");
  if (!key)
    throw config::KeyError("tls.key_file",
                           config::escaped(config.key_file()) + " holds no PEM key without a password");
  if (X509_check_private_key(certificate.get(), key.get()) != 1)
    throw config::KeyError("tls.key_file", "it is not the certificate's key");
  std::tm end{};
  ASN1_TIME_to_tm(X509_get0_notAfter(certificate.get()), &end);
  // The clock ends in 2262, and a certificate without an end says 9999.
  constexpr std::time_t kFarOff = 1LL << 33;
  identity.expires = std::chrono::system_clock::from_time_t(std::min(timegm(&end), kFarOff));
  return identity;
}

std::optional<std::string> expiry_warning(const TlsIdentity& identity) {
  const auto left = std::chrono::ceil<std::chrono::days>(identity.expires - std::chrono::system_clock::now());
  if (left.count() > 30) return std::nullopt;
  const std::string when = left.count() <= 0   ? "has expired, so tablets refuse it"
                           : left.count() == 1 ? "expires within a day"
                                               : "expires within " + std::to_string(left.count()) + " days";
  return "the TLS certificate " + when + "; renew it with sectortool certificate, and reload";
}

}  // namespace sectord::access
