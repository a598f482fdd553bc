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
  const int rows = sounds ? std::min(ring_.channels(), hop.rows) : 0;
  std::fill(hop[rows], hop[hop.rows], 0.0F);
  if (!sounds) return;
  std::array<float*, kMaxInputChannels> channels{};
  for (int c = 0; c < rows; ++c) channels[c] = hop[c];
  ring_.read(std::span(channels).first(rows), framing.hop);
  simd::copy_valid(hop[0], hop[0], rows * hop.stride, kLargestSample);
  for (int t = 0; t < framing.hop && (!gain_.steady() || gain_.gain() == 0); ++t) {
    const float gain = gain_.next();
    for (int c = 0; c < rows; ++c) hop[c][t] *= gain;
  }
}

}  // namespace sectord
