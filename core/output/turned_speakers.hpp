#pragma once

#include <optional>

#include "core/layout/panner.hpp"
#include "core/math/moving_mix.hpp"
#include "core/output/head.hpp"
#include "core/sphere/turn.hpp"

namespace sectord {

/// Virtual loudspeakers that turn with the head: those of a layout, and fillers for the gaps between them.
struct TurningTables {
  TurningTables(const Head& head, std::vector<Vec3> loudspeakers);

  std::vector<Vec3> speakers, fillers;
  Panner panner;         ///< To both, in that order.
  simd::Matrix folding;  ///< The fillers' columns start at a multiple of the lanes.
  std::optional<Partitions> filler_filters;
};

/// Keeps loudspeakers still in the room while the head turns, by panning each to where the head has it. It
/// costs nothing while the head faces the front.
class TurnedSpeakers {
 public:
  TurnedSpeakers(const TurningTables& tables, int hop);

  /// Takes and gives a hop of the layout's loudspeakers, with a row for each sample.
  [[nodiscard]] simd::ConstView process(simd::ConstView samples, const Turn& head);
  /// After that: adds what the fillers play to `ears`, which has a row for each sample too.
  void add_fillers(simd::View ears);

 private:
  void aim();

  const TurningTables& tables_;
  Turn head_;
  int resting_hops_;  ///< Since the head last was turned.
  std::vector<Panner::Pan> pans_;
  simd::Matrix now_, before_, turned_;
  MovingMix mix_;
  std::optional<Convolver> fillers_;
};

}  // namespace sectord
