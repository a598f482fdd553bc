#include <qrencode.h>

#include <memory>

#include "clients/ctl/commands.hpp"
#include "clients/ctl/failure.hpp"
#include "clients/ctl/terminal.hpp"

namespace sectord::ctl {
namespace {

/// Two rows to a line. The light modules are the drawn ones, which suits a dark terminal even without its
/// colours.
std::string qr_picture(const std::string& text) {
  constexpr int kQuietZone = 4;
  const std::unique_ptr<QRcode, decltype(&QRcode_free)> code(
      QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_L), QRcode_free);
  if (!code) throw Failure(Cause::kOther, "the address is too long for a QR code");
  const auto light = [&](int x, int y) {
    return std::min(x, y) < 0 || std::max(x, y) >= code->width || (code->data[y * code->width + x] & 1U) == 0;
  };
  std::string picture;
  for (int y = -kQuietZone; y < code->width + kQuietZone; y += 2) {
    if (Screen::available()) picture += "\x1b[97;40m";
    for (int x = -kQuietZone; x < code->width + kQuietZone; ++x)
      picture += light(x, y) ? (light(x, y + 1) ? "█" : "▀") : (light(x, y + 1) ? "▄" : " ");
    picture += Screen::available() ? "\x1b[0m\n" : "\n";
  }
  return picture;
}

}  // namespace

void pair(const Options& options) {
  auto request = named<v1::GetPairingRequest>(options);
  request.set_read_only(options.read_only);
  const auto response = connect(options).call<v1::GetPairingResponse>(request);
  if (options.json) return print_json(response);
  if (response.urls().empty() && !options.name.empty()) return print(response.token() + "\n");
  if (response.urls().empty())
    throw Failure(Cause::kOther, "the daemon serves no page; start it with --http 0.0.0.0:8080");
  if (options.read_only && response.token().empty())
    throw Failure(Cause::kOther,
                  "on loopback there are no tokens, so nothing is read-only; set require_token: true");
  for (const std::string& url : response.urls()) print(qr_picture(url) + url + "\n");
  if (response.loopback_only())
    note("Only this machine can open it. For a tablet, give the daemon http: 0.0.0.0:8080.");
}

void list_tokens(const Options& options) {
  const auto response = connect(options).call<v1::ListTokensResponse>(v1::ListTokensRequest());
  if (options.json) return print_json(response);
  if (response.tokens().empty())
    note("There are no named tokens yet; `sectorctl pair --name NAME` makes one.");
  for (const v1::NamedToken& token : response.tokens())
    print(config::escaped(token.name()) + (token.read_only() ? "  read-only\n" : "\n"));
}

void revoke_token(const Options& options) {
  const auto response =
      connect(options).call<v1::RevokeTokenResponse>(named<v1::RevokeTokenRequest>(options));
  options.json ? print_json(response) : print("Revoked " + config::escaped(options.name) + ".\n");
}

}  // namespace sectord::ctl
