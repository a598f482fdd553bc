#pragma once

#include <array>
#include <chrono>
#include <utility>

#include "core/simd/operation_count.hpp"

namespace sectord {

enum class Stage {
  kFilterBank,
  kEncoder,
  kTracking,
  kSeparation,
  kCovariance,
  kSectors,
  kCapsules,
  kMapFit,
  kTarget,
  kSolver,
  kMixing,
  kDecorrelator,
  kOutput,
  kCount
};

/// Where a renderer's time goes, for benchmarks. Until it is enabled, it reads no clock.
class StageTimes {
 public:
  struct Cost {
    double seconds = 0;
    double operations = 0;
  };
  using Costs = std::array<Cost, static_cast<int>(Stage::kCount)>;

  void enable() { enabled_ = true; }

  void start() {
    if (!enabled_) return;
    last_ = Clock::now();
    simd::operation_count = 0;
  }

  /// Charges the work since the last call to `stage`.
  void charge(Stage stage) {
    if (!enabled_) return;
    const Clock::time_point now = Clock::now();
    Cost& cost = costs_[static_cast<int>(stage)];
    cost.seconds += std::chrono::duration<double>(now - std::exchange(last_, now)).count();
    cost.operations += static_cast<double>(std::exchange(simd::operation_count, 0));
  }

  [[nodiscard]] const Costs& costs() const { return costs_; }

 private:
  using Clock = std::chrono::steady_clock;

  bool enabled_ = false;
  Clock::time_point last_;
  Costs costs_{};
};

}  // namespace sectord
