#include "core/render/tap.hpp"

#include "core/simd/algebra.hpp"

namespace sectord {

Tap::Tap(const LinearTables& tables, const Framing& framing, int delay_hops)
    : decoder_(tables, framing, delay_hops),
      synthesis_(framing, tables.output_count()),
      outputs_(tables.output_count(), framing.hop) {}

simd::ConstView Tap::process(RawSpectrum inputs) {
  simd::transpose(outputs_, synthesis_.process(decoder_.process(inputs)));
  return outputs_;
}

}  // namespace sectord
