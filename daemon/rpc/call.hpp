#pragma once

#include <grpcpp/support/status.h>

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "daemon/access/access.hpp"

namespace sectord::rpc {

/// What is known of a call before any of its messages.
struct Head {
  std::string path;  ///< Such as /sectord.v1.Renderer/GetStatus.
  std::string authorization;
  std::string peer;  ///< For the log.
  access::Port port;
};

/// One call, as a way in hands it to the Dispatcher. Messages are serialised. Any thread may use it, and
/// nothing in it waits. What it calls back runs later, on the way's own thread, and never after the call's
/// end.
class Call {
 public:
  explicit Call(Head its_head) : head(std::move(its_head)) {}
  virtual ~Call() = default;
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// `taken` gets nothing if the caller has no more to say. A way that can refuses over `most_bytes` unread.
  virtual void read(std::size_t most_bytes, std::function<void(std::optional<std::string>)> taken) = 0;
  /// One at a time.
  virtual void write(std::string message, std::function<void()> written) = 0;
  /// Only the first counts.
  virtual void finish(const grpc::Status& status, std::optional<std::string> last_message) = 0;

  /// Tells that its change is made and that later ones come after it, before it is audible.
  virtual void committed() {}

  /// Whether the caller has given it up.
  [[nodiscard]] virtual bool abandoned() const = 0;
  /// Whether the network has held it up for longer than its caller allows.
  [[nodiscard]] virtual bool late() const { return false; }

  // These two are for the way's own thread.
  /// Tells that the caller has been admitted, so that its connection does not make way for strangers.
  virtual void trust() = 0;
  virtual void on_end(std::function<void()> notify) = 0;

  const Head head;
};

}  // namespace sectord::rpc
