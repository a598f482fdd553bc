#pragma once

#include "core/mixing/linear_decoder.hpp"
#include "core/simd/algebra.hpp"

namespace sectord {

/// A fixed mix of the harmonics, for one of the engine's other buses.
class Tap {
 public:
  explicit Tap(const LinearTables& tables) : decoder_(tables), outputs_(tables.output_count, tables.hop) {}

  /// Takes a hop with a row for each sample, and gives one with a row for each output.
  [[nodiscard]] simd::ConstView process(simd::ConstView inputs) {
    simd::transpose(outputs_, decoder_.process(inputs));
    return outputs_;
  }

 private:
  LinearDecoder decoder_;
  simd::Matrix outputs_;
};

}  // namespace sectord
