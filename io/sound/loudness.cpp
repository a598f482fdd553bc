#include "io/sound/loudness.hpp"

#include <ebur128.h>

#include <cmath>
#include <stdexcept>

#include "core/math/decibels.hpp"
#include "core/sphere/direction.hpp"

namespace sectord::io {
namespace {

constexpr int kFadeFrames = 48;
constexpr int kOverlapFrames = 3 * kFadeFrames;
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

// Oversampling every channel would cost as much as the rendering. So only loud stretches get it, which
// overlap and are faded at their ends.
void LoudnessMeter::look_for_peak(std::vector<float>& recent, std::span<const float> fresh) {
  stretch_ = recent;
  stretch_.insert(stretch_.end(), fresh.begin(), fresh.end());
  recent.assign(stretch_.end() - kOverlapFrames, stretch_.end());
  const auto least = static_cast<float>(kLeastShareOfPeak * true_peak_);
  if (std::ranges::none_of(stretch_, [least](float sample) { return std::abs(sample) > least; })) return;
  for (int n = 0; n < kFadeFrames; ++n) {
    const auto gain = static_cast<float>(0.5 - 0.5 * std::cos(kPi * n / kFadeFrames));
    stretch_[n] *= gain;
    stretch_[stretch_.size() - 1 - n] *= gain;
  }
  ebur128_add_frames_float(library_->peak.get(), stretch_.data(), stretch_.size());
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
