#include "core/measurement/sweep.hpp"

#include "core/math/curves.hpp"
#include "core/sphere/direction.hpp"

namespace sectord::measurement {

std::vector<float> sweep(double sample_rate, double seconds) {
  constexpr double kLowestHz = 16;
  constexpr double kHighestHz = 20000;
  const double growth_s = seconds / std::log(kHighestHz / kLowestHz);
  std::vector<float> samples(static_cast<std::size_t>(seconds * sample_rate));
  for (std::size_t t = 0; t < samples.size(); ++t) {
    const double time_s = static_cast<double>(t) / sample_rate;
    const double frequency_hz = kLowestHz * std::exp(time_s / growth_s);
    const auto way = static_cast<float>(time_s / seconds);
    const float gain = smooth_step(way, 0, 0.03F) * smooth_step(way, 1, 0.997F) *
                       smooth_step(static_cast<float>(frequency_hz / sample_rate), 0.49F, 0.46F);
    samples[t] =
        gain * static_cast<float>(std::sqrt(2) * std::sin(2 * kPi * growth_s * (frequency_hz - kLowestHz)));
  }
  return samples;
}

}  // namespace sectord::measurement
