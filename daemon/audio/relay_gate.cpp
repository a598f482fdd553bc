#include "daemon/audio/relay_gate.hpp"

#include <algorithm>
#include <utility>

#include "core/bands/framing.hpp"
#include "core/math/curves.hpp"

namespace sectord::audio {

RelayGate::RelayGate(int sample_rate)
    : sample_rate_(sample_rate),
      delay_(Framing::at_rate(sample_rate).window),
      lines_(kMaxInputChannels, std::vector<float>(delay_ + kLongestPeriod)),
      gains_(kLongestPeriod),
      silent_frames_(sample_rate) {}

void RelayGate::follow(std::span<float* const> inputs, int frames) {
  // A lost packet or two is over sooner than a fade would be.
  const int least_gap = delay_ / 4;
  int silent = silent_frames_;
  for (int t = 0; t < frames; ++t) {
    const bool sounds =
        std::ranges::any_of(inputs, [t](const float* input) { return input != nullptr && input[t] != 0; });
    if (silent >= least_gap) {
      shut_frames_ = delay_;
      rise_frames_ = std::max(openness_ > 0 ? least_gap : rise_frames_, std::min(silent, sample_rate_ / 3));
    }
    silent = sounds ? 0 : std::min(silent + 1, sample_rate_);
    openness_ += shut_frames_ > 0 ? -2.0F / static_cast<float>(delay_) : 1 / static_cast<float>(rise_frames_);
    openness_ = std::clamp(openness_, 0.0F, 1.0F);
    shut_frames_ = std::max(shut_frames_ - 1, 0);
    gains_[t] = smooth_step(openness_, 0, 1);
  }
  silent_frames_ = silent;
}

std::span<float* const> RelayGate::process(std::span<float* const> inputs, int frames) {
  if (frames > kLongestPeriod) return inputs;
  follow(inputs, frames);
  const int last_frames = std::exchange(last_frames_, frames);
  for (std::size_t c = 0; c < inputs.size(); ++c) {
    float* line = outputs_[c] = lines_[c].data();
    std::copy(line + last_frames, line + last_frames + delay_, line);
    inputs[c] != nullptr ? std::copy_n(inputs[c], frames, line + delay_)
                         : std::fill_n(line + delay_, frames, 0.0F);
    std::transform(line, line + frames, gains_.begin(), line, std::multiplies());
  }
  return std::span(outputs_).first(inputs.size());
}

}  // namespace sectord::audio
