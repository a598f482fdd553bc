#pragma once

#include "core/sources/separator.hpp"

namespace sectord {

/// What all zones' beams stand on. Each workspace has been aimed at its list.
struct BeamScene {
  const TrackedSources& sources;
  SeparationWorkspace& of_sources;
  const TrackedSources& aims;
  SeparationWorkspace& of_aims;
  int beam_count;
};

/// For one zone: filters that pass a wave from each aim unchanged, with as little as can be of the other
/// tracked sources, the room and the microphone's errors. They follow where the sources are, and not their
/// sound, so a real microphone cannot make them cancel the wanted one.
class BeamFilters {
 public:
  /// `phase` deals the zones' designs out to the hops.
  BeamFilters(const Zone& zone, const BeamScene& scene, int phase, double hop_ms);

  /// Writes the beams' spectrum, a column each, and the whole field's energy in each bin. `separator` has
  /// measured the same zone.
  void process(simd::View beams, float* levels, simd::ConstView frame, const Separator& separator);

 private:
  void design(const Separator& separator);

  const Zone& zone_;
  BeamScene scene_;
  SourceFilters nulls_;
  simd::Matrix filters_, step_;
  float kept_;
  float diffuse_energy_ = 0, energy_ = 0;
  int phase_;
  bool is_designed_ = false;
};

}  // namespace sectord
