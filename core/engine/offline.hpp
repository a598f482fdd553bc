#pragma once

#include <vector>

#include "core/engine/engine.hpp"

namespace sectord {

/// Whole signals in memory, one for each channel.
using Signals = std::vector<std::vector<float>>;

/// Plays `frames` frames from `first_frame` on through the engine as one period. Allocates nothing.
/// The last `spots` of the inputs are spots.
void process_period(Engine& engine, const Signals& inputs, Signals& outputs, int first_frame, int frames,
                    int spots = 0, Bus bus = kSpeakerBus);

/// The result is aligned with the input, and as long.
/// Inputs beyond the microphone's are spots.
[[nodiscard]] Signals render(const RenderSettings& settings, int sample_rate, const Signals& inputs,
                             const OutputSettings& output = {.limiter = {.enabled = false}},
                             Bus bus = kSpeakerBus);

}  // namespace sectord
