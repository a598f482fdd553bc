#include "daemon/access/access.hpp"

#include <openssl/crypto.h>

#include <algorithm>

#include "config/schema/error.hpp"
#include "config/schema/text.hpp"
#include "daemon/state/files.hpp"

namespace sectord::access {
namespace {

constexpr std::size_t kLongestName = 80;
constexpr int kMostNamedTokens = 200;

/// Empty for any other scheme.
std::string_view bearer_token(std::string_view authorization) {
  constexpr std::string_view kScheme = "bearer ";
  const bool bearer = config::lower_case(authorization.substr(0, kScheme.size())) == kScheme;
  return bearer ? config::trimmed(authorization.substr(kScheme.size())) : "";
}

/// In a time that does not depend on where they differ.
bool matches(std::string_view offered, std::string_view secret) {
  return !secret.empty() && offered.size() == secret.size() &&
         CRYPTO_memcmp(offered.data(), secret.data(), secret.size()) == 0;
}

Role role_of(const v1::NamedToken& token) { return token.read_only() ? Role::kDisplay : Role::kOperator; }

}  // namespace

Access::Access(std::filesystem::path state_dir, bool grpc_locked, bool http_locked)
    : state_dir_(std::move(state_dir)), grpc_locked_(grpc_locked), http_locked_(http_locked) {
  reload();
}

Access::Tokens Access::present() const {
  const std::lock_guard lock(mutex_);
  return tokens_;
}

void Access::reload() {
  const std::lock_guard disk(disk_mutex_);
  Tokens next = present();
  if (grpc_locked_ || http_locked_) {
    next.operators.read(state_dir_ / "token");
    next.displays.read(state_dir_ / "read_only_token");
  }
  if (matches(next.operators.secret, next.displays.secret))
    next.operators = {.secret = "", .problem = "token and read_only_token are the same; delete one of them"};
  try {
    next.named_problem.clear();
    next.named = read_named_tokens(state_dir_);
  } catch (const state::Unreadable& failure) {
    next.named.Clear();
    next.named_problem = std::string("no named token works: ") + failure.what();
  }
  const std::lock_guard lock(mutex_);
  tokens_ = std::move(next);
}

std::vector<std::string> Access::problems() const {
  const std::lock_guard lock(mutex_);
  std::vector problems{tokens_.operators.problem, tokens_.displays.problem, tokens_.named_problem};
  std::erase(problems, "");
  return problems;
}

bool Access::can_guard(Port port) const {
  const std::lock_guard lock(mutex_);
  return !locked(port) || (!tokens_.operators.secret.empty() && !tokens_.displays.secret.empty());
}

std::optional<Identity> Access::identify(Port port, std::string_view authorization) const {
  const std::string_view offered = bearer_token(authorization);
  const std::lock_guard lock(mutex_);
  // A display stays one at an open port too.
  if (matches(offered, tokens_.displays.secret)) return Identity{Role::kDisplay};
  for (const v1::NamedToken& each : tokens_.named.tokens()) {
    if (matches(offered, each.token())) return Identity{role_of(each), each.name()};
  }
  if (matches(offered, tokens_.operators.secret) || !locked(port)) return Identity{Role::kOperator};
  return std::nullopt;
}

std::string Access::token(Role role, const std::string& name) {
  if (name.empty()) {
    const Tokens tokens = present();
    const SharedToken& shared = role == Role::kOperator ? tokens.operators : tokens.displays;
    if (!shared.problem.empty()) throw state::Unreadable(shared.problem);
    return shared.secret;
  }
  if (name.size() > kLongestName || std::ranges::any_of(name, [](unsigned char byte) { return byte < ' '; }))
    throw config::KeyError("name",
                           config::excerpt(name) + " is not allowed; give one line of at most 80 bytes");
  const std::lock_guard disk(disk_mutex_);
  v1::StoredTokens named = read_named_tokens(state_dir_);
  const auto known = std::ranges::find(named.tokens(), name, &v1::NamedToken::name);
  if (known != named.tokens().end()) {
    if (role_of(*known) == role) return known->token();
    throw config::KeyError("name", config::escaped(name) + " has a token with other rights; revoke it first");
  }
  if (named.tokens_size() >= kMostNamedTokens)
    throw config::KeyError("name", "there are 200 named tokens already; revoke one first");
  std::string secret = random_secret();
  v1::NamedToken& made = *named.add_tokens();
  made.set_name(name);
  made.set_read_only(role == Role::kDisplay);
  made.set_token(secret);
  store_named(std::move(named));
  return secret;
}

v1::ListTokensResponse Access::named_tokens() const {
  v1::ListTokensResponse list;
  *list.mutable_tokens() = present().named.tokens();
  for (v1::NamedToken& each : *list.mutable_tokens()) each.clear_token();
  return list;
}

void Access::revoke(const std::string& name) {
  const std::lock_guard disk(disk_mutex_);
  v1::StoredTokens named = read_named_tokens(state_dir_);
  const auto known = std::ranges::find(named.tokens(), name, &v1::NamedToken::name);
  if (known == named.tokens().end()) throw NoSuchToken("there is no token for " + config::excerpt(name));
  named.mutable_tokens()->erase(known);
  store_named(std::move(named));
}

void Access::store_named(v1::StoredTokens named) {
  write_named_tokens(state_dir_, named);
  const std::lock_guard lock(mutex_);
  tokens_.named = std::move(named);
}

std::string why_unknown(std::string_view authorization) {
  return bearer_token(authorization).empty()
             ? "a token is needed: send the header 'authorization: Bearer TOKEN'"
             : "the token is not this daemon's";
}

}  // namespace sectord::access
