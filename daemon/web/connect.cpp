#include "daemon/web/connect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "config/schema/text.hpp"
#include "daemon/rpc/errors.hpp"
#include "daemon/web/json.hpp"

namespace sectord::web {
namespace {

using Schema = google::protobuf::MethodDescriptor;

constexpr const char* kJsonType = "application/json";
constexpr const char* kBinaryType = "application/proto";
constexpr std::size_t kMostQuickJsonBytes = 8 << 10;

struct Code {
  const char* name;
  int http_status;
};

/// By gRPC's number, as the Connect protocol's reference has them under "Error Codes".
constexpr std::array<Code, 17> kCodes{{{"ok", 200},
                                       {"canceled", 499},
                                       {"unknown", 500},
                                       {"invalid_argument", 400},
                                       {"deadline_exceeded", 504},
                                       {"not_found", 404},
                                       {"already_exists", 409},
                                       {"permission_denied", 403},
                                       {"resource_exhausted", 429},
                                       {"failed_precondition", 400},
                                       {"aborted", 409},
                                       {"out_of_range", 400},
                                       {"unimplemented", 501},
                                       {"internal", 500},
                                       {"unavailable", 503},
                                       {"data_loss", 500},
                                       {"unauthenticated", 401}}};

/// Null if there is none.
const Schema* schema_of(const Request& request) {
  std::string name = request.path.substr(1);
  std::ranges::replace(name, '/', '.');
  return google::protobuf::DescriptorPool::generated_pool()->FindMethodByName(name);
}

class Connect final : public Wire {
 public:
  Connect(const Schema* schema, bool json) : schema_(schema), json_(json) {}

  [[nodiscard]] std::optional<std::chrono::duration<double>> read_head(
      const Request& request) const override {
    constexpr std::size_t kMostDigits = 10;
    if (schema_ == nullptr) throw rpc::Refusal(grpc::StatusCode::UNIMPLEMENTED, "there is no such method");
    if (!request.content_encoding.empty() && request.content_encoding != "identity")
      throw rpc::Refusal(grpc::StatusCode::UNIMPLEMENTED, "Content-Encoding: only identity is supported");
    const std::string& timeout = request.connect_timeout;
    if (timeout.empty()) return std::nullopt;
    if (timeout.size() > kMostDigits || timeout.find_first_not_of("0123456789") != std::string::npos)
      throw std::invalid_argument("Connect-Timeout-Ms: give a whole number of at most 10 digits");
    return std::chrono::milliseconds(std::stoll(timeout));
  }

  [[nodiscard]] std::size_t most_body_bytes(std::size_t most_message_bytes) const override {
    return most_message_bytes;
  }

  [[nodiscard]] bool is_slow_to_read(const std::string& body) const override {
    return json_ && body.size() > kMostQuickJsonBytes;
  }

  [[nodiscard]] std::string message_in(std::string body) const override {
    return json_ ? message_from_json(body, *schema_->input_type()) : std::move(body);
  }

  [[nodiscard]] Response part(const std::string& /*message*/) const override {
    throw std::logic_error("a unary call has no parts");
  }

  [[nodiscard]] Response end(const grpc::Status& status,
                             const std::optional<std::string>& message) const override {
    if (!status.ok()) return connect_error(status);
    if (!json_) return {200, message.value_or(""), kBinaryType};
    std::string json;
    const grpc::Status printed =
        rpc::status_of([&] { json = json_from_message(message.value_or(""), *schema_->output_type()); });
    return printed.ok() ? Response{200, json + '\n', kJsonType} : connect_error(printed);
  }

 private:
  const Schema* schema_;
  bool json_;
};

}  // namespace

std::unique_ptr<Wire> connect_wire(const Request& request) {
  if ((request.media_type != kJsonType && request.media_type != kBinaryType) || is_stream(request))
    return nullptr;
  return std::make_unique<Connect>(schema_of(request), request.media_type == kJsonType);
}

Response connect_error(const grpc::Status& status) {
  const Code& code = kCodes.at(status.error_code());
  return {
      code.http_status,
      fmt::format("{{\"code\":\"{}\",\"message\":{}}}\n", code.name, config::escaped(status.error_message())),
      kJsonType};
}

bool is_stream(const Request& request) {
  const Schema* schema = schema_of(request);
  return schema != nullptr && (schema->server_streaming() || schema->client_streaming());
}

}  // namespace sectord::web
