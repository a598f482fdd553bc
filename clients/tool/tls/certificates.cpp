#include "clients/tool/tls/certificates.hpp"

#include <arpa/inet.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <algorithm>
#include <memory>

#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::tool {
namespace {

constexpr int kAuthorityDays = 20 * 365;

using Key = std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)>;
using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;
using Memory = std::unique_ptr<BIO, decltype(&BIO_free)>;
using Extensions = std::vector<std::pair<int, std::string>>;

void check(bool done) {
  if (!done) throw std::runtime_error("OpenSSL has failed with error " + std::to_string(ERR_get_error()));
}

Memory memory_of(const std::string& text) {
  return {BIO_new_mem_buf(text.data(), static_cast<int>(text.size())), BIO_free};
}

std::string text_of(const Memory& memory) {
  char* bytes = nullptr;
  const long size = BIO_get_mem_data(memory.get(), &bytes);
  return {bytes, static_cast<std::size_t>(size)};
}

/// Without an issuer, it signs itself.
Credentials issue(const std::string& name, int days, Extensions extensions, X509* issuer,
                  EVP_PKEY* issuers_key) {
  const Key key(EVP_EC_gen("P-256"), EVP_PKEY_free);
  const Certificate own(X509_new(), X509_free);
  const std::unique_ptr<BIGNUM, decltype(&BN_free)> serial(BN_new(), BN_free);
  check(key && own && serial && BN_rand(serial.get(), 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1);
  if (issuer == nullptr) std::tie(issuer, issuers_key) = std::pair(own.get(), key.get());

  X509_set_version(own.get(), X509_VERSION_3);
  BN_to_ASN1_INTEGER(serial.get(), X509_get_serialNumber(own.get()));
  // From yesterday, for a tablet whose clock is behind.
  X509_time_adj_ex(X509_getm_notBefore(own.get()), -1, 0, nullptr);
  X509_time_adj_ex(X509_getm_notAfter(own.get()), days, 0, nullptr);
  check(X509_NAME_add_entry_by_NID(X509_get_subject_name(own.get()), NID_commonName, MBSTRING_UTF8,
                                   reinterpret_cast<const unsigned char*>(name.substr(0, 64).c_str()), -1, -1,
                                   0) == 1);
  X509_set_issuer_name(own.get(), X509_get_subject_name(issuer));
  X509_set_pubkey(own.get(), key.get());

  X509V3_CTX context{};
  X509V3_set_ctx(&context, issuer, own.get(), nullptr, nullptr, 0);
  extensions.insert(extensions.end(),
                    {{NID_subject_key_identifier, "hash"}, {NID_authority_key_identifier, "keyid"}});
  for (const auto& [kind, value] : extensions) {
    const std::unique_ptr<X509_EXTENSION, decltype(&X509_EXTENSION_free)> extension(
        X509V3_EXT_conf_nid(nullptr, &context, kind, value.c_str()), X509_EXTENSION_free);
    check(extension && X509_add_ext(own.get(), extension.get(), -1) == 1);
  }
  const Memory certificate_text(BIO_new(BIO_s_mem()), BIO_free);
  const Memory key_text(BIO_new(BIO_s_mem()), BIO_free);
  check(X509_sign(own.get(), issuers_key, EVP_sha256()) > 0 &&
        PEM_write_bio_X509(certificate_text.get(), own.get()) == 1 &&
        PEM_write_bio_PrivateKey(key_text.get(), key.get(), nullptr, nullptr, 0, nullptr, nullptr) == 1);
  return {text_of(certificate_text), text_of(key_text)};
}

std::string alternative_name(const std::string& host) {
  if (in6_addr bits{};
      inet_pton(AF_INET, host.c_str(), &bits) == 1 || inet_pton(AF_INET6, host.c_str(), &bits) == 1)
    return "IP:" + host;
  const auto is_plain = [](unsigned char byte) {
    return byte < 128 && (std::isalnum(byte) != 0 || byte == '-' || byte == '.');
  };
  if (host.find_first_not_of("0123456789.") == std::string::npos || !std::ranges::all_of(host, is_plain))
    io::fail("--host: {} is not allowed; give a name or an IP address, without a port", io::excerpt(host));
  return "DNS:" + host;
}

}  // namespace

Credentials make_authority(const std::string& name) {
  return issue(name, kAuthorityDays,
               {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
                {NID_key_usage, "critical,keyCertSign,cRLSign"}},
               nullptr, nullptr);
}

Credentials make_server_credentials(const Credentials& authority, const std::vector<std::string>& hosts,
                                    int days) {
  const auto no_password = [](char*, int, int, void*) { return 0; };
  const Certificate issuer(
      PEM_read_bio_X509(memory_of(authority.certificate).get(), nullptr, no_password, nullptr), X509_free);
  const Key key(PEM_read_bio_PrivateKey(memory_of(authority.key).get(), nullptr, no_password, nullptr),
                EVP_PKEY_free);
  if (!issuer || !key || X509_check_ca(issuer.get()) == 0 ||
      X509_check_private_key(issuer.get(), key.get()) != 1)
    io::fail("ca.crt and ca.key are not an authority and its key; move both away to get new ones");
  if (X509_cmp_current_time(X509_get0_notAfter(issuer.get())) <= 0)
    io::fail("ca.crt has expired; move it and ca.key away to get new ones");
  std::string names;
  for (const std::string& host : hosts) names += (names.empty() ? "" : ",") + alternative_name(host);
  return issue("sectord", days,
               {{NID_basic_constraints, "critical,CA:FALSE"},
                {NID_key_usage, "critical,digitalSignature"},
                {NID_ext_key_usage, "serverAuth"},
                {NID_subject_alt_name, names}},
               issuer.get(), key.get());
}

}  // namespace sectord::tool
