#include "core/render/load.hpp"

#include <algorithm>
#include <limits>
#include <random>
#include <tuple>

#include "core/render/renderer.hpp"
#include "core/render/thread_clock.hpp"
#include "core/simd/denormals.hpp"

namespace sectord {
namespace {

// Until sound has filled the filter bank, bands are silent and skip their solves.
constexpr int kWarmUpRounds = 2;
constexpr int kTimedRounds = 5;

}  // namespace

double PlanCost::load(int period_frames) const {
  const int cycle = static_cast<int>(hop_seconds.size());
  if (period_frames == 0) period_frames = cycle * hop_frames;
  const int hops = (period_frames + hop_frames - 1) / hop_frames;
  double worst_seconds = 0;
  for (int first = 0; first < cycle; ++first) {
    double seconds = 0;
    for (int hop = first; hop < first + hops; ++hop) seconds += hop_seconds[hop % cycle];
    worst_seconds = std::max(worst_seconds, seconds);
  }
  return worst_seconds * sample_rate / period_frames;
}

PlanCost measure_cost(const std::shared_ptr<const Plan>& plan, std::optional<double> parametric_blend) {
  const simd::FlushDenormals as_on_the_audio_thread;
  Controls controls(plan->settings);
  controls.parametric_blend = parametric_blend.value_or(controls.parametric_blend);
  Renderer renderer(plan, controls);
  renderer.tracker().fill();
  simd::Matrix inputs(kInputRows, plan->framing.hop);
  std::minstd_rand random;
  std::uniform_real_distribution<float> noise(-0.1F, 0.1F);
  PlanCost cost{plan->framing.sample_rate, plan->framing.hop,
                std::vector<double>(plan->timing.update_hops, std::numeric_limits<double>::infinity())};
  for (int round = -kWarmUpRounds; round < kTimedRounds; ++round) {
    controls.angles.yaw_deg += 1;
    renderer.move(controls);
    for (double& least_seconds : cost.hop_seconds) {
      for (int row = 0; row < plan->summary.input_channels; ++row)
        std::generate_n(inputs[row], inputs.cols(), [&] { return noise(random); });
      const double seconds = thread_seconds([&] { std::ignore = renderer.process(inputs); });
      // Interrupts and other programs only ever add time.
      if (round >= 0) least_seconds = std::min(least_seconds, seconds);
    }
  }
  return cost;
}

BlendCosts::BlendCosts(const std::shared_ptr<const Plan>& plan) : costs_{measure_cost(plan, 0)} {
  if (plan->settings.mode == Mode::kLinear) return;
  for (const double blend : {0.5, 1.0}) costs_.push_back(measure_cost(plan, blend));
}

}  // namespace sectord
