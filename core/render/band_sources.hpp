#pragma once

#include <span>

#include "core/render/analysis.hpp"
#include "core/render/source_pans.hpp"
#include "core/sources/separator.hpp"

namespace sectord {

/// What the bands know of the tracked sources. The renderer keeps it up to date.
struct SourceScene {
  const TrackedSources& sources;
  const SourcePans& pans;
  SeparationWorkspace& workspace;
  simd::View sector_gains;  ///< One row of scratch, for reports.
};

/// The tracked sources of one band, from their separation to the loudspeakers.
class BandSources {
 public:
  BandSources(const Plan& plan, const BandPlan& band, const SourceScene& scene);

  /// How much of them is taken out. At 0, as at first, they are only measured.
  void set_share(float share);

  /// Takes them out of the newest frame; see Separator::Restraint.
  void separate(simd::View frame, float mobility, bool shut, const BandSources* leader);

  /// Adds those that have waited out the look-ahead.
  void add_to(simd::View outputs) const;

  /// Adds their recent mean squares to `energies`, and what was taken out to the sectors that would have
  /// heard it. `beams` takes harmonics to those sectors' pressures; the capsules have none.
  void report(PerSource& energies, std::span<AnalysisFrame::Sector> sectors, const simd::Matrix* beams) const;

  /// The share of the band that each trusted source has, and that was left in it.
  [[nodiscard]] PerSource left_shares() const;

  /// From 0 to 1: how sure it is that nothing but the microphone's errors is left in the band.
  [[nodiscard]] float calm() const;

  /// Whether most of the band is of sources that move.
  [[nodiscard]] bool is_moving() const;

  /// One for each zone.
  [[nodiscard]] std::span<const Separator> separators() const { return separators_; }
  [[nodiscard]] const TrackedSources& sources() const { return scene_.sources; }

 private:
  const BandPlan& band_;
  SourceScene scene_;
  float share_ = 0;
  std::vector<Separator> separators_;
  simd::Matrix history_, pans_;
  std::vector<int> sounding_bins_;  ///< For each slot of the history: no later bin has a source.
  std::array<std::uint32_t, kMaxSources> ids_{};
  int used_ = 0;  ///< No source has ever had a later place.
  int slot_ = 0;
};

}  // namespace sectord
