#pragma once

#include "core/render/band_sources.hpp"
#include "core/sources/beam_filters.hpp"
#include "core/sources/follower.hpp"

namespace sectord {

/// The beams' bus.
class Beams {
 public:
  Beams(const Plan& plan, const LiveControls& controls, const SourceScene& scene);
  Beams(const Beams&) = delete;
  Beams& operator=(const Beams&) = delete;
  ~Beams() = default;

  /// Once for each hop, before its bands. `in_room` are the tracked sources.
  void aim(const TrackedSources& in_room);
  /// Takes a band's frame before its sources are taken out.
  void listen(int band, simd::ConstView frame, const BandSources& sources);
  /// After all bands. Returns a row for each beam.
  [[nodiscard]] simd::ConstView finish();

  void adopt(const Beams& other);

 private:
  void hush();

  const Plan& plan_;
  const LiveControls& controls_;
  const TrackedSources& sources_;
  std::array<Follower, kMaxBeams> followers_{};
  TalkerPicker talker_;
  PerSource energies_{};
  TrackedSources aims_{};
  SeparationWorkspace workspace_;
  std::vector<std::vector<BeamFilters>> bands_;
  simd::Matrix spectrum_, levels_, mean_levels_, mean_energies_, wanted_gains_, outputs_;
  std::vector<float> lifts_;
  Glide gains_;
  SynthesisBank synthesis_;
  std::vector<DelayLine> delays_;
};

}  // namespace sectord
