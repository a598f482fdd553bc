#pragma once

#include "core/mixing/linear_decoder.hpp"

namespace sectord {

class Tap {
 public:
  Tap(const LinearTables& tables, const Framing& framing, int delay_hops);

  /// A hop, with a row for each output.
  [[nodiscard]] simd::ConstView process(RawSpectrum inputs);

 private:
  LinearDecoder decoder_;
  SynthesisBank synthesis_;
  simd::Matrix outputs_;
};

}  // namespace sectord
