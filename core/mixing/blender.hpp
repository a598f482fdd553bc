#pragma once

#include <array>
#include <vector>

#include "core/bands/band_edges.hpp"
#include "core/bands/filter_bank.hpp"
#include "core/math/glide.hpp"

namespace sectord {

/// Mixes the linear rendering with the parametric one. The two are alike at some times and frequencies and
/// unlike at others, so a slow gain for each band of the parametric one holds the level of their sum.
///
/// At either end only one of them runs. A move from there wakes the other, and waits for its sound.
class Blender {
 public:
  /// The parametric rendering has `column_count` columns, of which the first are the loudspeakers. It holds
  /// the sound back by `lookahead_hops`.
  Blender(const Framing& framing, const std::vector<Band>& bands, int speaker_count, int column_count,
          int lookahead_hops, float parametric_share);

  /// From 0 to 1. Returns whether it is a new one.
  bool go_to(float parametric_share);

  /// Once for each hop, before all below.
  void step();

  [[nodiscard]] bool needs_parametric() const { return mixes_ || shares_.back() > 0; }
  [[nodiscard]] bool needs_linear() const { return mixes_ || shares_.back() < 1; }

  /// While it needs both: first, on the spectrum that is about to be synthesised.
  void weigh(simd::View parametric);

  /// Then on the hop that came of it, with a row for each sample.
  [[nodiscard]] simd::ConstView add(simd::ConstView parametric, simd::ConstView linear);

 private:
  struct Sums {
    Band band;
    float parametric = 0, linear = 0, cross = 0;

    [[nodiscard]] float gain(float share) const;
  };

  float kept_;
  int waking_hops_;
  float wanted_;
  Glide glide_;
  std::array<float, 3> shares_;  ///< Of the last hops, up to this one.
  bool mixes_;
  int hops_to_wait_ = 0;
  int hops_at_end_ = 0;
  std::vector<Sums> bands_;
  AnalysisBank analysis_;
  /// The linear rendering comes in samples, so the frame that matches a spectrum is whole some hops later.
  std::vector<simd::Matrix> history_;
  simd::Matrix linear_, dots_, sum_;
  std::size_t slot_ = 0;
};

}  // namespace sectord
