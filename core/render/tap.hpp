#pragma once

#include "core/mixing/linear_decoder.hpp"
#include "core/simd/algebra.hpp"

namespace sectord {

/// A mix of the harmonics, for one of the engine's other buses.
class Tap {
 public:
  Tap(const LinearTables& tables, simd::ConstView mix)
      : decoder_(tables, mix), outputs_(tables.output_count, tables.hop) {}

  void go_to(simd::ConstView mix) { decoder_.go_to(mix); }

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
