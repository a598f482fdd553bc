#include "core/layout/decoders.hpp"

#include "core/array/array.hpp"
#include "core/layout/speakers.hpp"
#include "core/math/decibels.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

constexpr double kHeadRadiusM = 0.089;
/// Beyond this, some directions would play much louder than others.
constexpr double kGreatestSamplingNoise = 1.5;
/// How far a ring's poles stay under its horizon. Filling them up wholly would blur sources just above it.
constexpr double kPoleDipDb = 2;
/// The same for first order, against a diffuse field.
constexpr double kFirstOrderPoleDipDb = 2.6;
/// It leaves a little of the 3 dB to the crossovers.
constexpr double kGreatestLevelErrorDb = 2.7;

bool is_ring(const std::vector<Vec3>& loudspeakers) {
  return std::ranges::all_of(loudspeakers,
                             [](Vec3 direction) { return std::abs(elevation_deg(direction)) < 5; });
}

/// Harmonics by modes: all of them, or for a ring the circular ones, scaled to unit mean square on it.
RealMatrix modes_of(const std::vector<Vec3>& loudspeakers, int order) {
  if (!is_ring(loudspeakers)) return RealMatrix::identity(harmonic_count(order));
  const std::vector<double> in_front = harmonics_n3d(order, {1, 0, 0});
  RealMatrix modes(harmonic_count(order), 2 * order + 1);
  modes(0, 0) = 1;
  for (int n = 1; n <= order; ++n)
    modes(n * n, 2 * n - 1) = modes(n * n + 2 * n, 2 * n) = std::sqrt(2) / in_front[n * n + 2 * n];
  return modes;
}

std::vector<double> circular_weights(Pattern weighting, int order) {
  std::vector<double> weights(order + 1, 1.0);
  for (int n = 1; n <= order; ++n) {
    if (weighting == Pattern::kMaxRe) weights[n] = std::cos(n * kPi / (2 * order + 2));
    if (weighting == Pattern::kCardioid) weights[n] = weights[n - 1] * (order - n + 1) / (order + n);
  }
  return weights;
}

/// A ring's energy at an elevation, as a mean over the azimuths.
double ring_energy(const RealMatrix& decoder, int order, double elevation) {
  const std::vector<double> in_front = harmonics_n3d(order, unit_vector(0, elevation));
  double energy = squared_norm(decoder.row(0));
  for (int n = 1; n <= order; ++n) {
    const int cosine = n * n + 2 * n;
    energy += std::pow(in_front[cosine], 2) / 2 *
              (squared_norm(decoder.row(n * n)) + squared_norm(decoder.row(cosine)));
  }
  return energy;
}

/// The circular harmonics fade toward the poles. All loudspeakers make up for that, through a sum of the even
/// zonal harmonics that is 0 on the horizon.
void fill_poles_evenly(RealMatrix& decoder, int order) {
  constexpr int kElevations = 19;
  const double pressure_energy = squared_norm(decoder.row(0));
  const double least_energy = db_to_power(-kPoleDipDb) * ring_energy(decoder, order, 0);
  const std::vector<double> on_horizon = harmonics_n3d(order, {1, 0, 0});
  const auto zonal = [](int term) { return (2 * term + 2) * (2 * term + 3); };
  RealMatrix shapes(kElevations, order / 2);
  RealMatrix wanted(kElevations, 1);
  for (int i = 0; i < kElevations; ++i) {
    const double elevation = 90.0 * i / (kElevations - 1);
    const std::vector<double> harmonics = harmonics_n3d(order, unit_vector(0, elevation));
    for (int term = 0; term < shapes.cols(); ++term)
      shapes(i, term) = harmonics[zonal(term)] - on_horizon[zonal(term)];
    const double lack = std::max(least_energy - ring_energy(decoder, order, elevation), 0.0);
    wanted(i, 0) = std::sqrt(1 + lack / pressure_energy) - 1;
  }
  const RealMatrix amounts = pseudo_inverse(shapes) * wanted;
  for (int l = 0; l < decoder.cols(); ++l) {
    const double pressure_gain = decoder(0, l);
    for (int term = 0; term < shapes.cols(); ++term) {
      decoder(zonal(term), l) = amounts(term, 0) * pressure_gain;
      decoder(0, l) -= on_horizon[zonal(term)] * decoder(zonal(term), l);
    }
  }
}

/// First order has only the height, which would cancel at one pole what it adds at the other. So it plays in
/// a pattern of alternating signs, which leaves the pressure and the velocity at the centre as they are.
void fill_poles_alternately(RealMatrix& decoder, const std::vector<Vec3>& ring) {
  constexpr int kHeight = 2;
  // The height adds three times its energy at a pole, and once to the mean.
  const double least_share = db_to_power(-kFirstOrderPoleDipDb);
  const double lack =
      (least_share * squared_norm(decoder.values()) - squared_norm(decoder.row(0))) / (3 - least_share);
  if (lack <= 0) return;
  const RealMatrix rebuilt = harmonics_matrix(1, ring) * modes_of(ring, 1);
  const RealMatrix second_order = harmonics_matrix(2, ring);
  // The cosine comes first, because it treats left and right alike.
  for (const int harmonic : {8, 4}) {
    RealMatrix pattern(decoder.cols(), 1);
    for (int l = 0; l < decoder.cols(); ++l) pattern(l, 0) = second_order(l, harmonic);
    add_scaled(pattern, -1, rebuilt * (pseudo_inverse(rebuilt) * pattern));
    const double energy = squared_norm(pattern.values());
    if (energy < 0.01) continue;
    for (int l = 0; l < decoder.cols(); ++l) decoder(kHeight, l) = std::sqrt(lack / energy) * pattern(l, 0);
    return;
  }
}

}  // namespace

double head_limit_hz(int order) {
  const auto error = [&](double kr) {
    double rebuilt = 0;
    for (int n = 0; n <= order; ++n) rebuilt += (2 * n + 1) * std::pow(std::sph_bessel(n, kr), 2);
    return 1 - rebuilt;
  };
  double low = 0;
  double high = order + 2;
  for (int step = 0; step < 20; ++step)
    (error((low + high) / 2) > db_to_power(-15) ? high : low) = (low + high) / 2;
  return high * kSoundSpeed / (2 * kPi * kHeadRadiusM);
}

int mode_matching_order(const std::vector<Vec3>& loudspeakers, int order) {
  while (order > 0 && sampling_noise(harmonics_matrix(order, loudspeakers) * modes_of(loudspeakers, order)) >
                          kGreatestSamplingNoise)
    --order;
  return order;
}

RealMatrix mode_matching_decoder(const std::vector<Vec3>& loudspeakers, int order, Pattern weighting) {
  const RealMatrix modes = modes_of(loudspeakers, order);
  RealMatrix decoder = modes * pseudo_inverse(harmonics_matrix(order, loudspeakers) * modes);
  const std::vector<double> weights =
      is_ring(loudspeakers) ? circular_weights(weighting, order) : pattern_weights(weighting, order);
  for (int k = 0; k < decoder.rows(); ++k) {
    for (double& gain : decoder.row(k)) gain *= weights[order_of(k)];
  }
  if (is_ring(loudspeakers) && order > 1) fill_poles_evenly(decoder, order);
  if (is_ring(loudspeakers) && order == 1) fill_poles_alternately(decoder, loudspeakers);
  return 1 / std::sqrt(squared_norm(decoder.values())) * decoder;
}

RealMatrix kept_level(const RealMatrix& decoder, const RealMatrix& even) {
  constexpr int kSteps = 20;
  std::vector<Vec3> grid = mirrored_grid(500);
  grid.insert(grid.end(), {{0, 0, 1}, {0, 0, -1}});
  const RealMatrix waves = harmonics_matrix(order_of(decoder.rows() - 1), grid);
  for (int step = 0; step < kSteps; ++step) {
    RealMatrix blend = (kSteps - step) * decoder;
    add_scaled(blend, step, even);
    blend = 1 / std::sqrt(squared_norm(blend.values())) * blend;
    const RealMatrix gains = waves * blend;
    double worst_db = 0;
    for (int p = 0; p < gains.rows(); ++p)
      worst_db = std::max(worst_db, std::abs(power_to_db(squared_norm(gains.row(p)))));
    if (worst_db <= kGreatestLevelErrorDb) return blend;
  }
  return even;
}

}  // namespace sectord
