#pragma once

#include "core/mixing/linear_decoder.hpp"
#include "core/render/spots.hpp"

namespace sectord {

/// A mix of the harmonics, for one of the engine's other buses.
class Tap {
 public:
  Tap(const LinearTables& tables, simd::ConstView mix)
      : decoder_(tables, mix), outputs_(tables.output_count, tables.hop) {}

  void go_to(simd::ConstView mix) { decoder_.go_to(mix); }

  /// Takes a hop with a row for each sample, and gives one with a row for each output. `spots` may be null.
  [[nodiscard]] simd::ConstView process(simd::ConstView inputs, Spots* spots) {
    const simd::ConstView field = decoder_.process(inputs);
    simd::transpose(outputs_, spots != nullptr ? spots->with_ambix(field) : field);
    return outputs_;
  }

 private:
  LinearDecoder decoder_;
  simd::Matrix outputs_;
};

}  // namespace sectord
