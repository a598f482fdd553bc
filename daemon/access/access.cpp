#include "daemon/access/access.hpp"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/state/files.hpp"

namespace sectord::access {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kShortestToken = 16;
constexpr std::size_t kLongestToken = 256;

std::string read_token(const fs::path& file) {
  const std::string name = config::escaped(file.string());
  if ((fs::status(file).permissions() & (fs::perms::group_all | fs::perms::others_all)) != fs::perms::none) {
    std::error_code failure;
    fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write, failure);
    log::warning("Others could read " + name + (failure ? "" : ", and no longer can") +
                 "; delete it to get a new token");
  }
  const std::string text = config::read_text_file(file);
  std::string token = text.substr(0, text.find_first_of(" \t\n"));
  const auto is_plain = [](unsigned char byte) {
    return byte < 128 && (std::isalnum(byte) != 0 || byte == '-' || byte == '_');
  };
  if (token.size() < kShortestToken || token.size() > kLongestToken ||
      !std::ranges::all_of(token, is_plain)) {
    throw std::invalid_argument(
        name + " holds no token of 16 to 256 letters and digits; delete it to get a new one");
  }
  return token;
}

std::string token_in(const fs::path& file) {
  if (fs::exists(file)) return read_token(file);
  std::string token = random_secret();
  try {
    state::replace_file(file, token + "\n");
    log::info("Made a token in " + config::escaped(file.string()));
  } catch (const state::DiskError& failure) {
    log::warning(std::string("A token lasts only until the next start: ") + failure.what());
  }
  return token;
}

}  // namespace

std::string random_secret() {
  std::array<std::uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0)
    throw std::system_error(errno, std::generic_category(), "no random numbers");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

bool same_secret(std::string_view a, std::string_view b) {
  return a.size() == b.size() && CRYPTO_memcmp(a.data(), b.data(), a.size()) == 0;
}

Access::Access(const fs::path& state_dir, bool grpc_locked, bool http_locked)
    : grpc_locked_(grpc_locked), http_locked_(http_locked) {
  if (!grpc_locked && !http_locked) return;
  operator_token_ = token_in(state_dir / "token");
  display_token_ = token_in(state_dir / "read_only_token");
  if (operator_token_ == display_token_)
    throw std::invalid_argument("token and read_only_token are the same; delete one of them");
}

Role Access::admit(Port port, std::string_view authorization, Role needed) const {
  constexpr std::string_view kScheme = "bearer ";
  const bool bearer = config::lower_case(authorization.substr(0, kScheme.size())) == kScheme;
  const std::string_view offered = bearer ? config::trimmed(authorization.substr(kScheme.size())) : "";
  const bool is_operator = same_secret(offered, operator_token_);
  // A display stays one at an open door too.
  const bool is_display = !offered.empty() && same_secret(offered, display_token_);
  if (is_display && needed == Role::kOperator) throw Forbidden("this token is read-only");
  if (is_display) return Role::kDisplay;
  if (is_operator || !locked(port)) return Role::kOperator;
  throw Unauthenticated(bearer ? "the token is not this daemon's"
                               : "a token is needed: send the header 'authorization: Bearer TOKEN'");
}

}  // namespace sectord::access
