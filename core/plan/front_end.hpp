#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/array/encoder.hpp"
#include "core/plan/settings.hpp"

namespace sectord {

/// All that lies between the input channels and the room's harmonics. Any framing will do, so a report may
/// ask for finer bins than the renderer has.
struct FrontEnd {
  /// Throws std::invalid_argument if the settings cannot be encoded.
  FrontEnd(const RenderSettings& settings, const Framing& framing);

  /// For each bin, the covariance of the harmonics that `design` makes of a diffuse field of unit power.
  [[nodiscard]] std::vector<RealMatrix> diffuse_field(const EncoderDesign& design,
                                                      const Framing& framing) const;

  /// The input channels in use, from 0, and their trims. The encoders' inputs are these, trimmed.
  std::vector<int> channels;
  std::vector<double> gains;

  std::optional<Array> array;     ///< Its remaining capsules, as they lie in the room. None for Ambisonics.
  int order = 0;                  ///< Less than the input's if too few capsules remain.
  std::vector<double> onsets_hz;  ///< For orders 0 and up.

  EncoderDesign plain;  ///< Unweighted harmonics, for analysis and sectors.
  /// For decoders and recorders: the same, or with Zotter's weights.
  EncoderDesign weighted;
  bool has_order_weights = false;

  std::vector<double> equaliser;  ///< A gain for each bin, still to be applied to all that is heard.
  std::vector<std::string> warnings;
};

}  // namespace sectord
