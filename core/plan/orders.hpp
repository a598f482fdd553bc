#pragma once

#include <vector>

#include "core/bands/framing.hpp"
#include "core/plan/settings.hpp"

namespace sectord {

/// Which order serves which frequencies: the highest that the orders' onsets and the user's caps allow, and
/// at least 1. The ranges rise from 0 to `top_hz` without a gap.
[[nodiscard]] std::vector<OrderRange> order_ranges(const RenderSettings& settings,
                                                   const std::vector<double>& onsets_hz, double top_hz);

/// The order at the centre of each bin.
[[nodiscard]] std::vector<int> bin_orders(const std::vector<OrderRange>& ranges, const Framing& framing);

}  // namespace sectord
