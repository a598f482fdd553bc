#include "core/measurement/tuning.hpp"

#include "core/measurement/sweep_reader.hpp"
#include "core/output/equaliser.hpp"

namespace sectord::measurement {
namespace {

constexpr int kMostBands = 12;  // The rest are left to the engineer.
constexpr double kMostRiseDb = 10;

using Complex = std::complex<double>;

/// What would be measured through these bands, this delay and this polarity.
Finding through(Finding finding, std::span<const EqBand> bands, const Tuning& tuning, int sample_rate) {
  for (int point = 0; point < kBassPoints; ++point) {
    for (const EqBand& band : bands)
      finding.bass[point] *=
          section_response(design_section(band, sample_rate), std::tan(kPi * point_hz(point) / sample_rate));
    if (tuning.inverted) finding.bass[point] = -finding.bass[point];
  }
  finding.arrival_s += tuning.delay_ms / 1000;
  return finding;
}

/// How the subwoofer, later by `delay_s`, adds to the mains around the crossover. Its two halves are in phase
/// with each other, so they only weigh the frequencies.
Complex overlap(const Finding& subwoofer, double delay_s, const std::vector<Finding>& findings,
                double crossover_hz) {
  Complex sum;
  for (const Finding& main : findings) {
    if (!main.is_main()) continue;
    const double lag_s = subwoofer.arrival_s + delay_s - main.arrival_s;
    for (int point = point_at(crossover_hz / 1.5);
         point <= std::min(point_at(1.5 * crossover_hz), kBassPoints - 1); ++point) {
      const double ratio = std::pow(point_hz(point) / crossover_hz, 4);
      const Complex product = subwoofer.bass[point] * std::conj(main.bass[point]) / db_to_gain(main.level_db);
      sum +=
          ratio / ((1 + ratio) * (1 + ratio)) * product * std::polar(1.0, -2 * kPi * point_hz(point) * lag_s);
    }
  }
  return sum;
}

/// Within half a period either way of where its onset meets the mains', less its own filters' usual delay.
double crossover_delay_ms(const Finding& subwoofer, const std::vector<Finding>& tuned, double crossover_hz) {
  double best_s = 0;
  double best = 0;
  for (int step = -150; step <= 50; ++step) {
    const double delay_s = step / 200.0 / crossover_hz;
    if (const double sum = overlap(subwoofer, delay_s, tuned, crossover_hz).real(); sum > best)
      std::tie(best, best_s) = std::pair(sum, delay_s);
  }
  return 1000 * best_s;
}

}  // namespace

std::vector<Tuning> tune(const std::vector<Finding>& findings, const Layout& kept, const TuningGoal& goal) {
  std::vector<Tuning> tunings;
  std::vector<Finding> tuned;
  std::vector<double> gains_db;
  std::vector<double> bass_levels_db;
  for (const Finding& finding : findings) {
    if (!finding.is_usable()) continue;
    const auto speaker = std::ranges::find(kept.speakers, finding.channel, &Loudspeaker::channel);
    std::vector<EqBand> bands = speaker != kept.speakers.end() ? speaker->eq : std::vector<EqBand>();
    const Curve before = filtered(finding.powers, bands, goal.sample_rate);
    const Target target(before, finding.subwoofer, goal.tilt_db);
    Tuning tuning{finding.channel, 0, -1000 * finding.arrival_s, finding.inverted};
    const int free_bands = std::min(kMostBands, kMaxEqBands - static_cast<int>(bands.size()));
    if (goal.equalise) tuning.eq = equalise(before, target, free_bands, goal.sample_rate);
    bands.insert(bands.end(), tuning.eq.begin(), tuning.eq.end());
    tuning.powers = filtered(finding.powers, bands, goal.sample_rate);
    tuning.target_db = target.levels_db;

    Curve flat{};
    flat.fill(1);
    const double eq_db = median_within(smoothed_db(filtered(flat, bands, goal.sample_rate), 2), 1000, 6000);
    tuning.gain_db = finding.subwoofer ? -passband_db(tuning.powers) : -finding.level_db - eq_db;
    if (!finding.subwoofer) {
      gains_db.push_back(tuning.gain_db);
      bass_levels_db.push_back(target.levels_db[point_at(goal.crossover_hz)] + tuning.gain_db);
    }
    tuned.push_back(through(finding, bands, tuning, goal.sample_rate));
    tunings.push_back(std::move(tuning));
  }
  for (std::size_t i = 0; i < tunings.size(); ++i) {
    Tuning& tuning = tunings[i];
    if (tuned[i].subwoofer) {
      // The mains are matched by their direct sound, and the bass to what they make of it in the room.
      tuning.gain_db += quantile(bass_levels_db);
      tuning.delay_ms += crossover_delay_ms(tuned[i], tuned, goal.crossover_hz);
    }
    tuning.is_too_quiet = !gains_db.empty() && tuning.gain_db > quantile(gains_db) + kMostRiseDb;
    if (tuning.is_too_quiet) tuning.gain_db = quantile(gains_db) + kMostRiseDb;
  }
  return tunings;
}

double crossover_error_deg(const Finding& subwoofer, const std::vector<Finding>& findings,
                           double crossover_hz) {
  return std::abs(degrees(std::arg(overlap(subwoofer, 0, findings, crossover_hz))));
}

}  // namespace sectord::measurement
