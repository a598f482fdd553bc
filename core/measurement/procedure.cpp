#include "core/measurement/procedure.hpp"

#include "core/measurement/sweep.hpp"

namespace sectord::measurement {
namespace {

constexpr double kQuietestDb = -50;
constexpr double kStepDb = 12;
constexpr double kSufficientDb = 30;  // Over the noise.
constexpr double kLoudestAtInputDb = -15;
constexpr double kProbeS = 0.2;
constexpr double kProbeLengthS = 0.45;
constexpr double kSpacingS = 1.5;
constexpr double kLengthS = kSpacingS + kSweepS + 0.6;
constexpr int kMostTries = 4;

}  // namespace

Procedure::Procedure(const Pickup& pickup, Play play, double quiet_after_s)
    : pickup_(pickup), play_(std::move(play)), reader_(pickup) {
  const auto frames = static_cast<int>((quiet_after_s + 1.2) * pickup.sample_rate);
  const Capture capture = play_(0, std::vector<float>(frames), kSilenceDb);
  noise_ = quantile(block_powers(pickup, capture.inputs, frames - pickup.sample_rate / 2, frames)) + 1e-20;
}

Capture Procedure::play(const Path& path, double level_db, double sweep_s, int count, double length_s) {
  std::vector<float> signal(static_cast<std::size_t>((length_s + path.delay_s) * pickup_.sample_rate));
  const std::vector<float> one = sweep(pickup_.sample_rate, sweep_s);
  for (int i = 0; i < count; ++i) {
    std::ranges::transform(
        one, signal.begin() + std::lround(i * kSpacingS * pickup_.sample_rate),
        [gain = static_cast<float>(db_to_gain(level_db))](float sample) { return gain * sample; });
  }
  Capture capture = play_(path.channel, std::move(signal), level_db);
  had_dropout_ = had_dropout_ || capture.had_dropout;
  return capture;
}

double Procedure::find_level(const Path& path) {
  double level_db = std::max(kQuietestDb, least_level_db_.value_or(kQuietestDb) - kStepDb);
  for (level_db = std::min(level_db, path.ceiling_db);; level_db += kStepDb) {
    const Capture capture = play(path, level_db, kProbeS, 1, kProbeLengthS + 2 * path.delay_s);
    const double heard = quantile(
        block_powers(pickup_, capture.inputs, 0, static_cast<int>(capture.inputs.front().size())), 1);
    const double lacking_db =
        std::min(kSufficientDb - power_to_db(heard / noise_ - 1), kLoudestAtInputDb - power_to_db(heard));
    // In a silent room it suffices at once, and need not get quieter unless the microphone is near clipping.
    const double wanted_db =
        level_db + (power_to_db(heard) > kLoudestAtInputDb ? lacking_db : std::max(lacking_db, 0.0));
    if (wanted_db <= level_db + kStepDb || level_db + kStepDb >= path.ceiling_db)
      return std::min(wanted_db, path.ceiling_db);
  }
}

Finding Procedure::measure_at(const Path& path, double level_db) {
  const Capture capture = play(path, level_db, kSweepS, 2, kLengthS);
  const auto delay = static_cast<int>(path.delay_s * pickup_.sample_rate);
  const Reading first = reader_(capture.inputs, delay, level_db);
  const Reading second = reader_(
      capture.inputs, delay + static_cast<int>(std::lround(kSpacingS * pickup_.sample_rate)), level_db);
  Finding finding = compared(path.channel, first, second);
  finding.arrival_s += static_cast<double>(delay) / pickup_.sample_rate;
  return finding;
}

Finding Procedure::measure_patiently(const Path& path) {
  double level_db = find_level(path);
  double ceiling_db = path.ceiling_db;
  for (int tries = 1;; ++tries) {
    const Finding finding = measure_at(path, level_db);
    const bool is_weak =
        finding.problem == Problem::kNoisy || (!finding.found && finding.problem == Problem::kNone);
    if (finding.is_usable()) least_level_db_ = std::min(level_db, least_level_db_.value_or(level_db));
    if (is_weak ? level_db >= ceiling_db
                : finding.problem == Problem::kNone || finding.problem == Problem::kUnclear)
      return finding;
    if (tries == kMostTries) return finding;
    if (finding.problem == Problem::kClipped) level_db = ceiling_db = level_db - kStepDb;
    if (is_weak) level_db = std::min(level_db + kStepDb, ceiling_db);
  }
}

Finding Procedure::measure(const Path& path) {
  const Finding finding = measure_patiently(path);
  if (!reference_ && finding.is_main()) reference_ = {path, finding.arrival_s};
  return finding;
}

bool Procedure::kept_time() {
  if (!had_dropout_ || !reference_) return true;
  const Finding again = measure_patiently(reference_->first);
  return again.is_main() && std::abs(again.arrival_s - reference_->second) < 2e-5;
}

}  // namespace sectord::measurement
