#pragma once

#include <array>
#include <optional>

#include "core/output/turned_speakers.hpp"

namespace sectord {

/// Virtual loudspeakers all round, for a rendering that only headphones will play.
[[nodiscard]] Layout headphone_layout();

/// Plays loudspeakers, and sources that may move, through a head. It adds no delay beyond the head's own.
class Headphones {
 public:
  Headphones(const Head& head, const Partitions& loudspeaker_filters, const TurningTables& turning, int hop);

  /// Takes a hop with a row for each sample, and starts the result with it. `head` turns all of that hop.
  void play_loudspeakers(simd::ConstView samples, const Turn& head);

  /// Adds a column of such a hop, from `direction`. Silence costs next to nothing.
  void add_source(int index, simd::ConstView samples, int column, Vec3 direction);

  /// A row for each ear.
  [[nodiscard]] simd::ConstView ears() const { return ears_; }

 private:
  struct Source {
    simd::Matrix past;  ///< One row, which ends with the newest hop.
    simd::Matrix taps;
    std::optional<Vec3> direction;
  };

  const Head& head_;
  Convolver loudspeakers_;
  TurnedSpeakers turned_;
  Turn to_head_;
  std::array<Source, kMaxSources> sources_;
  simd::Matrix heard_, ears_, before_, after_, scratch_;
};

}  // namespace sectord
