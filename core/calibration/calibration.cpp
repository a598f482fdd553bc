#include "core/calibration/calibration.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "core/health/patching.hpp"
#include "core/math/decibels.hpp"

namespace sectord {
namespace {

using Complex = std::complex<double>;

constexpr double kFaultyBeyondDb = 12;
constexpr double kLeastCorrelation = 0.3;
constexpr int kTrimOctaves = 3;
constexpr double kLowestKa = 0.1;
constexpr double kHighestKa = 3.2;
/// A level is unsteady if its standard deviation is over the first, and over the second times the median one.
constexpr double kUnsteadyDb = 1;
constexpr double kUnsteadyFactor = 3;
constexpr double kDeepestDriftDb = 40;
/// The median bin against the mean one, in the trims' octaves and in all. Brown noise has -4 and -12 dB.
constexpr double kTonalBassDb = -15;
constexpr double kTonalDb = -40;

/// The frequency of ka = 1, kept to where every octave can be measured.
double unit_hz(const Array& array, double sample_rate) {
  return std::min(std::max(aliasing_hz(array) / array.order, 500.0), 0.45 * sample_rate / kHighestKa);
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

double level_db(double power) { return 10 * std::log10(power + 1e-300); }

template <typename Bin>
void add_products(RealMatrix& covariance, const std::vector<Bin>& capsules) {
  for (int a = 0; a < covariance.rows(); ++a) {
    for (int b = 0; b < covariance.cols(); ++b)
      covariance(a, b) += capsules[a].real() * capsules[b].real() + capsules[a].imag() * capsules[b].imag();
  }
}

/// Each capsule's median correlation with the others.
std::vector<double> agreements(const RealMatrix& covariance) {
  std::vector<double> result;
  for (int a = 0; a < covariance.rows(); ++a) {
    std::vector<double> correlations;
    for (int b = 0; b < covariance.cols(); ++b) {
      if (b != a)
        correlations.push_back(covariance(a, b) / std::sqrt(covariance(a, a) * covariance(b, b) + 1e-300));
    }
    result.push_back(median(correlations));
  }
  return result;
}

/// The levels are each capsule's, against what the field should give it.
Calibration from_levels(const Array& array, const std::vector<double>& bass_db,
                        const std::vector<double>& treble_db, const RealMatrix& covariance,
                        const std::vector<int>& unsteady = {}) {
  const std::vector<double> agreement = agreements(covariance);
  const double usual_db = median(bass_db);
  Calibration result;
  result.trims_db.resize(bass_db.size());
  std::vector<int> sound;
  for (int capsule = 0; capsule < std::ssize(bass_db); ++capsule) {
    if (std::abs(bass_db[capsule] - usual_db) > kFaultyBeyondDb ||
        std::abs(agreement[capsule]) < kLeastCorrelation) {
      result.dead.push_back(capsule + 1);
    } else if (agreement[capsule] < 0) {
      result.inverted.push_back(capsule + 1);
    } else if (std::ranges::count(unsteady, capsule + 1) > 0) {
      result.unsteady.push_back(capsule + 1);
    } else {
      sound.push_back(capsule);
    }
  }
  if (2 * sound.size() <= bass_db.size())
    throw std::invalid_argument("most capsules are silent, or share no sound in the bass as an array's do");
  std::vector<int> left_out = result.dead;
  left_out.insert(left_out.end(), unsteady.begin(), unsteady.end());
  result.mispatched = misplaced_channels(PatchEvidence(array, covariance, left_out).find_slips());
  const auto mean = [&sound](auto value) {
    return std::transform_reduce(sound.begin(), sound.end(), 0.0, std::plus(), value) /
           static_cast<double>(sound.size());
  };
  const double mean_db = mean([&](int capsule) { return bass_db[capsule]; });
  for (const int capsule : sound) result.trims_db[capsule] = mean_db - bass_db[capsule];
  const auto trimmed_db = [&](int capsule) { return treble_db[capsule] + result.trims_db[capsule]; };
  const double treble_mean_db = mean(trimmed_db);
  result.unevenness_db =
      std::sqrt(mean([&](int capsule) { return std::pow(trimmed_db(capsule) - treble_mean_db, 2); }));
  return result;
}

/// By direction and capsule.
std::vector<std::vector<Complex>> transfer_at(const ImpulseResponses& responses, double frequency_hz) {
  std::vector<Complex> phasors(responses.tap_count);
  for (int tap = 0; tap < responses.tap_count; ++tap)
    phasors[tap] = std::polar(1.0, -2 * kPi * frequency_hz * tap / responses.sample_rate);
  std::vector<std::vector<Complex>> transfer(responses.directions.size(),
                                             std::vector<Complex>(responses.capsule_count));
  const float* sample = responses.samples.data();
  for (std::vector<Complex>& capsules : transfer) {
    for (Complex& capsule : capsules) {
      for (const Complex phasor : phasors) capsule += static_cast<double>(*sample++) * phasor;
    }
  }
  return transfer;
}

/// Averaged over third octaves from `lowest_hz`.
std::vector<double> sensitivities_db(const Array& array, const ImpulseResponses& responses, double lowest_hz,
                                     int steps) {
  const std::vector<Vec3> capsules = capsule_directions(array);
  std::vector<double> levels_db(capsules.size());
  for (int step = 0; step < steps; ++step) {
    const double frequency_hz = lowest_hz * std::exp2(step / 3.0);
    const AngularResponse model(array, frequency_hz);
    const auto transfer = transfer_at(responses, frequency_hz);
    for (std::size_t capsule = 0; capsule < capsules.size(); ++capsule) {
      double product = 0;
      double norm = 0;
      for (std::size_t direction = 0; direction < transfer.size(); ++direction) {
        const double expected = std::abs(model.at(dot(capsules[capsule], responses.directions[direction])));
        product += expected * std::abs(transfer[direction][capsule]);
        norm += expected * expected;
      }
      levels_db[capsule] += level_db(std::pow(product / (norm + 1e-300), 2)) / steps;
    }
  }
  return levels_db;
}

/// `powers` are the capsules' sensitivities.
FoundRadius radius_without_faults(const RadiusFinder& finder, std::vector<double> powers,
                                  const Calibration& found) {
  if (!found.mispatched.empty()) return {.obstacle = "the channels seem to be in the wrong order"};
  for (const auto* faulty : {&found.dead, &found.inverted, &found.unsteady}) {
    for (const int capsule : *faulty) powers[capsule - 1] = 0;
  }
  return finder.result(powers);
}

RadiusFinder radius_finder_for(const Array& array, const ImpulseResponses& responses) {
  constexpr int kStepsPerOctave = 6;
  RadiusFinder finder(array, responses.sample_rate);
  for (int step = 0; step + 1 <= kStepsPerOctave * std::log2(finder.highest_hz() / finder.lowest_hz());
       ++step) {
    const double frequency_hz = finder.lowest_hz() * std::exp2((step + 0.5) / kStepsPerOctave);
    for (const auto& capsules : transfer_at(responses, frequency_hz)) finder.add(frequency_hz, capsules);
  }
  return finder;
}

}  // namespace

Calibration calibrate(const Array& array, const ImpulseResponses& responses) {
  if (responses.capsule_count != std::ssize(array.capsules))
    throw std::invalid_argument("the responses are those of another number of capsules");
  // Short responses say little about the deep bass.
  const double ka_hz = unit_hz(array, responses.sample_rate);
  RealMatrix covariance(responses.capsule_count, responses.capsule_count);
  for (const auto& capsules : transfer_at(responses, 0.3 * ka_hz)) add_products(covariance, capsules);
  Calibration found = from_levels(array, sensitivities_db(array, responses, 0.3 * ka_hz, 7),
                                  sensitivities_db(array, responses, kHighestKa / 2 * ka_hz, 4), covariance);
  std::vector<double> powers(found.trims_db.size());
  std::ranges::transform(found.trims_db, powers.begin(),
                         [](double trim_db) { return db_to_power(-trim_db); });
  found.radius = radius_without_faults(radius_finder_for(array, responses), powers, found);
  return found;
}

DiffuseCalibrator::DiffuseCalibrator(const Array& array, int sample_rate)
    : array_(array),
      frame_size_(static_cast<int>(std::bit_ceil(sample_rate / 12U))),
      bin_hz_(1.0 * sample_rate / frame_size_),
      fft_(frame_size_),
      pending_(array.capsules.size()),
      powers_(kOctaves, static_cast<int>(array.capsules.size())),
      covariance_(powers_.cols(), powers_.cols()),
      drifts_(array.capsules.size()),
      radius_finder_(array, sample_rate) {
  for (int i = 0; i < frame_size_; ++i)
    window_.push_back(static_cast<float>(std::pow(std::sin(kPi * i / frame_size_), 2)));
  const double lowest_bin = kLowestKa * unit_hz(array, sample_rate) * frame_size_ / sample_rate;
  for (int edge = 0; edge <= kOctaves; ++edge)
    edge_bins_[edge] = static_cast<int>(std::ldexp(lowest_bin, edge));
  spectrum_.resize(edge_bins_.back());
}

void DiffuseCalibrator::add(std::span<float* const> capsules, int frames) {
  for (std::size_t capsule = 0; capsule < pending_.size(); ++capsule)
    pending_[capsule].insert(pending_[capsule].end(), capsules[capsule], capsules[capsule] + frames);
  while (std::ssize(pending_[0]) >= frame_size_) analyse_frame();
}

void DiffuseCalibrator::analyse_frame() {
  std::vector<scene::Spectrum> bins(edge_bins_.back(), scene::Spectrum(pending_.size()));
  std::vector<float> frame(frame_size_);
  std::vector<scene::Spectrum> spectra;
  for (std::size_t capsule = 0; capsule < pending_.size(); ++capsule) {
    std::vector<float>& samples = pending_[capsule];
    std::transform(window_.begin(), window_.end(), samples.begin(), frame.begin(), std::multiplies());
    samples.erase(samples.begin(), samples.begin() + frame_size_ / 2);
    const scene::Spectrum& spectrum = spectra.emplace_back(fft_.forward(frame));
    for (std::size_t bin = 0; bin < bins.size(); ++bin) bins[bin][capsule] = spectrum[bin];
  }
  std::vector<double> bass_powers(pending_.size());
  for (int octave = 0; octave < kOctaves; ++octave) {
    const bool deep = octave + 1 < kTrimOctaves;
    for (int bin = edge_bins_[octave]; bin < edge_bins_[octave + 1]; ++bin) {
      for (int capsule = 0; capsule < powers_.cols(); ++capsule) {
        const double power = std::norm(bins[bin][capsule]);
        powers_(octave, capsule) += power;
        spectrum_[bin] += power;
        if (deep) bass_powers[capsule] += power;
      }
      if (deep) add_products(covariance_, bins[bin]);
    }
  }
  if (std::isfinite(squared_norm(bass_powers))) add_drift(bass_powers);
  add_to_radius(spectra);
  ++frame_count_;
}

void DiffuseCalibrator::add_to_radius(const std::vector<scene::Spectrum>& spectra) {
  std::vector<Complex> capsules(spectra.size());
  const auto end = static_cast<int>(radius_finder_.highest_hz() / bin_hz_);
  for (auto bin = static_cast<int>(radius_finder_.lowest_hz() / bin_hz_); bin < end; ++bin) {
    for (std::size_t capsule = 0; capsule < spectra.size(); ++capsule)
      capsules[capsule] = spectra[capsule][bin];
    radius_finder_.add(bin * bin_hz_, capsules);
  }
}

void DiffuseCalibrator::add_drift(const std::vector<double>& powers) {
  // A frame counts as much as it does in the trims, so pauses do not.
  const double usual = median(powers);
  for (std::size_t capsule = 0; capsule < powers.size(); ++capsule) {
    const double drift_db =
        std::clamp(level_db(powers[capsule]) - level_db(usual), -kDeepestDriftDb, kDeepestDriftDb);
    Drift& drift = drifts_[capsule];
    drift.weight += usual;
    drift.sum_db += usual * drift_db;
    drift.sum_of_squares += usual * drift_db * drift_db;
  }
}

std::vector<int> DiffuseCalibrator::unsteady_capsules() const {
  std::vector<double> spreads_db(drifts_.size());
  std::ranges::transform(drifts_, spreads_db.begin(), [](const Drift& drift) {
    const double weight = drift.weight + 1e-300;
    return std::sqrt(std::max(drift.sum_of_squares / weight - std::pow(drift.sum_db / weight, 2), 0.0));
  });
  const double most_db = std::max(kUnsteadyDb, kUnsteadyFactor * median(spreads_db));
  std::vector<int> unsteady;
  for (int capsule = 0; capsule < std::ssize(spreads_db); ++capsule) {
    if (spreads_db[capsule] > most_db) unsteady.push_back(capsule + 1);
  }
  return unsteady;
}

void DiffuseCalibrator::require_broad_spectrum() const {
  const auto flatness_db = [this](int octaves) {
    const std::vector<double> bins(spectrum_.begin() + edge_bins_[0],
                                   spectrum_.begin() + edge_bins_[octaves]);
    return level_db(median(bins)) -
           level_db(std::reduce(bins.begin(), bins.end()) / static_cast<double>(bins.size()));
  };
  if (flatness_db(kTrimOctaves) < kTonalBassDb || flatness_db(kOctaves) < kTonalDb) {
    throw std::invalid_argument(
        "the recording is mostly tones or a narrow band, whose level differs from capsule to capsule; "
        "record broadband noise, applause or rain");
  }
}

Calibration DiffuseCalibrator::result() const {
  if (frame_count_ == 0)
    throw std::invalid_argument("the recording is too short; record ten seconds or more");
  if (!std::isfinite(squared_norm(powers_.values())))
    throw std::invalid_argument("the recording holds samples that are NaN or infinite");
  std::vector<double> bass_db(powers_.cols());
  std::vector<double> treble_db(powers_.cols());
  for (int capsule = 0; capsule < powers_.cols(); ++capsule) {
    for (int octave = 0; octave < kTrimOctaves; ++octave)
      bass_db[capsule] += level_db(powers_(octave, capsule)) / kTrimOctaves;
    treble_db[capsule] = level_db(powers_(kOctaves - 1, capsule));
  }
  require_broad_spectrum();
  Calibration found = from_levels(array_, bass_db, treble_db, covariance_, unsteady_capsules());
  // The trims' highest octave already holds some of a lone source's shadow, which would pass for a radius.
  // Directional capsules have no frequency at which all hear the same.
  std::vector<double> sensitivities(powers_.cols(), 1.0);
  if (array_.directivity == 0) {
    for (int capsule = 0; capsule < powers_.cols(); ++capsule)
      sensitivities[capsule] = std::sqrt(powers_(0, capsule) * powers_(1, capsule));
  }
  found.radius = radius_without_faults(radius_finder_, sensitivities, found);
  return found;
}

}  // namespace sectord
