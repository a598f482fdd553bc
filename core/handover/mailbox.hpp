#pragma once

#include <array>
#include <atomic>
#include <cstdint>

namespace sectord {

/// Hands the newest value from a control thread to the audio thread, wait-free on both sides: a triple
/// buffer. The audio thread acknowledges a value once it is fully audible.
template <typename Value>
class Mailbox {
 public:
  void post(const Value& value) {
    slots_[writing_] = {value, ++posted_};
    writing_ = middle_.exchange(writing_ | kFresh, std::memory_order_acq_rel) & ~kFresh;
  }

  [[nodiscard]] bool acknowledged() const { return acknowledged_.load(std::memory_order_acquire) == posted_; }

  /// The newest value, valid until the next one is fetched; null if there is nothing new.
  [[nodiscard]] const Value* fetch() {
    if ((middle_.load(std::memory_order_relaxed) & kFresh) == 0) return nullptr;
    reading_ = middle_.exchange(reading_, std::memory_order_acq_rel) & ~kFresh;
    return &slots_[reading_].value;
  }

  void acknowledge() { acknowledged_.store(slots_[reading_].number, std::memory_order_release); }

 private:
  static constexpr unsigned kFresh = 4;

  struct Slot {
    Value value{};
    std::uint64_t number = 0;
  };

  std::array<Slot, 3> slots_{};
  unsigned writing_ = 0;
  unsigned reading_ = 1;
  std::atomic<unsigned> middle_ = 2;
  std::uint64_t posted_ = 0;
  std::atomic<std::uint64_t> acknowledged_ = 0;
};

}  // namespace sectord
