#pragma once

#include "core/plan/plan_data.hpp"
#include "core/sources/tracker.hpp"

namespace sectord {

/// Lets the tracker hear above aliasing, where a hi-hat or a whistle may have all its sound. It picks the
/// loudest bin of the capsules, and looks for the wave that explains it.
class TrebleScout {
 public:
  explicit TrebleScout(const Plan& plan);

  /// Takes the newest frame of one of the plan's bands, with its sources still in it.
  void listen(int band, simd::ConstView frame);

  /// After the last band.
  void report(Tracker& tracker);

 private:
  const Plan& plan_;
  std::vector<float> energies_;
  simd::Matrix weights_, probe_, beams_;
  const CapsuleSearch* search_ = nullptr;
  float loudest_ = 0;
  float energy_ = 0;
  bool rests_ = false;
};

}  // namespace sectord
