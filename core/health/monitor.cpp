#include "core/health/monitor.hpp"

#include <numeric>
#include <utility>

#include "core/math/decibels.hpp"
#include "core/math/quantile.hpp"

namespace sectord {
namespace {

constexpr int kWindowFrames = 24;
constexpr int kVerdictsToChange = 4;

constexpr double kDeadDb = -20;
constexpr double kMismatchedDb = 4;
constexpr double kMatchedAgainDb = 3;
constexpr double kRelatedCorrelation = 0.4;
/// The weight of a new window in a steady deviation.
constexpr double kDeviationSmoothing = 0.3;

constexpr double kFullScale = 0.999;
constexpr int kClippedFramesToReport = 2;
constexpr int kClipHoldWindows = 6;
/// If the median capsule peaks above this, clipping is the source's doing, and the levels mean nothing.
constexpr double kLoudSourceDb = -20;
/// Any less of the whole, and the bass may be treble that leaked through the tap. White noise has -19 dB at
/// 48 kHz, and -25 dB at 192 kHz.
constexpr double kLeastBassDb = -28;

/// A wrong gain leaves the waveform as it is. Wind that adds 1 dB lowers the correlation to this.
constexpr double kSameWaveCorrelation = 0.9;

constexpr double kRumbleDb = 6;
constexpr int kRumbleToReport = 4;
constexpr int kMostRumble = 10;

/// Over the upper quartile of the capsules, which a source 10 cm from an em32's centre does not reach.
constexpr double kHissDb = 9;
constexpr double kLeastHissDbfs = -60;
/// The bass of hiss is below this share of it, and above kLeastBassDb. That of wind is nearly all.
constexpr double kMostHissBassDb = -12;
/// Of the capsule's bass. The self-noise of a capsule whose gain is too high is less.
constexpr double kOwnShareOfHiss = 0.05;
/// Unlike breath, hiss has no frame this far below its mean.
constexpr double kSteadyHissDb = -3;

/// While the median capsule is above this, digital silence is no quiet passage.
constexpr double kSoundingDbfs = -70;
/// One frame of silence may be a sound's onset, which reaches some capsules first.
constexpr int kLeastGapFrames = 2;
constexpr int kDropoutsToReport = 3;
constexpr int kDropoutHoldWindows = 20;

/// Whether the capsule is too loud by something other than the sound that the others hear.
bool has_foreign_bass(const Comparison& comparison) {
  const bool related = std::abs(comparison.correlation) >= kRelatedCorrelation;
  return std::abs(comparison.correlation) < kSameWaveCorrelation &&
         comparison.deviation_db > (related ? 0 : kMismatchedDb);
}

CapsuleState verdict_on(const Comparison& comparison, CapsuleState present) {
  const bool unrelated = std::abs(comparison.correlation) < kRelatedCorrelation;
  if (comparison.deviation_db < kDeadDb || unrelated) return CapsuleState::kDead;
  if (comparison.correlation <= -kRelatedCorrelation) return CapsuleState::kInverted;
  const double size_db = std::abs(comparison.deviation_db);
  const bool mismatched = present == CapsuleState::kMismatched
                              ? size_db > kMatchedAgainDb
                              : size_db > kMismatchedDb && comparison.stands_out;
  return mismatched ? CapsuleState::kMismatched : CapsuleState::kOk;
}

}  // namespace

HealthMonitor::HealthMonitor(Array array)
    : array_(std::move(array)),
      trims_db_(array_.capsules.size()),
      bass_(static_cast<int>(array_.capsules.size()), kWindowFrames * kMeterHops),
      windows_(array_.capsules.size()),
      histories_(array_.capsules.size()),
      health_{std::vector<CapsuleHealth>(array_.capsules.size())} {}

void HealthMonitor::set_trims(std::vector<double> trims_db) {
  trims_db_ = std::move(trims_db);
  trims_db_.resize(array_.capsules.size());
}

void HealthMonitor::add(const MeterFrame& frame) {
  if (frame.input_count != bass_.rows()) return;
  for (int c = 0; c < bass_.rows(); ++c) {
    const Level& level = frame.inputs[c];
    Window& window = windows_[c];
    window.peak = std::max<double>(window.peak, level.peak);
    window.mean_square += static_cast<double>(level.mean_square) / kWindowFrames;
    window.least_mean_square = std::min<double>(window.least_mean_square, level.mean_square);
    if (level.peak >= kFullScale) ++window.clipped_frames;
    if (level.peak > 0) health_.no_signal = false;
    for (int hop = 0; hop < kMeterHops; ++hop) bass_(c, frames_ * kMeterHops + hop) = frame.bass[hop][c];
  }
  count_dropouts(frame);
  if (++frames_ < kWindowFrames) return;
  judge_window();
  frames_ = 0;
  std::ranges::fill(windows_, Window{});
}

void HealthMonitor::forget() {
  health_ = {std::vector<CapsuleHealth>(windows_.size())};
  std::ranges::fill(histories_, History{});
  patch_ = {};
}

void HealthMonitor::count_dropouts(const MeterFrame& frame) {
  const auto sounding = std::ranges::count_if(
      std::span(frame.inputs).first(histories_.size()),
      [least = db_to_power(kSoundingDbfs)](const Level& level) { return level.mean_square > least; });
  for (int c = 0; c < bass_.rows(); ++c) {
    History& history = histories_[c];
    if (frame.inputs[c].peak == 0) {
      if (2 * sounding > bass_.rows()) history.gap_frames = std::min(history.gap_frames + 1, kLeastGapFrames);
    } else if (std::exchange(history.gap_frames, 0) == kLeastGapFrames) {
      history.dropouts = std::min(history.dropouts + 1, kDropoutsToReport);
      history.dropout_hold = kDropoutHoldWindows;
    }
  }
}

void HealthMonitor::judge_window() {
  const bool silent = std::ranges::all_of(windows_, [](const Window& window) { return window.peak == 0; });
  silent_windows_ = silent ? std::min(silent_windows_ + 1, kVerdictsToChange) : 0;
  if (silent_windows_ == kVerdictsToChange) {
    forget();
    health_.no_signal = true;
  }
  if (silent) return;
  std::vector<std::optional<Comparison>> comparisons(windows_.size());
  if (prepare_bass()) {
    comparisons = compare_capsules(array_, bass_);
    judge_patch();
  }
  // Near a source, a capsule in another's place has the wrong level.
  for (const int channel : misplaced_channels(patch_.suspected())) {
    std::optional<Comparison>& comparison = comparisons[channel - 1];
    if (comparison && verdict_on(*comparison, CapsuleState::kOk) == CapsuleState::kMismatched)
      comparison.reset();
  }
  std::vector<double> mean_squares(windows_.size());
  for (int c = 0; c < bass_.rows(); ++c)
    mean_squares[c] = windows_[c].mean_square * db_to_power(trims_db_[c]);
  const double usual_mean_square = quantile(mean_squares, 0.75);
  health_.settled = true;
  for (int c = 0; c < bass_.rows(); ++c) judge_capsule(c, comparisons[c], usual_mean_square);
}

bool HealthMonitor::prepare_bass() {
  std::vector<double> peaks;
  std::vector<double> bass_shares;
  bool clipped = false;
  for (int c = 0; c < bass_.rows(); ++c) {
    const std::span<double> samples = bass_.row(c);
    const double offset = std::accumulate(samples.begin(), samples.end(), 0.0) / bass_.cols();
    for (double& sample : samples) sample -= offset;
    if (const Window& window = windows_[c]; window.mean_square > 0) {
      peaks.push_back(window.peak);
      const double without_offset = std::max(window.mean_square - offset * offset, 1e-6 * window.mean_square);
      bass_shares.push_back(squared_norm(samples) / bass_.cols() / without_offset);
      clipped = clipped || window.clipped_frames > 0;
    }
    const double trim = db_to_gain(trims_db_[c]);
    for (double& sample : samples) sample *= trim;
  }
  return !peaks.empty() && !(clipped && gain_to_db(quantile(peaks, 0.5)) > kLoudSourceDb) &&
         power_to_db(quantile(bass_shares, 0.5)) >= kLeastBassDb;
}

void HealthMonitor::judge_patch() {
  std::vector<int> faulty;
  for (int c = 0; c < bass_.rows(); ++c) {
    if (health_.capsules[c].state == CapsuleState::kDead) faulty.push_back(c + 1);
  }
  // Differences play down the deep bass, where the gradient is weak and capsules differ most in phase.
  RealMatrix steps(bass_.rows(), bass_.cols() - 1);
  for (int c = 0; c < steps.rows(); ++c) {
    for (int n = 0; n < steps.cols(); ++n) steps(c, n) = bass_(c, n + 1) - bass_(c, n);
  }
  patch_.add(PatchEvidence(array_, steps * transposed(steps), faulty));
  for (CapsuleHealth& capsule : health_.capsules) capsule.mispatched = false;
  for (const int channel : misplaced_channels(patch_.found()))
    health_.capsules[channel - 1].mispatched = true;
}

bool HealthMonitor::hisses(int capsule, const Comparison& comparison, double usual_mean_square) const {
  const Window& window = windows_[capsule];
  const double mean_square = window.mean_square * db_to_power(trims_db_[capsule]);
  const double bass_db = power_to_db(comparison.own_noise / mean_square);
  return mean_square > std::max(usual_mean_square * db_to_power(kHissDb), db_to_power(kLeastHissDbfs)) &&
         bass_db > kLeastBassDb && bass_db < kMostHissBassDb && window.clipped_frames == 0 &&
         window.least_mean_square > window.mean_square * db_to_power(kSteadyHissDb) &&
         comparison.own_noise > kOwnShareOfHiss * squared_norm(bass_.row(capsule)) / bass_.cols();
}

void HealthMonitor::note_passing_troubles(int capsule, bool rumbles) {
  CapsuleHealth& health = health_.capsules[capsule];
  History& history = histories_[capsule];
  history.clip_hold = windows_[capsule].clipped_frames >= kClippedFramesToReport
                          ? kClipHoldWindows
                          : std::max(history.clip_hold - 1, 0);
  health.clipping = history.clip_hold > 0;

  history.rumble = std::clamp(history.rumble + (rumbles ? 1 : -1), 0, kMostRumble);
  health.rumbling = history.rumble >= (health.rumbling ? 1 : kRumbleToReport);

  history.dropout_hold = std::max(history.dropout_hold - 1, 0);
  if (history.dropout_hold == 0) history.dropouts = 0;
}

void HealthMonitor::judge_capsule(int capsule, const std::optional<Comparison>& comparison,
                                  double usual_mean_square) {
  CapsuleHealth& health = health_.capsules[capsule];
  History& history = histories_[capsule];
  const bool hiss = comparison && hisses(capsule, *comparison, usual_mean_square);
  const bool foreign = comparison && !hiss && has_foreign_bass(*comparison);
  note_passing_troubles(capsule,
                        foreign && comparison->own_noise > 0 && comparison->deviation_db > kRumbleDb);

  if (history.dropouts == kDropoutsToReport) {
    history.died_silent = true;
    vote(capsule, CapsuleState::kDead, Symptom::kDropouts);
  } else if (windows_[capsule].peak == 0) {
    health.deviation_db = kSilenceDb;
    history.died_silent = true;
    vote(capsule, CapsuleState::kDead);
  } else if (hiss) {
    health.deviation_db = power_to_db(windows_[capsule].mean_square / usual_mean_square) + trims_db_[capsule];
    history.died_silent = false;
    vote(capsule, CapsuleState::kDead, Symptom::kHiss);
  } else if (foreign) {
    // Chance verdicts between gusts must not add up.
    if (!is_fault(health.state) && is_fault(history.verdict)) history.repeats = 0;
  } else if (comparison) {
    const double step_db = comparison->deviation_db - health.deviation_db;
    const bool steady = health.state != CapsuleState::kUnknown && std::abs(step_db) < 1;
    health.deviation_db += steady ? kDeviationSmoothing * step_db : step_db;
    history.died_silent = false;
    vote(capsule, verdict_on(*comparison, health.state));
  } else if (history.died_silent) {
    health.deviation_db = 0;
    vote(capsule, CapsuleState::kUnknown);
  }
}

void HealthMonitor::vote(int capsule, CapsuleState verdict, Symptom symptom) {
  History& history = histories_[capsule];
  CapsuleState& state = health_.capsules[capsule].state;
  // A capsule on the border between two faults is faulty all the same.
  const bool alike =
      verdict == history.verdict || (!is_fault(state) && is_fault(verdict) && is_fault(history.verdict));
  history.repeats = alike ? std::min(history.repeats + 1, kVerdictsToChange) : 1;
  history.verdict = verdict;
  if (history.repeats == kVerdictsToChange) {
    state = verdict;
    health_.capsules[capsule].symptom = symptom;
  }
  if (is_fault(verdict) && !is_fault(state) && history.repeats > 1) health_.settled = false;
}

}  // namespace sectord
