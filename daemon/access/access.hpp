#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace sectord::access {

enum class Role { kDisplay, kOperator };
enum class Port { kGrpc, kHttp };

class Unauthenticated : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Forbidden : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// 32 hexadecimal digits from the kernel.
[[nodiscard]] std::string random_secret();

/// In a time that does not depend on where they differ.
[[nodiscard]] bool same_secret(std::string_view a, std::string_view b);

/// Who may do what. The same rules hold at both listeners.
class Access {
 public:
  /// If a door is locked, it reads the tokens in `state_dir`, and makes those that are missing.
  Access(const std::filesystem::path& state_dir, bool grpc_locked, bool http_locked);

  [[nodiscard]] bool locked(Port port) const { return port == Port::kGrpc ? grpc_locked_ : http_locked_; }
  [[nodiscard]] const std::string& token(Role role) const {
    return role == Role::kOperator ? operator_token_ : display_token_;
  }

  /// `authorization` is the header's value. Returns the caller's role, or throws one of the above.
  Role admit(Port port, std::string_view authorization, Role needed) const;  // NOLINT(*-nodiscard)

  /// The web server vouches with this for the calls that it forwards. It never leaves the process.
  [[nodiscard]] const std::string& forwarding_secret() const { return forwarding_secret_; }

 private:
  bool grpc_locked_, http_locked_;
  std::string operator_token_, display_token_;
  std::string forwarding_secret_ = random_secret();
};

/// The metadata of a forwarded call.
inline constexpr const char* kForwardingSecretKey = "sectord-forwarding-secret";
inline constexpr const char* kForwardedPeerKey = "sectord-forwarded-peer";

}  // namespace sectord::access
