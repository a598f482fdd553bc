#include "daemon/takes/seam.hpp"

#include <cmath>

namespace sectord::takes {
namespace {

/// Whether it bends much more sharply at frame `at` than anywhere near.
bool has_step(const Signals& signal, std::size_t at) {
  float there = 0;
  float elsewhere = 1e-6F;
  for (const std::vector<float>& channel : signal) {
    for (std::size_t t = 1; t + 1 < channel.size(); ++t) {
      float& most = t == at || t + 1 == at ? there : elsewhere;
      most = std::max(most, std::abs(channel[t - 1] - 2 * channel[t] + channel[t + 1]));
    }
  }
  return there > 2 * elsewhere;
}

}  // namespace

void join(Signals& tail, const Signals& head) {
  const std::size_t at = tail.front().size();
  for (std::size_t c = 0; c < tail.size(); ++c) tail[c].insert(tail[c].end(), head[c].begin(), head[c].end());
  if (!has_step(tail, at)) return;
  const std::size_t overlap = std::min(at, head.front().size());
  for (std::vector<float>& channel : tail) {
    for (std::size_t t = 0; t < overlap; ++t) {
      const double angle =
          kPi / 2 *
          std::pow(std::sin(kPi / 2 * (static_cast<double>(t) + 0.5) / static_cast<double>(overlap)), 2);
      float& sample = channel[at - overlap + t];
      sample = static_cast<float>(std::cos(angle) * sample + std::sin(angle) * channel[at + t]);
    }
    channel.erase(channel.begin() + static_cast<std::ptrdiff_t>(at),
                  channel.begin() + static_cast<std::ptrdiff_t>(at + overlap));
  }
}

}  // namespace sectord::takes
