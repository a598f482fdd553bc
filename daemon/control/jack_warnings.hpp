#pragma once

#include "core/plan/plan.hpp"
#include "daemon/audio/jack_status.hpp"

namespace sectord::control {

/// The channels that the layout plays on, rising.
[[nodiscard]] std::vector<int> layout_channels(const RenderSettings& settings);

/// Such as "out_3-5 are connected to nothing", of those `wanted` that are `unconnected`; or empty.
[[nodiscard]] std::string unconnected_text(const std::string& prefix, std::vector<int> wanted,
                                           const std::vector<int>& unconnected);

/// What the operator should know of a client that has joined a server.
[[nodiscard]] std::vector<std::string> jack_warnings(const audio::JackStatus& jack, int input_channels,
                                                     const std::vector<int>& output_channels);

}  // namespace sectord::control
