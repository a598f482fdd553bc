#pragma once

#include <atomic>

#include "daemon/rpc/held_calls.hpp"
#include "daemon/rpc/method.hpp"
#include "daemon/rpc/workers.hpp"

namespace sectord::rpc {

/// What every call passes, by whichever way it came in. It checks the token before it reads a message, and a
/// message's size before it parses it. No number of other calls can keep a mute waiting.
class Dispatcher {
 public:
  Dispatcher(Methods methods, const access::Access& access) : methods_(std::move(methods)), access_(access) {}

  /// On the way's own thread. It does not wait.
  void serve(const std::shared_ptr<Call>& call);

  /// Ends the streams of callers who would no longer be admitted.
  void end_revoked_streams();

  /// Ends the streams, waits for the other calls, and refuses new ones.
  void stop();

 private:
  void read(const std::shared_ptr<Call>& call, const Method& method);
  void take(const std::shared_ptr<Call>& call, const Method& method, const std::string& bytes);
  void open_stream(const std::shared_ptr<Call>& call, const Method& method, const Method::Message& request,
                   const Caller& caller);
  void answer_later(const std::shared_ptr<Call>& call, const Method& method,
                    const std::shared_ptr<const Method::Message>& request, Caller caller);
  [[nodiscard]] Caller admit(const Call& call, const Method& method) const;
  [[nodiscard]] std::shared_ptr<const Method::Message> parse(const std::string& bytes, const Method& method);

  const Methods methods_;
  const access::Access& access_;
  std::mutex streams_mutex_;  // So that none opens past a limit, a revocation or the stop.
  std::atomic<bool> stopping_ = false;
  std::atomic<std::size_t> large_request_bytes_ = 0;
  HeldCalls held_;
  // A change holds its thread until it is audible.
  Workers readers_{4, 1024}, take_readers_{1, 64}, changers_{64, 0}, cutters_{64, 1024}, muters_{64, 1024};
};

}  // namespace sectord::rpc
