#include "core/mixing/blender.hpp"

#include <utility>

#include "core/simd/elements.hpp"

namespace sectord {
namespace {

constexpr double kAveragingMs = 200;
constexpr float kGreatestGain = 1.5F;
/// Times the root of the share. Where the two oppose each other, the gain would not end at 0 by itself.
constexpr float kSteepestGain = 4;

}  // namespace

Blender::Blender(const Framing& framing, const std::vector<Band>& bands, int speaker_count, int column_count,
                 int lookahead_hops, float parametric_share)
    : kept_(static_cast<float>(std::exp(-framing.hop_ms() / kAveragingMs))),
      waking_hops_(framing.window / framing.hop + lookahead_hops),
      wanted_(parametric_share),
      glide_(wanted_),
      shares_{wanted_, wanted_, wanted_},
      mixes_(wanted_ > 0 && wanted_ < 1),
      analysis_(framing, speaker_count),
      history_(framing.window / framing.hop, simd::Matrix(2 * framing.bins(), speaker_count)),
      linear_(history_.front()),
      dots_(1, speaker_count),
      sum_(framing.hop, column_count) {
  for (const Band& band : bands) bands_.push_back({band});
}

bool Blender::go_to(float parametric_share) {
  return std::exchange(wanted_, parametric_share) != parametric_share;
}

void Blender::step() {
  if (!mixes_) {
    if (wanted_ == shares_.back()) return;
    mixes_ = true;
    hops_to_wait_ = waking_hops_;
    for (Sums& sums : bands_) sums = {sums.band};
  }
  if (hops_to_wait_ > 0) {
    --hops_to_wait_;
  } else {
    glide_.go_to(wanted_);
  }
  glide_.step();
  shares_ = {shares_[1], shares_[2], std::min(glide_.now()[0][0], 1.0F)};
  const bool is_at_end = !glide_.moving() && shares_.back() == wanted_ && (wanted_ == 0 || wanted_ == 1);
  hops_at_end_ = is_at_end ? hops_at_end_ + 1 : 0;
  // The filter bank has then played out the last frame that had another gain.
  mixes_ = hops_at_end_ < std::ssize(history_);
}

float Blender::Sums::gain(float share) const {
  if (!(parametric > 1e-30F)) return share;
  // The sum's energy is to lie between those of the two, by the share.
  const double alike = (1 - share) * static_cast<double>(cross) / parametric;
  const double missing = share * (1 + (1 - share) * static_cast<double>(linear) / parametric);
  return static_cast<float>(std::min<double>(std::sqrt(alike * alike + missing) - alike,
                                             std::min(kGreatestGain, kSteepestGain * std::sqrt(share))));
}

void Blender::weigh(simd::View parametric) {
  simd::scale(history_[slot_], 1, parametric);
  slot_ = (slot_ + 1) % history_.size();
  for (const Sums& sums : bands_) {
    const simd::View bins = parametric.bins(sums.band.first_bin, sums.band.bin_count);
    simd::scale(bins, sums.gain(shares_.back()), bins);
  }
}

simd::ConstView Blender::add(simd::ConstView parametric, simd::ConstView linear) {
  simd::hann_spectrum(linear_, analysis_.process(linear).rows);
  for (Sums& sums : bands_) {
    if (hops_to_wait_ > 0) break;
    const simd::ConstView own = history_[slot_].view().bins(sums.band.first_bin, sums.band.bin_count);
    const simd::ConstView other = linear_.view().bins(sums.band.first_bin, sums.band.bin_count);
    simd::column_dots(dots_[0], own, other);
    sums.parametric = kept_ * sums.parametric + simd::sum_of_squares(own);
    sums.linear = kept_ * sums.linear + simd::sum_of_squares(other);
    sums.cross = kept_ * sums.cross + simd::sum(dots_);
  }
  simd::scale(sum_, 1, parametric);
  // A frame's gain is heard at the frame's middle, so the samples take the shares of the two hops before.
  for (int t = 0; t < sum_.rows(); ++t) {
    const float share =
        std::lerp(shares_[0], shares_[1], static_cast<float>(t + 1) / static_cast<float>(sum_.rows()));
    const simd::View row = sum_.view().slice(t, 1).columns(0, linear.cols);
    simd::combine(row, 1, row, 1 - share, linear.slice(t, 1));
  }
  return sum_;
}

}  // namespace sectord
