#include "core/mixing/blender.hpp"

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr double kAveragingMs = 200;
constexpr float kGreatestGain = 1.5F;

}  // namespace

Blender::Blender(const Framing& framing, const std::vector<Band>& bands, int speaker_count,
                 double parametric_share)
    : share_(static_cast<float>(parametric_share)),
      kept_(static_cast<float>(std::exp(-framing.hop_ms() / kAveragingMs))),
      analysis_(framing, speaker_count),
      history_(framing.window / framing.hop, simd::Matrix(2 * framing.bins(), speaker_count)),
      linear_(history_.front()),
      dots_(1, speaker_count),
      sum_(framing.hop, speaker_count) {
  for (const Band& band : bands) bands_.push_back({band, share_});
}

void Blender::weigh(simd::View parametric) {
  simd::scale(history_[slot_], 1, parametric);
  slot_ = (slot_ + 1) % history_.size();
  for (const Sums& sums : bands_) {
    const simd::View bins = parametric.bins(sums.band.first_bin, sums.band.bin_count);
    simd::scale(bins, sums.gain, bins);
  }
}

simd::ConstView Blender::add(simd::ConstView parametric, simd::ConstView linear) {
  simd::hann_spectrum(linear_, analysis_.process(linear).rows);
  for (Sums& sums : bands_) {
    const simd::ConstView own = history_[slot_].view().bins(sums.band.first_bin, sums.band.bin_count);
    const simd::ConstView other = linear_.view().bins(sums.band.first_bin, sums.band.bin_count);
    simd::column_dots(dots_[0], own, other);
    sums.parametric = kept_ * sums.parametric + simd::sum_of_squares(own);
    sums.linear = kept_ * sums.linear + simd::sum_of_squares(other);
    sums.cross = kept_ * sums.cross + simd::sum(dots_);
    if (!(sums.parametric > 1e-30F)) continue;
    // The sum's energy is to lie between those of the two, by the share.
    const double alike = (1 - share_) * static_cast<double>(sums.cross) / sums.parametric;
    const double missing = share_ * (1 + (1 - share_) * static_cast<double>(sums.linear) / sums.parametric);
    sums.gain =
        static_cast<float>(std::min<double>(std::sqrt(alike * alike + missing) - alike, kGreatestGain));
  }
  simd::combine(sum_, 1, parametric, 1 - share_, linear);
  return sum_;
}

}  // namespace sectord
