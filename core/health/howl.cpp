#include "core/health/howl.hpp"

#include <algorithm>
#include <complex>

#include "core/bands/framing.hpp"
#include "core/math/decibels.hpp"
#include "core/sphere/direction.hpp"

namespace sectord {
namespace {

constexpr std::size_t kHistory = 1 << 20;  // About 20 s, for a loop that is only just unstable.
constexpr int kFftSize = 2048;
constexpr int kWindow = 512;
constexpr double kLeastToneShare = 0.1;
constexpr double kHoldS = 0.4;
constexpr double kDeepestFallDb = 6;
constexpr double kLongestGapS = 0.15;
/// RMS. A sine has to be clipped by 6 dB to get there, and a chord by far more.
constexpr double kOverdrivenDb = -1.1;
constexpr double kLeadInDb = 50;
constexpr double kEndS = 0.5;
/// The top of a rise is bent by what saturates.
constexpr double kKneeDb = 6;
constexpr double kLongestKneeS = 0.15;
constexpr double kDeepestDipDb = 8;
/// Several howls together pulse, once for each trip round the loop.
constexpr double kLongestTripS = 0.06;
constexpr int kLeastPoints = 10;
constexpr double kShortestRiseS = 0.04;
/// The quickest third of a rise against the slowest. A raised cosine, the gentlest usual attack, has 0.3.
constexpr double kLeastEvenness = 0.55;

bool is_saturated(const MeterFrame& frame) {
  return frame.limiter_gain < 0.995F || clips(frame.inputs) || clips(frame.outputs);
}

double hann(int n, int size) { return 0.5 - 0.5 * std::cos(2 * kPi * n / size); }

struct Point {
  double age_s, level_db;
};

/// `envelope` runs back in time from the present.
void bridge_pulses(std::vector<Point>& envelope) {
  for (auto point = envelope.begin(); point != envelope.end(); ++point) {
    for (auto older = point; older != envelope.end() && older->age_s < point->age_s + kLongestTripS; ++older)
      point->level_db = std::max(point->level_db, older->level_db);
  }
}

bool is_straight(const std::vector<Point>& envelope, double third_db) {
  double top_db = envelope[0].level_db;
  auto bottom = envelope.begin();
  for (; bottom != envelope.end() && bottom->level_db > top_db - kKneeDb - 3 * third_db; ++bottom)
    top_db = std::max(top_db, bottom->level_db);
  if (bottom == envelope.end()) return false;
  // When it first reached each level.
  std::array<double, 4> ages_s{};
  auto point = bottom;
  double highest_db = bottom->level_db;
  for (int step = 0; step < 4; ++step) {
    const double level_db = top_db - kKneeDb - (3 - step) * third_db;
    for (; point->level_db <= level_db; --point) {
      if (point->level_db < highest_db - kDeepestDipDb) return false;
      highest_db = std::max(highest_db, point->level_db);
    }
    const Point& older = point[1];
    ages_s[step] = std::lerp(older.age_s, point->age_s,
                             (level_db - older.level_db) / (point->level_db - older.level_db));
  }
  const double rise_s = ages_s[0] - ages_s[3];
  const bool is_seen_whole = bottom - point >= kLeastPoints && rise_s >= kShortestRiseS;
  const bool has_just_ended = ages_s[3] <= std::max(rise_s / 2, kLongestKneeS);
  // Two notes that beat also rise out of a dip.
  const bool comes_from_below = std::all_of(bottom, envelope.end(), [&](const Point& each) {
    return each.age_s > ages_s[0] + rise_s / 2 || each.level_db < bottom->level_db + third_db;
  });
  // Further down, an attack is steeper still.
  const auto deeper = std::find_if(
      bottom, envelope.end(), [&](const Point& each) { return each.level_db < bottom->level_db - third_db; });
  const bool is_steeper_below =
      deeper != envelope.end() && deeper->age_s - bottom->age_s < kLeastEvenness * rise_s / 3;
  const auto [quickest, slowest] =
      std::minmax({ages_s[0] - ages_s[1], ages_s[1] - ages_s[2], ages_s[2] - ages_s[3]});
  return is_seen_whole && has_just_ended && comes_from_below && !is_steeper_below &&
         quickest >= kLeastEvenness * slowest;
}

}  // namespace

bool clips(std::span<const Level> channels) {
  return std::ranges::any_of(channels, [](const Level& level) { return level.peak > 0.97F; });
}

void take_waveform(std::span<float, kWaveformSamplesPerHop> samples, simd::ConstView channels) {
  // The first channel hears all round. A little of two more keeps a signal if it is a dead capsule.
  const int last = channels.rows - 1;
  for (int n = 0; n < kWaveformSamplesPerHop; ++n) {
    const int at = n * channels.cols / kWaveformSamplesPerHop;
    samples[n] =
        channels[0][at] + 0.25F * (channels[std::min(1, last)][at] + channels[std::min(2, last)][at]);
  }
}

HowlDetector::HowlDetector(int sample_rate)
    : rate_(static_cast<double>(sample_rate) * kWaveformSamplesPerHop / Framing::at_rate(sample_rate).hop),
      history_(kHistory),
      fft_(kFftSize),
      frame_(kFftSize, 1),
      spectrum_(kFftSize + 2, 1) {}

float HowlDetector::sample(std::size_t age) const { return history_[(written_ - 1 - age) % kHistory]; }

void HowlDetector::add(const MeterFrame& frame) {
  for (const float value : frame.waveform) history_[written_++ % kHistory] = value;
  const double frame_s = static_cast<double>(frame.waveform.size()) / rate_;
  const bool saturated = is_saturated(frame);
  calm_s_ = saturated ? 0 : calm_s_ + frame_s;
  held_s_ += frame_s;
  if (calm_s_ > kLongestGapS) rise_hz_ = 0;
  if (calm_s_ > kEndS) howl_hz_ = 0;
  if (is_overdriven(frame, frame_s) && howl_hz_ == 0) howl_hz_ = strongest_tone().hz;
  if (howl_hz_ > 0 || (!saturated && rise_hz_ == 0)) return;

  const Tone tone = strongest_tone();
  const double whole_db = tone.level_db - power_to_db(tone.share);
  // Clipping spreads a howl over all frequencies.
  clipped_ = clips(frame.inputs) || (clipped_ && rise_hz_ > 0);
  if ((tone.share < kLeastToneShare && !clipped_) ||
      (rise_hz_ > 0 && whole_db < risen_to_db_ - kDeepestFallDb)) {
    rise_hz_ = 0;
  } else if (rise_hz_ > 0) {
    if (held_s_ >= kHoldS) howl_hz_ = tone.hz;
  } else if (has_risen_straight(tone.hz)) {
    rise_hz_ = tone.hz;
    risen_to_db_ = whole_db;
    held_s_ = 0;
  }
}

bool HowlDetector::is_overdriven(const MeterFrame& frame, double frame_s) {
  const double level_db = power_to_db(std::ranges::max(frame.inputs, {}, &Level::mean_square).mean_square);
  if (level_db < kOverdrivenDb - kLeadInDb) lead_in_s_ = overdriven_s_ = 0;
  if (level_db >= kOverdrivenDb) {
    overdriven_s_ += frame_s;
  } else {
    lead_in_s_ += frame_s;
    overdriven_s_ = std::max(0.0, overdriven_s_ - frame_s);
  }
  overdriven_s_ = std::min(overdriven_s_, kHoldS);
  // A test tone is there at once, where a howl needs a trip round the loop.
  return overdriven_s_ >= kHoldS && lead_in_s_ > 2.5 * frame_s;
}

HowlDetector::Tone HowlDetector::strongest_tone() {
  for (int n = 0; n < kFftSize; ++n) frame_[n][0] = static_cast<float>(hann(n, kFftSize) * sample(n));
  fft_.forward(spectrum_, frame_, 0, 4.0F / kFftSize);
  const auto power = [this](int bin) {
    return std::norm(std::complex<double>(spectrum_[2 * bin][0], spectrum_[2 * bin + 1][0]));
  };
  int peak = 1;
  double total = 1e-20;
  for (int bin = 0; bin < kFftSize / 2; ++bin) {
    total += power(bin);
    if (bin > 0 && power(bin) > power(peak)) peak = bin;
  }
  const double own = power(peak - 1) + power(peak) + power(peak + 1) + 1e-30;
  const double centre = peak + (power(peak + 1) - power(peak - 1)) / own;
  constexpr double kHannWidthBins = 1.5;
  return {centre * rate_ / kFftSize, power_to_db(own / kHannWidthBins / 2), own / total};
}

bool HowlDetector::has_risen_straight(double hz) const {
  // Of at least four periods, or the level of a deep tone would ripple.
  const int size = std::max(kWindow, static_cast<int>(4 * rate_ / std::max(hz, 20.0)));
  std::vector<std::complex<double>> kernel(size);
  for (int n = 0; n < size; ++n) kernel[n] = std::polar(hann(n, size), 2 * kPi * hz * n / rate_);
  // A quick howl is still broad when it saturates, and a slow one is long hidden in the whole.
  std::vector<Point> tone;
  std::vector<Point> whole;
  // A slow rise needs no fine steps.
  for (std::size_t age = 0; age + size < std::min(written_, kHistory);
       age += std::max<std::size_t>(size / 4, age / 48)) {
    std::complex<double> sum = 0;
    double power = 0;
    for (int n = 0; n < size; ++n) {
      const std::complex<double> term = kernel[n] * static_cast<double>(sample(age + n));
      sum += term;
      power += term.real() * term.real() + term.imag() * term.imag();
    }
    tone.push_back({static_cast<double>(age) / rate_, power_to_db(std::norm(sum))});
    whole.push_back({tone.back().age_s, power_to_db(power)});
  }
  bridge_pulses(tone);
  bridge_pulses(whole);
  // A quick rise is a staircase, which looks even only in thirds that suit its steps.
  return !tone.empty() && std::ranges::any_of(std::array{9, 11, 13, 15, 18, 21}, [&](int third_db) {
    return is_straight(tone, third_db) || is_straight(whole, third_db);
  });
}

}  // namespace sectord
