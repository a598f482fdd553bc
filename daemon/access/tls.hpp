#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "sectord/v1/daemon_config.pb.h"

namespace sectord::access {

/// In PEM.
struct TlsIdentity {
  std::string certificate_chain, private_key;
  std::chrono::system_clock::time_point expires{};
};

/// Whether the config asks for TLS. Throws std::invalid_argument if it names only one of the files.
[[nodiscard]] bool uses_tls(const v1::TlsConfig& config);

/// Throws std::invalid_argument, naming the key, unless both files can be read and belong together.
[[nodiscard]] TlsIdentity load_tls(const v1::TlsConfig& config);

/// From 30 days before the certificate's end.
[[nodiscard]] std::optional<std::string> expiry_warning(const TlsIdentity& identity);

}  // namespace sectord::access
