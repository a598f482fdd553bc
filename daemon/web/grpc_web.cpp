#include "daemon/web/grpc_web.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "daemon/rpc/dispatcher.hpp"

namespace sectord::web {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::string_view kContentType = "application/grpc-web+proto";
constexpr std::size_t kFrameHeaderBytes = 5;
constexpr char kMessageFlag = '\0';
constexpr char kTrailerFlag = '\x80';

/// A flag, and the length in four bytes with the highest first.
std::string frame_header(char flag, std::size_t size) {
  std::string bytes{flag};
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(size >> shift);
  return bytes;
}

Response frame(char flag, std::string_view payload) {
  return {200, frame_header(flag, payload.size()).append(payload), std::string(kContentType)};
}

bool is_printable(unsigned char byte) { return byte >= ' ' && byte <= '~'; }

Response trailer(const grpc::Status& status) {
  std::string message;
  for (const unsigned char byte : status.error_message()) {
    message += is_printable(byte) && byte != '%' ? std::string(1, static_cast<char>(byte))
                                                 : fmt::format("%{:02X}", byte);
  }
  return frame(kTrailerFlag, fmt::format("grpc-status: {}\r\ngrpc-message: {}\r\n",
                                         static_cast<int>(status.error_code()), message));
}

/// grpc-timeout has up to eight digits and a unit. Empty if it is anything else.
std::optional<Clock::time_point> deadline_of(const std::string& timeout) {
  constexpr std::string_view kUnits = "HMSmun";
  constexpr std::array kSeconds{3600.0, 60.0, 1.0, 1e-3, 1e-6, 1e-9};
  constexpr double kLongestS = 1e9;
  unsigned count = 0;
  const char* end = timeout.data() + timeout.size();
  const auto [unit, failure] = std::from_chars(timeout.data(), end, count);
  if (failure != std::errc() || unit + 1 != end || kUnits.find(*unit) == std::string_view::npos)
    return std::nullopt;
  const std::chrono::duration<double> time(std::min(count * kSeconds[kUnits.find(*unit)], kLongestS));
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(time);
}

/// A whole request is carried out even if its sender then closes the connection, as many simple ones do.
class WebCall final : public rpc::Call {
 public:
  WebCall(const Request& request, std::shared_ptr<Exchange> exchange,
          std::optional<Clock::time_point> deadline, std::function<bool()> late)
      : Call({request.path, request.authorization, "web:" + request.peer, access::Port::kHttp}),
        exchange_(std::move(exchange)),
        deadline_(deadline),
        late_(std::move(late)) {}

  void read(std::size_t most_bytes, std::function<void(std::optional<std::string>)> taken) override {
    if (std::exchange(was_read_, true)) return finish(grpc::Status::OK, {});
    exchange_->read_body(most_bytes + kFrameHeaderBytes, [this, taken = std::move(taken)](std::string body) {
      if (body.size() < kFrameHeaderBytes ||
          !body.starts_with(frame_header(kMessageFlag, body.size() - kFrameHeaderBytes)))
        return finish({grpc::StatusCode::INVALID_ARGUMENT, "the body must be one uncompressed gRPC message"},
                      {});
      body.erase(0, kFrameHeaderBytes);
      taken(std::move(body));
      if (!deadline_) return;
      exchange_->at(*deadline_, [exchange = exchange_] {
        exchange->reply(trailer({grpc::StatusCode::DEADLINE_EXCEEDED, "grpc-timeout has passed"}));
      });
    });
  }

  void write(std::string message, std::function<void()> written) override {
    exchange_->send_part(frame(kMessageFlag, message), std::move(written));
  }

  void finish(const grpc::Status& status, std::optional<std::string> last_message) override {
    if (status.error_code() == grpc::StatusCode::DEADLINE_EXCEEDED)
      return exchange_->reply({408, "The request came too late, and was not carried out.\n"});
    Response response = trailer(status);
    if (last_message) response.body.insert(0, frame(kMessageFlag, *last_message).body);
    exchange_->reply(std::move(response));
  }

  [[nodiscard]] bool abandoned() const override { return deadline_ && Clock::now() > *deadline_; }
  [[nodiscard]] bool late() const override { return late_(); }
  void trust() override { exchange_->trust(); }
  void on_end(std::function<void()> notify) override { exchange_->on_end(std::move(notify)); }

 private:
  std::shared_ptr<Exchange> exchange_;
  std::optional<Clock::time_point> deadline_;
  std::function<bool()> late_;
  bool was_read_ = false;
};

}  // namespace

void serve_grpc_web(rpc::Dispatcher& dispatcher, const Request& request,
                    const std::shared_ptr<Exchange>& exchange, std::function<bool()> late) {
  if (request.content_type != kContentType && request.content_type != "application/grpc-web")
    return exchange->reply({415, "Send application/grpc-web+proto.\n"});
  const std::optional deadline = deadline_of(request.grpc_timeout);
  if (!deadline && !request.grpc_timeout.empty())
    return exchange->reply(
        trailer({grpc::StatusCode::INVALID_ARGUMENT, "grpc-timeout: give a time such as 500m or 5S"}));
  dispatcher.serve(std::make_shared<WebCall>(request, exchange, deadline, std::move(late)));
}

}  // namespace sectord::web
