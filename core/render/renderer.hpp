#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/mixing/blender.hpp"
#include "core/render/band_renderer.hpp"
#include "core/render/tap.hpp"

namespace sectord {

/// Runs a plan hop by hop, in memory that it allocates when it is built. This is the part that a swap
/// replaces.
class Renderer {
 public:
  explicit Renderer(std::shared_ptr<const Plan> plan);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;
  ~Renderer() = default;

  [[nodiscard]] const Plan& plan() const { return *plan_; }
  [[nodiscard]] StageTimes& times() { return times_; }

  /// Takes a hop with a row for each input, and returns one for each bus with a row for each of its channels.
  [[nodiscard]] PerBus<simd::ConstView> process(simd::ConstView inputs, const NoiseHop& noise = {});

  void report(AnalysisFrame& frame) const;

 private:
  [[nodiscard]] simd::ConstView with_linear(simd::ConstView linear);

  std::shared_ptr<const Plan> plan_;
  StageTimes times_;
  AnalysisBank analysis_;
  Encoder encoder_;
  std::map<int, Workspace> workspaces_;
  std::vector<BandRenderer> bands_;
  std::optional<LinearDecoder> linear_;
  std::vector<Blender> blenders_;
  SynthesisBank synthesis_;
  PerBus<std::optional<Tap>> taps_;
  simd::Matrix trimmed_, spectrum_;
  Room room_;
  std::optional<BinauralMonitor> binaural_;
};

}  // namespace sectord
