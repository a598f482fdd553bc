#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "daemon/access/token_files.hpp"

namespace sectord::access {

enum class Role { kDisplay, kOperator };
enum class Port { kGrpc, kHttp, kOsc };

struct Identity {
  Role role;
  std::string name{};  ///< Of a named token.
};

class NoSuchToken : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Who is calling. The same rules hold at the gRPC and HTTP ports. Any thread may call it.
class Access {
 public:
  /// If a port is locked, it reads the shared tokens in `state_dir`, and makes those that are missing.
  Access(std::filesystem::path state_dir, bool grpc_locked, bool http_locked);

  /// Reads the files again. A token whose file is bad admits nobody.
  void reload();
  /// What is wrong with the files, as sentences.
  [[nodiscard]] std::vector<std::string> problems() const;
  /// Whether the port asks for no token, or has both shared ones.
  [[nodiscard]] bool can_guard(Port port) const;

  /// `authorization` is the header's value. Empty for a stranger at a locked port.
  [[nodiscard]] std::optional<Identity> identify(Port port, std::string_view authorization) const;

  /// The shared one, or with a name that name's own, which is made if it is new. Throws
  /// std::invalid_argument, state::DiskError or state::Unreadable.
  [[nodiscard]] std::string token(Role role, const std::string& name);
  /// Without the tokens themselves.
  [[nodiscard]] v1::ListTokensResponse named_tokens() const;
  /// Throws NoSuchToken, state::DiskError or state::Unreadable.
  void revoke(const std::string& name);

 private:
  struct Tokens {
    SharedToken operators, displays;
    v1::StoredTokens named;
    std::string named_problem;
  };

  /// OSC has no place for a token. Its port goes by the sender's address.
  [[nodiscard]] bool locked(Port port) const {
    return port == Port::kGrpc ? grpc_locked_ : port == Port::kHttp && http_locked_;
  }
  [[nodiscard]] Tokens present() const;
  void store_named(v1::StoredTokens named);

  const std::filesystem::path state_dir_;
  const bool grpc_locked_, http_locked_;
  std::mutex disk_mutex_;  // Apart from the next, so that a slow disk holds up no caller.
  mutable std::mutex mutex_;
  Tokens tokens_;
};

/// What to tell a stranger who has sent `authorization`.
[[nodiscard]] std::string why_unknown(std::string_view authorization);

}  // namespace sectord::access
