#include "core/plan/source_design.hpp"

#include "core/math/decibels.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

/// A capsule's error against the model, as a share of its power: 0.6 dB of gain.
constexpr double kMismatch = 0.005;
/// What is left even in ideal harmonics: a source's size, its distance and the tracker's aim.
constexpr double kLeastError = 0.003;
/// Over this width a wave's pattern on an em32 changes by less than a real unit differs from the model.
constexpr double kZoneHz = 750;
constexpr double kTrebleError = 0.015;
constexpr double kErrorPerSquaredKa = 3e-4;
constexpr double kHighestSeparatedHz = 17000;

}  // namespace

SourceDesign::SourceDesign(const FrontEnd& front, const Framing& framing, double noise_boost_db)
    : front_(front),
      framing_(framing),
      // A filter that allows for errors of this power raises noise by at most a quarter of its inverse.
      mismatch_(std::max(kMismatch, 0.25 / db_to_power(noise_boost_db))),
      diffuse_field_(front.diffuse_field(front.plain, framing)) {}

double SourceDesign::error(int bin, int order) const {
  if (!front_.array) return kLeastError;
  const ComplexMatrix encoder = front_.plain.matrix(bin);
  double noise = 0;
  double diffuse = 0;
  for (int k = order * order; k < harmonic_count(order); ++k) {
    for (int q = 0; q < encoder.rows(); ++q) noise += std::norm(encoder(q, k));
    diffuse += diffuse_field_[bin](k, k);
  }
  const double aliased = diffuse / (2 * order + 1) - std::pow(front_.plain.droop(bin, order), 2);
  const double capsule_power = std::pow(diffuse_field_gain(*front_.array, bin * framing_.bin_hz()), 2);
  return kLeastError + mismatch_ * capsule_power * noise / (2 * order + 1) + std::max(aliased, 0.0);
}

std::vector<TrackingRange> SourceDesign::tracking_ranges(int harmonic_bins) const {
  std::vector<TrackingRange> ranges;
  const std::array<double, 5> edges_hz{90, 600, 1500, 3000, front_.array ? 6000.0 : 12000.0};
  for (std::size_t i = 0; i + 1 < edges_hz.size(); ++i) {
    const int first = framing_.bin_from(edges_hz[i]);
    const int count = std::min(framing_.bin_from(edges_hz[i + 1]), harmonic_bins) - first;
    if (count < 2) continue;
    int order = std::min(front_.order, kTrackingOrder);
    while (order > 1 && front_.onsets_hz[order] > first * framing_.bin_hz()) --order;
    TrackingRange& range = ranges.emplace_back(TrackingRange{
        first, count, order, simd::Matrix(2 * count, harmonic_count(order)), std::vector<float>(order + 1)});
    for (int bin = 0; bin < count; ++bin) {
      for (int n = 0; n <= order; ++n) {
        const double droop = front_.plain.droop(first + bin, n);
        const double gain = 1 / std::max(droop, 0.2);
        range.errors[n] +=
            static_cast<float>((gain * gain * error(first + bin, n) + std::pow(1 - gain * droop, 2)) / count);
        for (int k = n * n; k < harmonic_count(n); ++k)
          range.gains[2 * bin][k] = range.gains[2 * bin + 1][k] =
              static_cast<float>(gain / front_.equaliser[first + bin]);
      }
    }
  }
  return ranges;
}

TrackingRange SourceDesign::treble_range() {
  constexpr float kSearchError = 0.1F;
  return {0, 0, kTrackingOrder, {}, std::vector(kTrackingOrder + 1, kSearchError)};
}

Zone SourceDesign::harmonic_zone(const Band& band, const float* gains) const {
  const int count = harmonic_count(band.order);
  Zone zone{.bin_count = band.bin_count,
            .responses = {1, count},
            .errors = {1, count},
            .gains = {gains, gains + count},
            .design_hops = 4};
  // The bin at 0 Hz holds what leaks from above it.
  const int first = std::min(std::max(band.first_bin, 1), band.end_bin() - 1);
  const double bins = band.end_bin() - first;
  for (int n = 0; n <= band.order; ++n) {
    double droop = 0;
    double power = 0;
    for (int bin = first; bin < band.end_bin(); ++bin) {
      droop += front_.plain.droop(bin, n) / bins;
      power += (std::pow(front_.plain.droop(bin, n), 2) + error(bin, n)) / bins;
    }
    for (int k = n * n; k < harmonic_count(n); ++k) {
      zone.responses[0][k] = gains[k] * static_cast<float>(droop);
      zone.errors[0][k] = gains[k] * gains[k] * static_cast<float>(power - droop * droop);
    }
  }
  return zone;
}

std::vector<Zone> SourceDesign::capsule_zones(const Band& band, const ComplexMatrix& equaliser) const {
  const Array& array = front_.array.value();
  const std::vector<Vec3> capsules = capsule_directions(array);
  const int bins = std::min(band.end_bin(), framing_.bin_from(kHighestSeparatedHz)) - band.first_bin;
  const double zone_hz = kZoneHz * std::clamp(em32().radius_m / array.radius_m, 0.7, 2.0);
  const int count =
      bins > 0 ? static_cast<int>(std::max(std::round(bins * framing_.bin_hz() / zone_hz), 1.0)) : 0;
  const int half = simd::padded(static_cast<int>(capsules.size()));
  std::vector<Zone> zones;
  for (int i = 0; i < count; ++i) {
    const int first = i * bins / count;
    const int end = (i + 1) * bins / count;
    const int centre = band.first_bin + (first + end) / 2;
    const double centre_hz = centre * framing_.bin_hz();
    const auto wave_at = [&](int bin) {
      std::vector<std::complex<double>> wave =
          plane_wave_response(array, {0.6, 0.64, 0.48}, bin * framing_.bin_hz());
      for (auto& value : wave) value *= equaliser(bin, 0) / front_.equaliser[bin];
      return wave;
    };
    Zone::Capsules model{
        capsules, AngularResponse(array, centre_hz), equaliser(centre, 0) / front_.equaliser[centre], {}};
    const auto at_centre = wave_at(centre);
    for (int bin = band.first_bin + first; bin < band.first_bin + end; ++bin) {
      std::complex<double> match;
      const auto here = wave_at(bin);
      for (std::size_t q = 0; q < capsules.size(); ++q) match += at_centre[q] * std::conj(here[q]);
      model.turns.emplace_back(match / std::abs(match));
    }
    Zone& zone = zones.emplace_back(Zone{.first_bin = first,
                                         .bin_count = end - first,
                                         .responses = {1, 2 * half},
                                         .errors = {1, 2 * half},
                                         .capsules = std::move(model),
                                         .design_hops = 16});
    // Placing, the capsules' own treble and the tracker's aim all tell more as the waves get shorter.
    const double ka = 2 * kPi * centre_hz * array.radius_m / kSoundSpeed;
    const auto error = static_cast<float>(mismatch_ + kTrebleError + kErrorPerSquaredKa * ka * ka);
    for (int c = 0; c < 2 * half; ++c) {
      zone.responses[0][c] = c % half < std::ssize(capsules) ? 1 : 0;
      zone.errors[0][c] = error;
    }
  }
  return zones;
}

}  // namespace sectord
