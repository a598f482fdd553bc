#pragma once

#include <memory>
#include <optional>

#include "core/mixing/decorrelator.hpp"
#include "core/mixing/solver.hpp"
#include "core/mixing/target.hpp"
#include "core/render/analysis.hpp"
#include "core/render/band_sources.hpp"
#include "core/render/live_controls.hpp"
#include "core/render/stage_times.hpp"
#include "core/sectors/map_fit.hpp"
#include "core/sectors/steadiness.hpp"

namespace sectord {

/// Scratch memory for an update. The bands of one order take turns with it, which keeps it in the cache.
struct Workspace {
  Workspace(const Plan& plan, int order);

  std::optional<MapFit> fit;
  TargetBuilder target;
  Solver solver;
  simd::Matrix directions, turned_directions, covariance, flows;
};

/// One band from analysis to loudspeakers.
class BandRenderer {
 public:
  BandRenderer(const Plan& plan, const BandPlan& band, Workspace& workspace, const SourceScene& scene,
               const LiveControls& controls, StageTimes& times);

  [[nodiscard]] const Band& band() const { return band_.band; }
  [[nodiscard]] const BandSources& sources() const { return sources_; }

  /// After the controls have moved.
  void follow_controls();

  /// When the parametric rendering starts or stops.
  void set_parametric(bool runs);

  /// Where the next frame's harmonics or capsules are to be written.
  [[nodiscard]] simd::View next_frame();

  /// Takes that frame in, separates the sources, and renews the mixing matrix for the rest when its turn has
  /// come. `below` is the band before it, if any, and has had its turn.
  void analyse(const BandRenderer* below);

  /// Mixes the frame that has waited out the look-ahead.
  void mix(simd::View outputs);

  /// Appends the band and its sectors, and adds to each tracked source's energy.
  void report(AnalysisFrame& frame, PerSource& source_energies) const;

 private:
  void watch_for_held_notes(const BandRenderer* below);
  [[nodiscard]] simd::ConstView prototype() const { return controls_.steering().prototypes[band().order]; }
  [[nodiscard]] float mobility() const;
  void write_first_matrix(simd::View mixing) const;
  [[nodiscard]] simd::ConstView target(const EnergyMap& map, const PerSource& shares);
  void update();
  void head_for_own_matrix();
  void head_for_matrix_of(const BandRenderer& leader);
  [[nodiscard]] float diffuseness() const;
  [[nodiscard]] float level() const;
  [[nodiscard]] bool needs_solve();
  [[nodiscard]] bool solve();

  const Plan& plan_;
  const BandPlan& band_;
  const OrderPlan& order_;
  Workspace& workspace_;
  const LiveControls& controls_;
  StageTimes& times_;
  std::unique_ptr<BandAnalyser> analyser_;
  std::optional<Decorrelator> decorrelator_;
  Steadiness steadiness_;
  BandSources sources_;
  simd::Matrix history_, covariance_, mixing_, mixing_step_, reported_;
  simd::Matrix calm_mixing_;
  bool may_be_calm_ = false;   ///< Not if the controls ask for more than a fixed matrix can do.
  simd::Matrix solved_flows_;  ///< The sectors' flows at the last solve, with an energy of 1.
  float level_over_mean_ = 1;  ///< Over 1 where some channels are weak or missing.
  float updates_averaged_ = 0;
  /// The band below whose held note is all that this one hears. Unlike gains for a note's bins would alias.
  const BandRenderer* leader_ = nullptr;
  float last_calm_ = 0;
  int skipped_solves_ = 0;
  int slot_ = 0;
  int phase_;
};

}  // namespace sectord
