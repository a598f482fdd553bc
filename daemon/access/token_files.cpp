#include "daemon/access/token_files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/state/files.hpp"

namespace sectord::access {
namespace {

namespace fs = std::filesystem;

constexpr const char* kNamedTokensFile = "named_tokens.json";
constexpr unsigned kFormatVersion = 1;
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

}  // namespace

std::string random_secret() {
  std::array<std::uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0)
    throw std::system_error(errno, std::generic_category(), "no random numbers");
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

void SharedToken::read(const fs::path& file) {
  problem.clear();
  try {
    if (fs::exists(file)) {
      secret = read_token(file);
      unsaved = false;
    } else if (!unsaved) {
      secret = random_secret();
      state::replace_file(file, secret + "\n");
      log::info("Made a token in " + config::escaped(file.string()));
    }
  } catch (const state::DiskError& failure) {
    unsaved = true;
    log::warning(std::string("A token lasts only until the next start: ") + failure.what());
  } catch (const std::exception& failure) {
    *this = {.secret = "", .problem = failure.what()};
  }
}

v1::StoredTokens read_named_tokens(const fs::path& state_dir) {
  v1::StoredTokens tokens;
  if (std::error_code ignored; fs::exists(state_dir / kNamedTokensFile, ignored))
    state::load(state_dir / kNamedTokensFile, tokens, kFormatVersion);
  for (const v1::NamedToken& each : tokens.tokens()) {
    if (each.token().size() >= kShortestToken) continue;
    throw state::Unreadable(fmt::format("{} has no token of 16 letters or more for {}", kNamedTokensFile,
                                        config::excerpt(each.name())));
  }
  return tokens;
}

void write_named_tokens(const fs::path& state_dir, v1::StoredTokens tokens) {
  tokens.set_format_version(kFormatVersion);
  state::store(state_dir / kNamedTokensFile, tokens);
}

}  // namespace sectord::access
