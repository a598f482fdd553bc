#include "core/sources/wave_fit.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/sphere/direction_kernels.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord {
namespace {

constexpr int kHarmonics = harmonic_count(kTrackingOrder);
constexpr int kColumns = 3 * kMaxSources;
constexpr int kGridSize = 160;
constexpr double kSlopeStep = 0.01;
constexpr double kAveragingMs = 20;
constexpr float kSilentEnergy = 1e-20F;
/// A source that has gone quiet keeps this power, from which one step can raise it again.
constexpr float kLeastPower = 0.003F;
constexpr int kSteps = 2;
constexpr float kQuietShare = 0.03F;
constexpr float kLeastShare = 0.025F;
constexpr float kWeakerNeeds = 3;
constexpr float kNeighbourLeak = 0.2F;
/// The waves that are found among the capsules say about as much as this many bins.
constexpr int kBinsOfTreble = 8;

}  // namespace

WaveBasis::WaveBasis()
    : points(3, kColumns),
      waves(kHarmonics, kColumns),
      grid(spiral_grid(kGridSize)),
      grid_waves(to_float(transposed(harmonics_matrix(kTrackingOrder, grid)))),
      by_source(kMaxSources, kHarmonics),
      weighted(kHarmonics, kMaxSources),
      factors(kHarmonics, 2 * simd::kLanes),
      inverse(kHarmonics, kHarmonics),
      measured(inverse),
      beams(waves),
      heard(waves),
      dots(2, kColumns),
      scan(grid_waves),
      scan_dots(2, kGridSize),
      point(3, 1),
      wave(kHarmonics, 1),
      wave_row(1, kHarmonics) {}

void WaveBasis::aim(const std::array<Vec3, kMaxSources>& directions) {
  for (int k = 0; k < kMaxSources; ++k) {
    const Vec3 own = directions[k];
    const Vec3 across = normalised(cross(own, std::abs(own.z) < 0.9 ? Vec3{0, 0, 1} : Vec3{1, 0, 0}));
    tangents[k] = {across, cross(own, across)};
    int column = k;
    for (const Vec3 toward : {own, normalised(own + kSlopeStep * tangents[k][0]),
                              normalised(own + kSlopeStep * tangents[k][1])}) {
      points[0][column] = static_cast<float>(toward.x);
      points[1][column] = static_cast<float>(toward.y);
      points[2][column] = static_cast<float>(toward.z);
      column += kMaxSources;
    }
  }
  simd::harmonics(waves, points);
  for (int row = 0; row < kHarmonics; ++row) {
    float* values = waves[row];
    for (int column = kMaxSources; column < kColumns; ++column)
      values[column] = (values[column] - values[column % kMaxSources]) / static_cast<float>(kSlopeStep);
  }
  simd::transpose(by_source, waves);
}

WaveFit::WaveFit(const TrackingRange& range, double observation_ms)
    : range_(range),
      kept_(kept_after(observation_ms, kAveragingMs)),
      peak_(observation_ms),
      weights_(1, harmonic_count(range.order)),
      tiles_(2 * range.bin_count, weights_.cols()),
      squares_(1, range.bin_count),
      covariance_(weights_.cols(), weights_.cols()),
      powers_(1, kMaxSources),
      recent_energies_(range.bin_count),
      diffuse_(range.order + 1, 1.0F) {
  for (int k = 0; k < weights_.cols(); ++k) weights_[0][k] = 1 / (range.errors[order_of(k)] + 0.03F);
  simd::scale(weights_, 1 / simd::sum(weights_), weights_);
}

void WaveFit::observe(simd::ConstView harmonics) {
  if (range_.bin_count == 0) return;
  simd::multiply_elements(tiles_, harmonics.bins(range_.first_bin, range_.bin_count), range_.gains);
  float* energies = squares_[0];
  simd::bin_energies(energies, tiles_, weights_[0]);
  float total = 0;
  for (int bin = 0; bin < range_.bin_count; ++bin) total += energies[bin];
  energy_ = kept_ * energy_ + (1 - kept_) * total;
  peak_.follow(energy_);

  // All tiles count alike, so that a quiet source has a say, unless they are far under the recent peak. Those
  // that rise count most, as the direct sound comes before the room's.
  const float quiet = kQuietShare * peak_.energy() / static_cast<float>(range_.bin_count) + kSilentEnergy;
  float weight = 0;
  for (int bin = 0; bin < range_.bin_count; ++bin) {
    const float energy = energies[bin];
    const float rise = energy / (energy + 2 * recent_energies_[bin] + kSilentEnergy);
    recent_energies_[bin] = std::lerp(energy, recent_energies_[bin], kept_);
    energies[bin] = rise / std::sqrt(energy + quiet);
    weight += energy * energies[bin] * energies[bin];
  }
  simd::scale_bins(tiles_, energies);
  simd::multiply_transposed(covariance_, tiles_, tiles_, kept_);
  weight_ = kept_ * weight_ + weight;
  fresh_weight_ = kept_ * fresh_weight_ + weight;
}

void WaveFit::observe_wave(WaveBasis& basis, Vec3 direction, float directness, float energy) {
  energy_ = kept_ * energy_ + (1 - kept_) * energy;
  peak_.follow(energy_);
  const float weight = energy / (energy + kQuietShare * peak_.energy() + kSilentEnergy);
  basis.point[0][0] = static_cast<float>(direction.x);
  basis.point[1][0] = static_cast<float>(direction.y);
  basis.point[2][0] = static_cast<float>(direction.z);
  simd::harmonics(basis.wave, basis.point);
  simd::transpose(basis.wave_row, basis.wave);
  simd::scale(basis.wave_row, weight * directness, basis.wave_row);
  simd::scale_and_load(covariance_, kept_, covariance_, weight * (1 - directness));
  simd::multiply(covariance_, basis.wave, basis.wave_row, 1);
  weight_ = kept_ * weight_ + weight;
  fresh_weight_ = kept_ * fresh_weight_ + weight;
}

float WaveFit::diffuse_power() const {
  float sum = 0;
  for (int k = 0; k < weights_.cols(); ++k) sum += weights_[0][k] * diffuse_[order_of(k)];
  return sum;
}

float WaveFit::sample_count() const { return 4 * static_cast<float>(bins_worth()); }

int WaveFit::bins_worth() const { return range_.bin_count > 0 ? range_.bin_count : kBinsOfTreble; }

void WaveFit::step(WaveBasis& basis, const std::array<bool, kMaxSources>& in_use) {
  const int size = covariance_.rows();
  const auto rows = [&](simd::Matrix& matrix) { return matrix.view().slice(0, size); };
  const simd::View model = rows(basis.factors).columns(0, size);
  const simd::View whitener = rows(basis.factors).columns(simd::kLanes, size);
  const simd::View inverse = rows(basis.inverse).columns(0, size);
  const simd::View measured = rows(basis.measured).columns(0, size);
  float* powers = powers_[0];
  for (int k = 0; k < kMaxSources; ++k) powers[k] = in_use[k] ? std::max(powers[k], kLeastPower) : 0;

  simd::scale_columns(rows(basis.weighted), basis.waves, powers);
  simd::multiply(model, basis.weighted, basis.by_source);
  for (int k = 0; k < size; ++k) model[k][k] += diffuse_[order_of(k)];
  simd::scale_and_load(whitener, 0, model, 1);
  simd::cholesky(rows(basis.factors), range_.errors[0] / 2);
  simd::multiply_transposed(inverse, whitener, whitener);
  simd::multiply(rows(basis.beams), inverse, rows(basis.waves));
  simd::multiply(rows(basis.heard), measured, rows(basis.beams));

  // Each adaptive beam has one power under the model and another under the measurement.
  simd::column_dots(basis.dots[0], rows(basis.beams), rows(basis.waves));
  simd::column_dots(basis.dots[1], rows(basis.beams), rows(basis.heard));
  for (int k = 0; k < kMaxSources; ++k)
    powers[k] = std::min(powers[k] * basis.dots[1][k] / basis.dots[0][k], 2.0F);
  simd::multiply(model, measured, inverse);
  simd::column_dots(basis.scan_dots[0], inverse, model);
  for (int n = 1; n <= range_.order; ++n) {
    float support = 0;
    float expected = 0;
    for (int k = n == 1 ? 0 : n * n; k < harmonic_count(n); ++k) {
      support += basis.scan_dots[0][k];
      expected += inverse[k][k];
    }
    diffuse_[n] = std::clamp(diffuse_[n] * support / expected, range_.errors[n], range_.errors[n] + 10);
  }
  diffuse_[0] = diffuse_[1];
}

void WaveFit::sight(WaveBasis& basis, const std::array<bool, kMaxSources>& in_use) {
  const int size = covariance_.rows();
  const float* powers = powers_[0];
  const float strongest = *std::max_element(powers, powers + kMaxSources);
  const float diffuse = diffuse_power();
  const simd::View overlaps = basis.weighted.view().slice(0, kMaxSources);
  simd::multiply(overlaps, basis.by_source, basis.waves.view().slice(0, size));
  // Chance lifts a wave out of a diffuse field the more, the fewer numbers there are.
  const float needed = diffuse * (0.5F + 120 / static_cast<float>(size * bins_worth()));
  for (int k = 0; k < kMaxSources; ++k) {
    if (!in_use[k] || powers[k] <= kLeastPower) continue;
    Sighting& sighting = sightings_[k];
    // A reflection is never the strongest, so a weaker wave counts only where little is diffuse.
    const float over_room = powers[k] / (needed * (powers[k] < 0.7F * strongest ? kWeakerNeeds : 1));
    // A real microphone lets some of each wave pass for its neighbours.
    float leak = kLeastShare;
    for (int other = 0; other < kMaxSources; ++other) {
      if (other != k)
        leak +=
            kNeighbourLeak * powers[other] * std::pow(overlaps[k][other] / static_cast<float>(size), 2.0F);
    }
    sighting.prominence = freshness_ > 0.3F ? std::min(over_room, std::pow(powers[k] / leak, 2.0F)) : 0;
    // One step of Fisher scoring along each tangent.
    for (int axis = 0; axis < 2; ++axis) {
      const int slope = k + (axis + 1) * kMaxSources;
      float pull = 0;
      float overlap = 0;
      for (int row = 0; row < size; ++row) {
        pull += basis.beams[row][slope] * basis.heard[row][k];
        overlap += basis.beams[row][slope] * basis.waves[row][k];
      }
      const float curvature = powers[k] * (basis.dots[0][k] * basis.dots[0][slope] + overlap * overlap);
      sighting.offset += std::clamp((pull - overlap) / curvature, -0.3F, 0.3F) * basis.tangents[k][axis];
      sighting.sharpness += 0.5F * freshness_ * std::sqrt(sample_count()) * powers[k] * curvature;
    }
    // No amount of sound averages the microphone's own errors away, least of all beside other sources.
    const float crowding = 1 + 30 * (leak - kLeastShare) / powers[k];
    const float bias =
        0.3F * crowding * range_.errors[range_.order] / std::pow(static_cast<float>(range_.order), 3.0F);
    sighting.information = sighting.sharpness / (1 + sighting.sharpness * bias);
    sighting.share = powers[k];
  }
}

void WaveFit::fit(WaveBasis& basis, const std::array<bool, kMaxSources>& in_use) {
  sightings_ = {};
  freshness_ = weight_ > 1e-3F ? std::min(fresh_weight_ / weight_ / (1 - kept_ * kept_), 1.0F) : 0;
  fresh_weight_ = 0;
  if (!(freshness_ > 0.05F)) return;
  simd::scale(basis.measured.view().slice(0, covariance_.rows()), 1 / weight_, covariance_);
  for (int i = 0; i < kSteps; ++i) step(basis, in_use);
  sight(basis, in_use);
}

std::optional<WaveFit::Candidate> WaveFit::scan(WaveBasis& basis) const {
  if (!(freshness_ > 0.3F)) return std::nullopt;
  const int size = covariance_.rows();
  const auto rows = [&](simd::Matrix& matrix) { return matrix.view().slice(0, size); };
  const simd::View inverse = rows(basis.inverse).columns(0, size);
  const simd::View product = rows(basis.factors).columns(0, size);
  const simd::View support = rows(basis.factors).columns(simd::kLanes, size);
  simd::multiply(product, basis.measured, inverse);
  simd::multiply(support, inverse, product);
  float* expected = basis.scan_dots[0];
  float* found = basis.scan_dots[1];
  for (const auto& [form, powers] : {std::pair(inverse, expected), {support, found}}) {
    simd::multiply(rows(basis.scan), form, rows(basis.grid_waves));
    simd::column_dots(powers, rows(basis.scan), rows(basis.grid_waves));
  }
  int best = 0;
  for (int i = 1; i < kGridSize; ++i) {
    if (found[i] * expected[best] > found[best] * expected[i]) best = i;
  }
  const float ratio = found[best] / expected[best];
  const float power = (ratio - 1) / expected[best];
  if (!(ratio > 1.5F + 6 / std::sqrt(sample_count()) && power > 0.015F)) return std::nullopt;
  return Candidate{basis.grid[best], power};
}

}  // namespace sectord
