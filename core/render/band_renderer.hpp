#pragma once

#include <memory>
#include <optional>

#include "core/mixing/decorrelator.hpp"
#include "core/mixing/solver.hpp"
#include "core/mixing/target.hpp"
#include "core/plan/plan_data.hpp"
#include "core/render/analysis.hpp"
#include "core/render/stage_times.hpp"
#include "core/sectors/map_fit.hpp"

namespace sectord {

/// Scratch memory for an update. The bands of one order take turns with it, which keeps it in the cache.
struct Workspace {
  Workspace(const Plan& plan, int order);

  std::optional<MapFit> fit;
  TargetBuilder target;
  Solver solver;
  simd::Matrix directions, covariance;
};

/// One band from analysis to loudspeakers.
class BandRenderer {
 public:
  BandRenderer(const Plan& plan, const BandPlan& band, Workspace& workspace, StageTimes& times);

  [[nodiscard]] const Band& band() const { return band_.band; }

  /// Where the next frame's harmonics or capsules are to be written.
  [[nodiscard]] simd::View next_frame();

  /// Takes that frame in, and renews the mixing matrix when its turn has come.
  void analyse();

  /// Mixes the frame that has waited out the look-ahead.
  void mix(simd::View speakers);

  /// Appends the band and its sectors.
  void report(AnalysisFrame& frame) const;

 private:
  void update();
  [[nodiscard]] float level() const;
  void solve(float energy, float diffuseness);

  const Plan& plan_;
  const BandPlan& band_;
  const OrderPlan& order_;
  Workspace& workspace_;
  StageTimes& times_;
  std::unique_ptr<BandAnalyser> analyser_;
  std::optional<Decorrelator> decorrelator_;
  simd::Matrix history_, covariance_, mixing_, mixing_step_, reported_;
  float level_over_mean_ = 1;  ///< Over 1 where some channels are weak or missing.
  int slot_ = 0;
  int phase_;
};

}  // namespace sectord
