#pragma once

#include <array>
#include <atomic>

namespace sectord {

/// Hands the newest value from a control thread to the audio thread, wait-free on both sides: a triple
/// buffer. A value is only ever freed on the control thread.
template <typename Value>
class Mailbox {
 public:
  void post(const Value& value) {
    slots_[writing_] = value;
    writing_ = middle_.exchange(writing_ | kFresh, std::memory_order_acq_rel) & ~kFresh;
  }

  /// The newest value, valid until the next one is fetched; null if there is nothing new.
  [[nodiscard]] const Value* fetch() {
    if ((middle_.load(std::memory_order_relaxed) & kFresh) == 0) return nullptr;
    reading_ = middle_.exchange(reading_, std::memory_order_acq_rel) & ~kFresh;
    return &slots_[reading_];
  }

 private:
  static constexpr unsigned kFresh = 4;

  std::array<Value, 3> slots_{};
  unsigned writing_ = 0;
  unsigned reading_ = 1;
  std::atomic<unsigned> middle_ = 2;
};

}  // namespace sectord
