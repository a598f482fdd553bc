#include "daemon/web/grpc_web.hpp"

#include <fmt/core.h>
#include <google/protobuf/stubs/strutil.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace sectord::web {
namespace {

constexpr std::string_view kBinaryType = "application/grpc-web";
constexpr std::string_view kTextType = "application/grpc-web-text";
constexpr std::size_t kFrameHeaderBytes = 5;
constexpr char kMessageFlag = '\0';
constexpr char kTrailerFlag = '\x80';

/// A flag, and the length in four bytes with the highest first.
std::string frame_header(char flag, std::size_t size) {
  std::string bytes{flag};
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(size >> shift);
  return bytes;
}

std::string frame(char flag, std::string_view payload) {
  return frame_header(flag, payload.size()).append(payload);
}

bool is_printable(unsigned char byte) { return byte >= ' ' && byte <= '~'; }

std::string trailer(const grpc::Status& status) {
  std::string message;
  for (const unsigned char byte : status.error_message()) {
    message += is_printable(byte) && byte != '%' ? std::string(1, static_cast<char>(byte))
                                                 : fmt::format("%{:02X}", byte);
  }
  return frame(kTrailerFlag, fmt::format("grpc-status: {}\r\ngrpc-message: {}\r\n",
                                         static_cast<int>(status.error_code()), message));
}

/// A sender may pad wherever it flushes, so the text is decoded from one padding to the next.
std::string from_base64(std::string_view text) {
  std::string bytes;
  std::string piece;
  while (!text.empty()) {
    const std::string_view chunk = text.substr(0, text.find_first_not_of('=', text.find('=')));
    if (!google::protobuf::Base64Unescape({chunk.data(), chunk.size()}, &piece))
      throw std::invalid_argument("the body is not base64");
    bytes += piece;
    text.remove_prefix(chunk.size());
  }
  return bytes;
}

class GrpcWeb final : public Wire {
 public:
  GrpcWeb(bool text_in, bool text_out) : text_in_(text_in), text_out_(text_out) {}

  /// grpc-timeout has up to eight digits and a unit.
  [[nodiscard]] std::optional<std::chrono::duration<double>> read_head(
      const Request& request) const override {
    constexpr std::string_view kUnits = "HMSmun";
    constexpr std::array kSeconds{3600.0, 60.0, 1.0, 1e-3, 1e-6, 1e-9};
    const std::string& timeout = request.grpc_timeout;
    if (timeout.empty()) return std::nullopt;
    unsigned count = 0;
    const char* end = timeout.data() + timeout.size();
    const auto [unit, failure] = std::from_chars(timeout.data(), end, count);
    if (failure != std::errc() || unit + 1 != end || kUnits.find(*unit) == std::string_view::npos)
      throw std::invalid_argument("grpc-timeout: give a time such as 500m or 5S");
    return std::chrono::duration<double>(count * kSeconds[kUnits.find(*unit)]);
  }

  [[nodiscard]] std::size_t most_body_bytes(std::size_t most_message_bytes) const override {
    return (most_message_bytes + kFrameHeaderBytes) * (text_in_ ? 2 : 1);
  }

  [[nodiscard]] std::string message_in(std::string body) const override {
    if (text_in_) body = from_base64(body);
    if (body.size() < kFrameHeaderBytes ||
        !body.starts_with(frame_header(kMessageFlag, body.size() - kFrameHeaderBytes)))
      throw std::invalid_argument("the body must be one uncompressed gRPC message");
    body.erase(0, kFrameHeaderBytes);
    return body;
  }

  [[nodiscard]] Response part(const std::string& message) const override {
    return response(frame(kMessageFlag, message));
  }

  [[nodiscard]] Response end(const grpc::Status& status,
                             const std::optional<std::string>& message) const override {
    return response((message ? frame(kMessageFlag, *message) : "") + trailer(status));
  }

  [[nodiscard]] Response too_late(const grpc::Status& /*status*/) const override {
    return {408, "The request came too late, and was not carried out.\n"};
  }

 private:
  [[nodiscard]] Response response(std::string frames) const {
    if (!text_out_) return {200, std::move(frames), std::string(kBinaryType).append("+proto")};
    Response text{200, "", std::string(kTextType).append("+proto")};
    google::protobuf::Base64Escape(frames, &text.body);
    return text;
  }

  bool text_in_, text_out_;
};

}  // namespace

std::unique_ptr<Wire> grpc_web_wire(const Request& request) {
  const auto is = [&](std::string_view type) {
    return request.media_type == type || request.media_type == std::string(type) + "+proto";
  };
  if (!is(kBinaryType) && !is(kTextType)) return nullptr;
  return std::make_unique<GrpcWeb>(is(kTextType), is(kTextType) || request.accept.starts_with(kTextType));
}

}  // namespace sectord::web
