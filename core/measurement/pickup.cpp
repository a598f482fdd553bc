#include "core/measurement/pickup.hpp"

#include <bit>

#include "core/plan/front_end.hpp"

namespace sectord::measurement {
namespace {

/// A known wave can be matched far above aliasing, until a real unit departs from its model.
constexpr double kTopOverAliasing = 2.7;
constexpr double kArrayTopHz = 14000;
/// Those that a microphone has recorded are wrong above its aliasing.
constexpr double kAmbisonicTopHz = 9000;

}  // namespace

Pickup::Pickup(const RenderSettings& settings, int rate)
    : sample_rate(rate), mounting(settings.microphone.mounting) {
  RenderSettings upright = settings;
  upright.microphone.mounting = {};
  const Framing framing = Framing::at_rate(rate);
  const FrontEnd front(upright, framing);
  channels = front.channels;
  trims = front.gains;
  top_hz =
      front.array ? std::min(kArrayTopHz, kTopOverAliasing * aliasing_hz(*front.array)) : kAmbisonicTopHz;
  top_hz = std::min(top_hz, 0.45 * rate);
  radius_s = front.array ? front.array->radius_m / kSoundSpeed : 0;
  frame = static_cast<int>(std::bit_ceil(static_cast<unsigned>(rate * (0.003 + 14 / top_hz + 4 * radius_s))));
  if (!front.array) {
    from_n3d_ = from_n3d(std::get<Ambisonics>(settings.input));
    omni_powers.fill(from_n3d_(0, 0) * from_n3d_(0, 0));
    return;
  }
  omni_channels = static_cast<int>(channels.size());
  capsules_ = capsule_directions(*front.array);
  for (int bin = 0; bin * bin_hz() < top_hz; ++bin) responses_.emplace_back(*front.array, bin * bin_hz());
  for (int point = 0; point < kPoints; ++point) {
    const int bin = std::min(framing.bin_from(point_hz(point)), framing.bins() - 1);
    omni_powers[point] =
        std::pow(diffuse_field_gain(*front.array, point_hz(point)) / front.equaliser[bin], 2);
  }
}

ComplexMatrix Pickup::plane_wave(Vec3 direction) const {
  ComplexMatrix wave(static_cast<int>(std::ceil(top_hz / bin_hz())), static_cast<int>(channels.size()));
  const RealMatrix gains = capsules_.empty()
                               ? harmonics_matrix(order_of(from_n3d_.rows() - 1), {direction}) * from_n3d_
                               : RealMatrix();
  for (int c = 0; c < wave.cols(); ++c) {
    const double cosine = capsules_.empty() ? 0 : dot(capsules_[c], direction);
    for (int bin = 0; bin < wave.rows(); ++bin)
      wave(bin, c) = capsules_.empty() ? gains(0, channels[c]) : responses_[bin].at(cosine);
  }
  return wave;
}

}  // namespace sectord::measurement
