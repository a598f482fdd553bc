#include "io/sound/loudness.hpp"

#include <ebur128.h>

#include <cmath>
#include <stdexcept>

#include "core/math/decibels.hpp"
#include "core/sphere/direction.hpp"

namespace sectord::io {
namespace {

constexpr int kFadeFrames = 48;
/// Around a loud sample: a fade, and the reach of the oversampling filter.
constexpr int kMarginFrames = kFadeFrames + 24;
constexpr int kOverlapFrames = 2 * kMarginFrames;
/// A stretch whose samples stay this far under the highest true peak so far holds no higher one.
constexpr double kLeastShareOfPeak = 0.55;

struct Release {
  void operator()(ebur128_state* state) const { ebur128_destroy(&state); }
};
using State = std::unique_ptr<ebur128_state, Release>;

/// BS.1770-4, table 4: 1.41 at the sides, and 1 elsewhere.
int channel_kind(const Loudspeaker& speaker) {
  const double turn_deg = std::abs(std::remainder(speaker.azimuth_deg, 360));
  if (speaker.subwoofer) return EBUR128_UNUSED;
  return std::abs(speaker.elevation_deg) < 30 && turn_deg >= 60 && turn_deg <= 120 ? EBUR128_Mp090
                                                                                   : EBUR128_CENTER;
}

}  // namespace

struct LoudnessMeter::Library {
  State loudness, peak;
};

LoudnessMeter::LoudnessMeter(const Layout& layout, int sample_rate)
    : library_(new Library{
          State(ebur128_init(layout.channel_count(), sample_rate, EBUR128_MODE_I | EBUR128_MODE_HISTOGRAM)),
          State(ebur128_init(1, sample_rate, EBUR128_MODE_TRUE_PEAK))}),
      recent_(layout.channel_count(), std::vector<float>(kOverlapFrames)) {
  if (!library_->loudness || !library_->peak)
    throw std::runtime_error("libebur128 cannot measure this signal");
  for (int c = 0; c < layout.channel_count(); ++c)
    ebur128_set_channel(library_->loudness.get(), c, EBUR128_UNUSED);
  for (const Loudspeaker& speaker : layout.speakers)
    ebur128_set_channel(library_->loudness.get(), speaker.channel - 1, channel_kind(speaker));
}

LoudnessMeter::~LoudnessMeter() = default;

void LoudnessMeter::add(std::span<float* const> channels, std::span<const float> interleaved) {
  const std::size_t frames = interleaved.size() / channels.size();
  ebur128_add_frames_float(library_->loudness.get(), interleaved.data(), frames);
  for (std::size_t c = 0; c < channels.size(); ++c) look_for_peak(recent_[c], {channels[c], frames});
}

// Oversampling every channel would cost as much as the rendering, so only the loud stretches get it. One that
// the end cuts short is seen again with the next samples.
void LoudnessMeter::look_for_peak(std::vector<float>& recent, std::span<const float> fresh) {
  joined_ = recent;
  joined_.insert(joined_.end(), fresh.begin(), fresh.end());
  recent.assign(joined_.end() - kOverlapFrames, joined_.end());
  const auto is_loud = [least = static_cast<float>(kLeastShareOfPeak * true_peak_)](float sample) {
    return std::abs(sample) > least;
  };
  const auto end = joined_.end() - kMarginFrames;
  for (auto first = joined_.begin() + kMarginFrames; (first = std::find_if(first, end, is_loud)) != end;) {
    auto last = first;
    for (auto next = first; next != end && next - last < kOverlapFrames; ++next) {
      if (is_loud(*next)) last = next;
    }
    oversample({first - kMarginFrames, last + kMarginFrames});
    first = last + 1;
  }
}

void LoudnessMeter::oversample(std::span<const float> stretch) {
  faded_.assign(stretch.begin(), stretch.end());
  for (int n = 0; n < kFadeFrames; ++n) {
    const auto gain = static_cast<float>(0.5 - 0.5 * std::cos(kPi * n / kFadeFrames));
    faded_[n] *= gain;
    faded_[faded_.size() - 1 - n] *= gain;
  }
  ebur128_add_frames_float(library_->peak.get(), faded_.data(), faded_.size());
  ebur128_true_peak(library_->peak.get(), 0, &true_peak_);
}

double LoudnessMeter::integrated_lufs() const {
  double lufs = -HUGE_VAL;
  ebur128_loudness_global(library_->loudness.get(), &lufs);
  return lufs;
}

double LoudnessMeter::true_peak_db() {
  const std::vector<float> silence(kOverlapFrames);
  for (std::vector<float>& recent : recent_) look_for_peak(recent, silence);
  return gain_to_db(true_peak_);
}

}  // namespace sectord::io
