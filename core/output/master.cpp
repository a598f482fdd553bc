#include "core/output/master.hpp"

#include <utility>

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr double kRampMs = 30;
constexpr double kFadeInMs = 300;
constexpr float kAbsurdSample = 1e12F;

}  // namespace

Master::Master(const Framing& framing, int greatest_channel_count, const Settings& settings, bool fade_in)
    : ramp_frames_(framing.hops_in(kRampMs) * framing.hop),
      gain_(settings.gain),
      fade_in_(fade_in ? 0 : 1),
      delays_(greatest_channel_count, DelayLine(Limiter::lookahead_frames(framing))),
      limiter_(framing, settings.limiter),
      gains_(1, framing.hop) {
  fade_in_.go_to(1, framing.hops_in(kFadeInMs) * framing.hop);
  for (int c = 0; c < greatest_channel_count; ++c) mutes_.emplace_back(settings.muted_channels[c] ? 0 : 1);
}

void Master::set(const Settings& settings) {
  gain_.go_to(settings.gain);
  for (int c = 0; c < std::ssize(mutes_); ++c) {
    const float gain = settings.muted_channels[c] ? 0 : 1;
    if (c < last_count_) {
      mutes_[c].go_to(gain, ramp_frames_);
    } else {
      mutes_[c] = Ramp(gain);
    }
  }
  limiter_.set(settings.limiter);
}

bool Master::steady() const {
  return fade_in_.steady() && limiter_.steady() &&
         std::ranges::all_of(std::span(mutes_).first(last_count_), &Ramp::steady);
}

void Master::apply(Ramp& ramp, simd::View channels) {
  if (!ramp.steady()) {
    ramp.fill({gains_[0], static_cast<std::size_t>(gains_.cols())});
    simd::scale_columns(channels, channels, gains_[0]);
  } else if (ramp.gain() != 1) {
    simd::scale(channels, ramp.gain(), channels);
  }
}

simd::ConstView Master::process(simd::View channels, int count) {
  // Channels that a swap has just dropped still have their last samples in the delay.
  const simd::View rows = channels.slice(0, std::max(count, std::exchange(last_count_, count)));
  std::fill(rows[count], rows[rows.rows], 0.0F);
  // The last defence: a NaN would pass a mute, and leave the limiter at its ceiling.
  simd::copy_valid(rows[0], rows[0], count * rows.stride, kAbsurdSample);
  gain_.step();
  if (gain_.moving() || gain_.now()[0][0] != 1) gain_.apply(rows, 0, rows);
  apply(fade_in_, rows);
  for (int c = 0; c < rows.rows; ++c) apply(mutes_[c], rows.slice(c, 1));
  limiter_.listen(rows);
  for (int c = 0; c < rows.rows; ++c) delays_[c].process({rows[c], static_cast<std::size_t>(rows.cols)});
  limiter_gain_ = limiter_.apply(rows);
  return rows;
}

}  // namespace sectord
