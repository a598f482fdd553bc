#pragma once

#include "core/simd/matrix.hpp"

namespace sectord::simd {

/// The analogue filter (high s² + band s + low) / (s² + damping s + 1), with s = 1 where tan(pi f / rate) is
/// `warped`. The default passes all.
struct FilterSection {
  double warped = 0;
  double damping = 0;
  double high = 1, band = 0, low = 1;
};

/// One section for each of many channels, as trapezoidal state-variable filters: unlike direct forms, these
/// stay exact in float at 20 Hz and 192 kHz.
class FilterRow {
 public:
  explicit FilterRow(int channels);

  void set(int channel, const FilterSection& section);

  /// In place, with a row for each sample and a column for each channel.
  void process(View samples);

  /// Forgets all that it has heard.
  void clear();

 private:
  Matrix values_;
};

/// Filters one signal with both rows of `taps`, into the two rows of `out`. `samples` is where the outputs
/// start, and has as many samples before it as there are taps. `out.cols` is a multiple of 2 kLanes.
void convolve(View out, const float* samples, ConstView taps);

}  // namespace sectord::simd
