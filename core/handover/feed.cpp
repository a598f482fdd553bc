#include "core/handover/feed.hpp"

#include <array>

#include "core/math/limits.hpp"
#include "core/simd/elements.hpp"

namespace sectord {

void Feed::pull(simd::View hop, const Framing& framing) {
  constexpr int kFadeHops = 2;
  const int filled = ring_.filled();
  // Once dry, it waits for enough not to stutter.
  const bool is_dry = filled < (empty_ ? ring_.capacity() / 8 : (kFadeHops + 1) * framing.hop);
  empty_ = is_dry;
  gain_.go_to(paused_ || is_dry ? 0 : 1, kFadeHops * framing.hop);
  const bool sounds =
      sample_rate_ == framing.sample_rate && filled >= framing.hop && (gain_.gain() > 0 || !gain_.steady());
  std::fill(hop[0], hop[hop.rows], 0.0F);
  if (!sounds) return;
  std::array<float*, kInputRows> rows{};
  const std::span channels = std::span(rows).first(ring_.channels());
  const int inputs = ring_.channels() - spots_;
  for (int c = 0; c < ring_.channels(); ++c)
    channels[c] = hop[c < inputs ? c : kMaxInputChannels + c - inputs];
  ring_.read(channels, framing.hop);
  for (float* channel : channels) simd::copy_valid(channel, channel, framing.hop, kLargestSample);
  for (int t = 0; t < framing.hop && (!gain_.steady() || gain_.gain() == 0); ++t) {
    const float gain = gain_.next();
    for (float* channel : channels) channel[t] *= gain;
  }
}

}  // namespace sectord
