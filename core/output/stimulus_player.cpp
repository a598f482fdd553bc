#include "core/output/stimulus_player.hpp"

#include <algorithm>

namespace sectord {

StimulusPlayer::StimulusPlayer(int sample_rate, int hop)
    : sample_rate_(sample_rate), samples_(hop), programme_gains_(hop) {}

void StimulusPlayer::set(const Measuring& measuring) {
  active_ = measuring.active;
  stimulus_ = measuring.stimulus.get();
  programme_.go_to(active_ ? 0 : 1, sample_rate_ / (active_ ? 20 : 3));
}

NoiseHop StimulusPlayer::next(simd::ConstView inputs, float master_gain) {
  const bool is_silent = programme_.gain() == 0;
  programme_.fill(programme_gains_);
  NoiseHop hop{.samples = samples_.data(), .programme_gains = programme_gains_.data()};
  if (stimulus_ == nullptr || !is_silent) return hop;

  Stimulus& stimulus = *stimulus_;
  const std::size_t count = std::min(samples_.size(), stimulus.samples.size() - stimulus.played);
  const bool cancelled = stimulus.cancelled.load(std::memory_order_relaxed);
  Ramp gain(1 / std::max(master_gain, 1.0F));
  if (cancelled) gain.go_to(0, static_cast<int>(samples_.size()));
  for (std::size_t t = 0; t < samples_.size(); ++t)
    samples_[t] = t < count ? gain.next() * stimulus.samples[stimulus.played + t] : 0;
  for (int c = 0; c < std::min(inputs.rows, static_cast<int>(stimulus.heard.size())); ++c)
    std::copy_n(inputs[c], count, stimulus.heard[c].data() + stimulus.played);
  stimulus.played += count;
  hop.channel = stimulus.channel;
  hop.entry = stimulus.tuned ? NoiseHop::Entry::kBeforeTuning : NoiseHop::Entry::kAfterTuning;
  if (cancelled || stimulus.played == stimulus.samples.size()) {
    stimulus_ = nullptr;
    stimulus.ended.store(true, std::memory_order_release);
  }
  return hop;
}

}  // namespace sectord
