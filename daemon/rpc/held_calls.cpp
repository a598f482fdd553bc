#include "daemon/rpc/held_calls.hpp"

#include <algorithm>

#include "daemon/control/log.hpp"

namespace sectord::rpc {

void HeldCalls::hold(const std::shared_ptr<Call>& call, Kind kind, std::shared_ptr<void> flow) {
  release(call.get());
  const std::lock_guard lock(mutex_);
  entries_.push_back({call, kind, std::move(flow)});
}

void HeldCalls::release(const Call* call) {
  take_if([call](const Call& each, Kind /*kind*/) { return &each == call; });
}

int HeldCalls::count(Kind kind) const {
  const std::lock_guard lock(mutex_);
  return static_cast<int>(std::ranges::count(entries_, kind, &Entry::kind));
}

void HeldCalls::make_room(Kind kind, int most) {
  int excess = count(kind) + 1 - most;
  end_if(
      [&](const Call& /*call*/, Kind each) { return each == kind && excess-- > 0; },
      {grpc::StatusCode::RESOURCE_EXHAUSTED, "it was the oldest of " + std::to_string(most) + " such calls"});
}

void HeldCalls::end_if(const std::function<bool(const Call&, Kind)>& test, const grpc::Status& status) {
  for (const Entry& entry : take_if(test)) {
    const Head& head = entry.call->head;
    if (status.error_code() != grpc::StatusCode::UNAVAILABLE)
      log::refusal("Ended " + head.path + " by " + head.peer + ": " + status.error_message());
    entry.call->finish(status, {});
  }
}

std::list<HeldCalls::Entry> HeldCalls::take_if(const std::function<bool(const Call&, Kind)>& test) {
  std::list<Entry> taken;
  const std::lock_guard lock(mutex_);
  for (auto next = entries_.begin(); next != entries_.end();) {
    const auto entry = next++;
    if (test(*entry->call, entry->kind)) taken.splice(taken.end(), entries_, entry);
  }
  return taken;
}

}  // namespace sectord::rpc
