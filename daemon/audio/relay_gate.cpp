#include "daemon/audio/relay_gate.hpp"

#include <algorithm>
#include <utility>

#include "core/bands/framing.hpp"
#include "core/math/curves.hpp"

namespace sectord::audio {

RelayGate::RelayGate(int sample_rate)
    : sample_rate_(sample_rate),
      delay_(Framing::at_rate(sample_rate).window),
      lines_(kInputRows, std::vector<float>(delay_ + kLongestPeriod)),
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
  last_frames_ = std::exchange(frames_, frames);
  return pass(inputs, 0, frames);
}

std::span<float* const> RelayGate::pass(std::span<float* const> inputs, int first_line, int frames) {
  if (frames > kLongestPeriod) return inputs;
  for (std::size_t c = 0; c < inputs.size(); ++c) {
    float* line = outputs_[first_line + c] = lines_[first_line + c].data();
    std::copy(line + last_frames_, line + last_frames_ + delay_, line);
    inputs[c] != nullptr ? std::copy_n(inputs[c], frames, line + delay_)
                         : std::fill_n(line + delay_, frames, 0.0F);
    std::transform(line, line + frames, gains_.begin(), line, std::multiplies());
  }
  return std::span(outputs_).subspan(first_line, inputs.size());
}

}  // namespace sectord::audio
