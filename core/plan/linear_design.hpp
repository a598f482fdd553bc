#pragma once

#include "core/layout/panner.hpp"
#include "core/mixing/linear_decoder.hpp"
#include "core/plan/front_end.hpp"

namespace sectord {

/// The linear mode for these settings (Clapp et al. 2014, section 6): in each band the order that the noise
/// boost allows, with its weighting, joined by crossovers and equalised for a diffuse field. The gains by
/// direction are not in it. Adds to `warnings`.
[[nodiscard]] LinearDesign design_linear(const RenderSettings& settings, const FrontEnd& front,
                                         const Panner& panner, const Framing& framing,
                                         std::vector<std::string>& warnings);

/// A fixed `mix` of the harmonics, for one of the engine's other buses. Above aliasing, the encoder's treble
/// lift is taken out.
[[nodiscard]] LinearDesign design_tap(const FrontEnd& front, const EncoderDesign& encoder,
                                      const RealMatrix& mix, const Framing& framing);

}  // namespace sectord
