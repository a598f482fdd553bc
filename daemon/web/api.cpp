#include "daemon/web/api.hpp"

#include <fmt/core.h>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/rpc/errors.hpp"
#include "daemon/web/connect.hpp"
#include "daemon/web/grpc_web.hpp"

namespace sectord::web {
namespace {

using Clock = std::chrono::steady_clock;
using grpc::StatusCode;

void log_refusal(const std::string& path, const std::string& peer, const grpc::Status& status) {
  log::refusal(fmt::format("Refused {} by {}: {}", config::excerpt(path), peer, status.error_message()));
}

/// A whole request is carried out even if its sender then closes the connection, as many simple ones do.
class WebCall final : public rpc::Call, public std::enable_shared_from_this<WebCall> {
 public:
  using Taken = std::function<void(std::optional<std::string>)>;

  WebCall(const Request& request, std::shared_ptr<Exchange> exchange, std::unique_ptr<Wire> wire,
          rpc::Workers& parser, std::function<bool()> late)
      : Call({request.path, request.authorization, "web:" + request.peer, access::Port::kHttp}),
        exchange_(std::move(exchange)),
        wire_(std::move(wire)),
        parser_(parser),
        late_(std::move(late)) {}

  /// Refuses the call and returns false if the head is bad.
  bool read_head(const Request& request) {
    constexpr std::chrono::duration<double> kLongest(1e9);
    return succeeds([&] {
      if (const auto timeout = wire_->read_head(request))
        deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::min(*timeout, kLongest));
    });
  }

  void read(std::size_t most_bytes, Taken taken) override {
    if (std::exchange(was_read_, true)) return finish(grpc::Status::OK, {});
    exchange_->read_body(
        wire_->most_body_bytes(most_bytes), [this, taken = std::move(taken)](std::string body) {
          if (!wire_->is_slow_to_read(body)) return take(std::move(body), taken);
          const auto job = [self = shared_from_this(), body = std::move(body), taken] {
            self->take_slowly(body, taken);
          };
          if (!parser_.post(job))
            refuse({StatusCode::RESOURCE_EXHAUSTED, "other large requests are under way; try again"});
        });
  }

  void write(std::string message, std::function<void()> written) override {
    exchange_->send_part(wire_->part(message), std::move(written));
  }

  void finish(const grpc::Status& status, std::optional<std::string> last_message) override {
    exchange_->reply(status.error_code() == StatusCode::DEADLINE_EXCEEDED ? wire_->too_late(status)
                                                                          : wire_->end(status, last_message));
  }

  [[nodiscard]] bool abandoned() const override { return deadline_ && Clock::now() > *deadline_; }
  [[nodiscard]] bool late() const override { return late_(); }
  void trust() override { exchange_->trust(); }
  void on_end(std::function<void()> notify) override { exchange_->on_end(std::move(notify)); }

 private:
  void refuse(const grpc::Status& status) {
    log_refusal(head.path, head.peer, status);
    finish(status, {});
  }

  bool succeeds(const std::function<void()>& step) {
    const grpc::Status status = rpc::status_of(step);
    if (!status.ok()) refuse(status);
    return status.ok();
  }

  void take(std::string body, const Taken& taken) {
    if (succeeds([&] { body = wire_->message_in(std::move(body)); })) hand_on(std::move(body), taken);
  }

  /// On the parser's thread.
  void take_slowly(const std::string& body, const Taken& taken) {
    std::string message;
    if (!succeeds([&] { message = wire_->message_in(body); })) return;
    exchange_->at(Clock::now(), [self = shared_from_this(), message = std::move(message), taken] {
      self->hand_on(message, taken);
    });
  }

  void hand_on(std::string message, const Taken& taken) {
    taken(std::move(message));
    if (!deadline_) return;
    exchange_->at(*deadline_, [self = shared_from_this()] {
      self->exchange_->reply(
          self->wire_->end({StatusCode::DEADLINE_EXCEEDED, "the call's timeout has passed"}, {}));
    });
  }

  std::shared_ptr<Exchange> exchange_;
  std::unique_ptr<Wire> wire_;
  rpc::Workers& parser_;
  std::function<bool()> late_;
  std::optional<Clock::time_point> deadline_;
  bool was_read_ = false;
};

Response unsupported_type(const Request& request) {
  const grpc::Status status(
      StatusCode::UNIMPLEMENTED,
      is_stream(request)
          ? "this method is a stream; call it by gRPC, or send the content type application/grpc-web+proto"
          : "send the content type application/json, application/proto, application/grpc-web+proto or "
            "application/grpc-web-text");
  log_refusal(request.path, "web:" + request.peer, status);
  Response response = connect_error(status);
  response.status = 415;
  return response;
}

}  // namespace

void Api::serve(const Request& request, const std::shared_ptr<Exchange>& exchange,
                std::function<bool()> late) const {
  std::unique_ptr<Wire> wire = grpc_web_wire(request);
  if (!wire) wire = connect_wire(request);
  if (!wire) return exchange->reply(unsupported_type(request));
  const auto call = std::make_shared<WebCall>(request, exchange, std::move(wire), *parser_, std::move(late));
  if (call->read_head(request)) dispatcher_.serve(call);
}

}  // namespace sectord::web
