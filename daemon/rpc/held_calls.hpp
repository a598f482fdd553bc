#pragma once

#include <list>
#include <memory>
#include <mutex>

#include "daemon/rpc/call.hpp"

namespace sectord::rpc {

/// The calls that a client can keep open for as long as it likes, counted by kind. Any thread may call it.
class HeldCalls {
 public:
  enum class Kind {
    kStream,
    kHealthStream,
    kUnsent,            ///< To the service, whose message has yet to come.
    kStrangersRequest,  ///< To reflection or health, which waits for a message.
    kAdmittedRequest,   ///< The same from an admitted caller.
  };

  /// Takes the place of any earlier entry for `call`. `flow` lives for as long as the entry does.
  void hold(const std::shared_ptr<Call>& call, Kind kind, std::shared_ptr<void> flow = {});
  void release(const Call* call);
  [[nodiscard]] int count(Kind kind) const;

  /// Ends the oldest, so that one more fits within `most`.
  void make_room(Kind kind, int most);
  void end_if(const std::function<bool(const Call&, Kind)>& test, const grpc::Status& status);

 private:
  struct Entry {
    std::shared_ptr<Call> call;
    Kind kind;
    std::shared_ptr<void> flow;
  };

  /// The caller destroys them, unlocked: a stream that ends takes its topics' locks.
  std::list<Entry> take_if(const std::function<bool(const Call&, Kind)>& test);

  mutable std::mutex mutex_;
  std::list<Entry> entries_;  // Oldest first.
};

}  // namespace sectord::rpc
