#include "daemon/rpc/dispatcher.hpp"

#include <fmt/core.h>

#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/net/address.hpp"
#include "daemon/rpc/errors.hpp"
#include "daemon/rpc/message_size.hpp"

namespace sectord::rpc {
namespace {

using access::Role;
using grpc::StatusCode;
using Kind = HeldCalls::Kind;

constexpr int kMostStreams = 128;
/// Displays leave the rest to operators.
constexpr int kMostStreamsForDisplays = 96;
constexpr int kMostOpenCalls = 64;
constexpr int kMostUnsent = 512;
/// gRPC takes in a whole message before we can see its size, so few strangers may be sending one.
constexpr int kMostStrangersRequests = 12;
constexpr std::size_t kMostOpenRequestBytes = 4 << 10;
// Once parsed.
constexpr std::size_t kLargeRequestBytes = 32 << 10;
constexpr std::size_t kMostLargeRequestBytes = 12 << 20;

constexpr const char* kStopping = "sectord is stopping";

/// Refuses the call if `step` throws.
void guarded(Call& call, const std::function<void()>& step) {
  const grpc::Status status = status_of(step);
  if (status.ok()) return;
  log::refusal(fmt::format("Refused {} by {}: {}", config::excerpt(call.head.path), call.head.peer,
                           status.error_message()));
  call.finish(status, {});
}

}  // namespace

void Dispatcher::serve(const std::shared_ptr<Call>& call) {
  const Method* method = methods_.find(call->head.path);
  if (method == nullptr) return call->finish({StatusCode::UNIMPLEMENTED, "there is no such method"}, {});
  guarded(*call, [&] {
    std::ignore = admit(*call, *method);
    const bool known = access_.identify(call->head.port, call->head.authorization).has_value();
    if (known) call->trust();
    call->on_end([this, ended = call.get()] { held_.release(ended); });
    const auto [kind, most] = method->role ? std::pair(Kind::kUnsent, kMostUnsent)
                              : known      ? std::pair(Kind::kAdmittedRequest, kMostOpenCalls)
                                           : std::pair(Kind::kStrangersRequest, kMostStrangersRequests);
    held_.make_room(kind, most);
    held_.hold(call, kind);
    read(call, *method);
  });
}

Caller Dispatcher::admit(const Call& call, const Method& method) const {
  if (stopping_) throw Refusal(StatusCode::UNAVAILABLE, kStopping);
  const Head& head = call.head;
  Caller caller{Role::kDisplay, head.peer, [&call] { return call.abandoned(); }};
  if (!method.role) return caller;
  const std::optional<access::Identity> identity = access_.identify(head.port, head.authorization);
  if (!identity) throw Refusal(StatusCode::UNAUTHENTICATED, access::why_unknown(head.authorization));
  if (identity->role == Role::kDisplay && method.role == Role::kOperator)
    throw Refusal(StatusCode::PERMISSION_DENIED, "this token is read-only");
  caller.role = identity->role;
  if (!identity->name.empty()) caller.name = config::escaped(identity->name) + " at " + head.peer;
  return caller;
}

void Dispatcher::read(const std::shared_ptr<Call>& call, const Method& method) {
  const std::size_t most_bytes = method.role ? net::kMaxMessageBytes : kMostOpenRequestBytes;
  call->read(most_bytes, [this, call, &method, most_bytes](const std::optional<std::string>& bytes) {
    guarded(*call, [&] {
      if (!bytes && method.schema->client_streaming()) return call->finish(grpc::Status::OK, {});
      if (!bytes) throw Refusal(StatusCode::INVALID_ARGUMENT, "the request has no message");
      if (bytes->size() > most_bytes)
        throw Refusal(StatusCode::RESOURCE_EXHAUSTED,
                      fmt::format("the message is over {} bytes", most_bytes));
      take(call, method, *bytes);
    });
  });
}

std::shared_ptr<const Method::Message> Dispatcher::parse(const std::string& bytes, const Method& method) {
  const google::protobuf::Descriptor& type = *method.schema->input_type();
  const std::size_t size = parsed_bytes(bytes, type);
  const std::size_t counted = size > kLargeRequestBytes && method.role ? size : 0;
  const bool fits = (large_request_bytes_ += counted) <= kMostLargeRequestBytes || counted == 0;
  std::shared_ptr<Method::Message> request(
      google::protobuf::MessageFactory::generated_factory()->GetPrototype(&type)->New(),
      [this, counted](const Method::Message* message) {
        delete message;
        large_request_bytes_ -= counted;
      });
  if (!fits) throw Refusal(StatusCode::RESOURCE_EXHAUSTED, "other large requests are under way; try again");
  const google::protobuf::LogSilencer quiet;  // It would report bad UTF-8 on standard error.
  if (!request->ParseFromString(bytes))
    throw Refusal(StatusCode::INVALID_ARGUMENT, "the request is not a valid " + type.name());
  return request;
}

void Dispatcher::take(const std::shared_ptr<Call>& call, const Method& method, const std::string& bytes) {
  const std::shared_ptr<const Method::Message> request = parse(bytes, method);
  const std::unique_lock lock =
      method.subscribe ? std::unique_lock(streams_mutex_) : std::unique_lock<std::mutex>();
  const Caller caller = admit(*call, method);  // Its token may have been revoked since the head came.
  if (method.subscribe) return open_stream(call, method, *request, caller);
  if (method.role) return answer_later(call, method, request, caller);
  std::string response = method.answer(*request, caller);
  if (!method.schema->client_streaming()) return call->finish(grpc::Status::OK, std::move(response));
  call->write(std::move(response), [this, call, &method] { read(call, method); });
}

void Dispatcher::open_stream(const std::shared_ptr<Call>& call, const Method& method,
                             const Method::Message& request, const Caller& caller) {
  const int most = caller.role == Role::kOperator ? kMostStreams : kMostStreamsForDisplays;
  if (!method.role) {
    held_.make_room(Kind::kHealthStream, kMostOpenCalls);
  } else if (held_.count(Kind::kStream) >= most) {
    throw Refusal(StatusCode::RESOURCE_EXHAUSTED,
                  fmt::format("{} streams are open already; close one first", most));
  }
  held_.hold(call, method.role ? Kind::kStream : Kind::kHealthStream,
             method.subscribe(request, caller, call));
}

void Dispatcher::answer_later(const std::shared_ptr<Call>& call, const Method& method,
                              const std::shared_ptr<const Method::Message>& request, Caller caller) {
  held_.release(call.get());
  caller.committed = [call] { call->committed(); };
  const Urgency urgency = method.urgency(*request);
  if (urgency != Urgency::kOrdinary) {
    caller.abandoned = [] { return false; };
  } else if (call->late()) {
    throw Refusal(StatusCode::DEADLINE_EXCEEDED, "it came too late, and was not carried out");
  }
  Workers& workers = urgency == Urgency::kMute        ? muters_
                     : urgency == Urgency::kCut       ? cutters_
                     : method.role == Role::kOperator ? changers_
                     : method.reads_takes             ? take_readers_
                                                      : readers_;
  const bool posted = workers.post([call, &method, request, caller] {
    std::optional<std::string> response;
    const grpc::Status status = status_of([&] { response = method.answer(*request, caller); });
    call->finish(status, std::move(response));
  });
  if (!posted) {
    throw Refusal(StatusCode::RESOURCE_EXHAUSTED,
                  &workers == &changers_ ? "64 updates are waiting already; try again when they have returned"
                                         : "too many calls are waiting; try again when they have returned");
  }
}

void Dispatcher::end_revoked_streams() {
  const std::lock_guard lock(streams_mutex_);
  const auto is_revoked = [this](const Call& call, Kind kind) {
    return kind == Kind::kStream && !access_.identify(call.head.port, call.head.authorization);
  };
  held_.end_if(is_revoked, {StatusCode::UNAUTHENTICATED, "the token has been revoked"});
}

void Dispatcher::stop() {
  std::unique_lock lock(streams_mutex_);
  stopping_ = true;
  held_.end_if([](const Call& /*call*/, Kind /*kind*/) { return true; },
               {StatusCode::UNAVAILABLE, kStopping});
  lock.unlock();
  for (Workers* workers : {&readers_, &take_readers_, &changers_, &cutters_, &muters_}) workers->stop();
}

}  // namespace sectord::rpc
