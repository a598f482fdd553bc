#pragma once

#include <vector>

#include "core/bands/band_edges.hpp"
#include "core/bands/filter_bank.hpp"

namespace sectord {

/// Mixes the linear rendering with the parametric one. The two are alike at some times and frequencies and
/// unlike at others, so a slow gain for each band of the parametric one holds the level of their sum.
class Blender {
 public:
  Blender(const Framing& framing, const std::vector<Band>& bands, int speaker_count, double parametric_share);

  /// First, on the spectrum that is about to be synthesised.
  void weigh(simd::View parametric);

  /// Then on the hop that came of it, with a row for each sample.
  [[nodiscard]] simd::ConstView add(simd::ConstView parametric, simd::ConstView linear);

 private:
  struct Sums {
    Band band;
    float gain;
    float parametric = 0, linear = 0, cross = 0;
  };

  float share_, kept_;
  std::vector<Sums> bands_;
  AnalysisBank analysis_;
  /// The linear rendering comes in samples, so the frame that matches a spectrum is whole some hops later.
  std::vector<simd::Matrix> history_;
  simd::Matrix linear_, dots_, sum_;
  std::size_t slot_ = 0;
};

}  // namespace sectord
