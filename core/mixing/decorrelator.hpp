#pragma once

#include <vector>

#include "core/bands/band_edges.hpp"
#include "core/simd/matrix.hpp"

namespace sectord {

/// Makes the loudspeaker signals of one band mutually incoherent, by a different delay for each loudspeaker
/// and group of bins (Politis et al. 2015, section IV-A). Onsets are kept out of it, as their delayed copies
/// would be echoes.
class Decorrelator {
 public:
  Decorrelator(const Framing& framing, const Band& band, int speaker_count);

  /// Where the next frame's signals are to be written, before `add_to`.
  [[nodiscard]] simd::View next_frame();

  /// Adds the delayed signals, each times its gain.
  void add_to(simd::View speakers, const float* gains);

  /// Forgets the signals that it has been given.
  void clear() { history_.clear(); }

 private:
  struct Group {
    int first_bin, bin_count;
    std::vector<int> delays;  ///< In hops, for each loudspeaker.
  };

  [[nodiscard]] float onset_gain(float energy);

  int bin_count_;
  int slot_count_ = 1;
  int slot_ = 0;
  std::vector<Group> groups_;
  simd::Matrix history_;
  simd::AlignedVector<int> offsets_;
  float peak_kept_, mean_kept_;
  float peak_ = 0;
  float mean_ = 0;
};

}  // namespace sectord
