#pragma once

#include <cstdint>
#include <vector>

#include "core/layout/layout.hpp"

namespace sectord::io {

/// For each channel, the bit of WAV's channel mask that names its loudspeaker's place. Empty unless every
/// channel has a bit of its own.
[[nodiscard]] std::vector<std::uint32_t> speaker_bits(const Layout& layout);

/// The mask of channels in this order. It is 0 unless the bits rise, as a mask cannot tell any other order.
[[nodiscard]] std::uint32_t channel_mask(const std::vector<std::uint32_t>& bits);

}  // namespace sectord::io
