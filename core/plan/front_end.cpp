#include "core/plan/front_end.hpp"

#include "core/array/encoder_designs.hpp"
#include "core/array/zotter.hpp"
#include "core/math/decibels.hpp"
#include "core/plan/check.hpp"

namespace sectord {
namespace {

/// Responses that are less like the model than this belong to another array, or are in another order.
constexpr double kLeastLikeness = 0.7;

/// The highest order that the capsules still sample with at most 10 dB more noise than an even spread of them
/// would.
int supported_order(const Array& array) {
  const std::vector<Vec3> capsules = capsule_directions(array);
  int order = array.order;
  while (order > 0 && sampling_noise(harmonics_matrix(order, capsules)) > 10) --order;
  return order;
}

bool has_holes(const Array& array, const RenderSettings& settings) {
  constexpr double kMostEvenNoise = 1.5;
  return !std::isfinite(first_gap_hz(array)) &&
         (!settings.microphone.excluded.empty() ||
          sampling_noise(harmonics_matrix(array.order, capsule_directions(array))) > kMostEvenNoise);
}

void check_cut_ons(FrontEnd& front, const Array& array, std::span<const double> cut_ons_hz) {
  constexpr long kMostBoostDb = 40;
  constexpr long kUsualBoostDb = 30;
  const long boost_db = std::lround(zotter::noise_boost_db(array, cut_ons_hz));
  const std::string effect =
      "Zotter's cut-ons raise the capsules' noise by " + std::to_string(boost_db) + " dB";
  if (boost_db > kMostBoostDb) {
    throw std::invalid_argument(effect + "; give higher ones in zotter_cut_on_hz, for at most " +
                                std::to_string(kMostBoostDb) + " dB");
  }
  if (boost_db > kUsualBoostDb) front.warnings.push_back(effect);
}

void design_zotter(FrontEnd& front, const Array& array, const RenderSettings& settings,
                   const Framing& framing) {
  std::vector<double> cut_ons = settings.microphone.cut_on_hz;
  if (cut_ons.empty()) cut_ons = zotter::cut_ons_hz(array, settings.noise_boost_db);
  require(std::ssize(cut_ons) >= array.order && cut_ons.front() > 0 && std::ranges::is_sorted(cut_ons),
          "Zotter's encoder needs a cut-on frequency for each order from 1, rising");
  cut_ons.resize(array.order);
  if (!settings.microphone.cut_on_hz.empty()) {
    // Of all capsules, so that an exclusion is never refused for it.
    Array whole = std::get<Array>(settings.input);
    whole.order = array.order;
    check_cut_ons(front, whole, cut_ons);
  }
  std::ranges::copy(cut_ons, front.onsets_hz.begin() + 1);
  // High enough that the cut-ons, and not this, limit the noise.
  const double boost_db = zotter::noise_boost_db(array, cut_ons) + 10;
  const EncoderDesign inverse = has_holes(array, settings) ? least_squares_encoder(array, boost_db, framing)
                                                           : inverse_encoder(array, framing);
  front.plain = band_limited(inverse, std::bind_front(zotter::plain_gains, cut_ons), framing);
  front.weighted = band_limited(inverse, std::bind_front(zotter::weighted_gains, cut_ons), framing);
  front.has_order_weights = true;
}

void design_measured(FrontEnd& front, const RenderSettings& settings, const Framing& framing) {
  const MicrophoneSettings& microphone = settings.microphone;
  require(microphone.responses != nullptr, "the measured encoder needs the array's responses");
  const auto sums =
      microphone.responses->sums(std::get<Array>(settings.input), framing.bin_hz(), framing.bins());
  if (sums->likeness < kLeastLikeness) {
    front.warnings.emplace_back(
        "the measured responses are unlike this array's; check the order of the receivers and the directions "
        "of the sources");
  }
  front.plain = measured_encoder(*sums, front.channels, harmonic_rotation(microphone.mounting, front.order),
                                 settings.noise_boost_db);
  // The responses have the capsules' gains already, so the trims are undone.
  for (ComplexMatrix& matrix : front.plain.bin_matrices) {
    for (int q = 0; q < matrix.rows(); ++q) {
      for (auto& value : matrix.row(q)) value /= front.gains[q];
    }
  }
}

/// Finds the poles from the droop of f² / (f² + corner²) that they leave. They are kept out of the
/// infrasound, where they would let wind through and take seconds to settle.
void set_bass_corner(FrontEnd& front, const Framing& framing) {
  constexpr double kLowestHz = 12;
  constexpr double kHighestHz = 2000;
  const double own_hz = framing.bin_hz() * std::sqrt(std::max(1 / front.plain.droop(1, 1) - 1, 0.0));
  const double corner_hz = std::clamp(own_hz, kLowestHz, kHighestHz);
  const auto raised = [&](double frequency_hz) {
    std::vector<double> gains(front.order + 1, 1.0);
    if (own_hz < corner_hz)
      gains[1] = std::pow(std::hypot(frequency_hz, own_hz) / std::hypot(frequency_hz, corner_hz), 2);
    return gains;
  };
  for (EncoderDesign* design : {&front.plain, &front.weighted}) {
    *design = band_limited(std::move(*design), raised, framing);
    design->bass_corner_hz = corner_hz;
  }
}

Array remaining_in_room(Array array, const std::vector<int>& channels, const Mounting& mounting) {
  const std::vector<Vec3> own = capsule_directions(array);
  array.capsules.clear();
  for (const int channel : channels) {
    const Vec3 direction = mounting.to_room(own[channel]);
    array.capsules.push_back({azimuth_deg(direction), elevation_deg(direction)});
  }
  array.order = supported_order(array);
  require(array.order >= 1,
          "too few capsules are left, or they lie too much to one side, even for first order");
  return array;
}

}  // namespace

FrontEnd::FrontEnd(const RenderSettings& settings, const Framing& framing)
    : order(input_order(settings.input)), equaliser(framing.bins(), 1.0) {
  const MicrophoneSettings& microphone = settings.microphone;
  const auto* ambisonics = std::get_if<Ambisonics>(&settings.input);
  for (int channel = 0; channel < channel_count(settings.input); ++channel) {
    if (ambisonics == nullptr && std::ranges::count(microphone.excluded, channel + 1) > 0) continue;
    channels.push_back(channel);
    gains.push_back(ambisonics == nullptr && channel < std::ssize(microphone.trims_db)
                        ? db_to_gain(microphone.trims_db[channel])
                        : 1);
    require(std::isfinite(gains.back()), "the capsules' trims must be numbers");
  }
  require(std::isfinite(length(microphone.mounting.to_room({1, 1, 1}))),
          "the mounting's angles must be numbers");
  if (ambisonics != nullptr) {
    onsets_hz.resize(order + 1);
    weighted = plain =
        matrix_encoder(to_n3d(*ambisonics) * harmonic_rotation(microphone.mounting, order), framing);
    return;
  }

  const Array& live =
      array.emplace(remaining_in_room(std::get<Array>(settings.input), channels, microphone.mounting));
  if (live.order < order)
    warnings.push_back("the capsules in use support only order " + std::to_string(live.order));
  if (const double gap_hz = first_gap_hz(live); gap_hz < 20000) {
    warnings.push_back("an open array of this directivity cannot be encoded near " +
                       std::to_string(std::lround(gap_hz)) +
                       " Hz and at higher frequencies; the linear mode and AmbiX suffer most");
  }
  order = live.order;
  for (int n = 0; n <= order; ++n) onsets_hz.push_back(order_onset_hz(live, n, settings.noise_boost_db));
  switch (microphone.encoding) {
    case Encoding::kTikhonov:
      plain = (has_holes(live, settings) ? least_squares_encoder : tikhonov_encoder)(
          live, settings.noise_boost_db, framing);
      break;
    case Encoding::kZotter:
      design_zotter(*this, live, settings, framing);
      break;
    case Encoding::kMeasured:
      design_measured(*this, settings, framing);
      break;
  }
  if (!has_order_weights) weighted = plain;
  if (live.directivity == 0) set_bass_corner(*this, framing);
  for (int bin = 0; microphone.em32_equaliser && bin < framing.bins(); ++bin)
    equaliser[bin] = zotter::em32_equaliser_gain(bin * framing.bin_hz());
}

std::vector<RealMatrix> FrontEnd::diffuse_field(const EncoderDesign& design, const Framing& framing) const {
  return diffuse_covariances(array ? &*array : nullptr, design, framing);
}

}  // namespace sectord
