#include <cstdio>

#include "core/render/renderer.hpp"
#include "core/simd/denormals.hpp"
#include "sections.hpp"
#include "tests/reference/layouts.hpp"
#include "tests/reference/listening.hpp"
#include "timing.hpp"

namespace sectord::bench {

void report_stages() {
  constexpr std::array<const char*, static_cast<int>(Stage::kCount)> kNames{
      "filter bank",     "encoder",          "tracking", "separation", "covariances",
      "sector analysis", "capsule analysis", "map fit",  "target",     "solver",
      "mixing",          "decorrelator",     "alignment"};
  Renderer renderer(design_plan({.layout = reference::system_h()}, reference::kRate));
  const Signals inputs = busy_scene(em32(), reference::kRate);
  simd::Matrix hop(32, renderer.plan().framing.hop);
  renderer.times().enable();
  for (int at = 0; at < 10 * kSceneFrames; at += hop.cols()) {
    for (int c = 0; c < hop.rows(); ++c) std::copy_n(&inputs[c][at % kSceneFrames], hop.cols(), hop[c]);
    const simd::FlushDenormals flush;
    (void)renderer.process(hop);
  }
  StageTimes::Cost total;
  for (const StageTimes::Cost& cost : renderer.times().costs())
    total = {total.seconds + cost.seconds, total.operations + cost.operations};
  const double peak = peak_gflops();
  std::printf("counting the operations of matrix products and FFTs only; the core's peak is %.0f GFLOP/s\n",
              peak);
  std::puts("stage              share  GFLOP/s  of peak");
  const auto print = [&](const char* name, StageTimes::Cost cost) {
    const double gflops = cost.operations / cost.seconds / 1e9;
    std::printf("%-17s %5.0f%% %8.1f %7.0f%%\n", name, 100 * cost.seconds / total.seconds, gflops,
                100 * gflops / peak);
  };
  for (std::size_t stage = 0; stage < kNames.size(); ++stage)
    print(kNames[stage], renderer.times().costs()[stage]);
  print("all", total);
}

}  // namespace sectord::bench
