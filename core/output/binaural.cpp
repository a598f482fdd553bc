#include "core/output/binaural.hpp"

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"
#include "core/simd/filters.hpp"

namespace sectord {

Layout headphone_layout() {
  Layout layout{"binaural", {}};
  for (const auto& [elevation_deg, count] : {std::pair(0, 18), {40, 8}, {-40, 5}, {90, 1}}) {
    for (int i = 0; i < count; ++i)
      layout.speakers.push_back(
          {"", layout.channel_count() + 1, 360.0 * i / count, static_cast<double>(elevation_deg)});
  }
  return layout;
}

Headphones::Headphones(const Head& head, const Partitions& loudspeaker_filters, const TurningTables& turning,
                       int hop)
    : head_(head),
      loudspeakers_(loudspeaker_filters),
      turned_(turning, hop),
      heard_(hop, 2),
      ears_(2, hop),
      before_(ears_),
      after_(ears_),
      scratch_(2, head.tap_count()) {
  sources_.fill({simd::Matrix(1, head.tap_count() + hop), scratch_, std::nullopt});
}

void Headphones::play_loudspeakers(simd::ConstView samples, const Turn& head) {
  to_head_ = head.inverse();
  simd::scale(heard_, 1, loudspeakers_.process(turned_.process(samples, head)));
  turned_.add_fillers(heard_);
  simd::transpose(ears_, heard_);
}

void Headphones::add_source(int index, simd::ConstView samples, int column, Vec3 direction) {
  Source& source = sources_[index];
  const int hop = samples.rows;
  float* newest = std::copy_n(source.past[0] + hop, head_.tap_count(), source.past[0]);
  for (int t = 0; t < hop; ++t) newest[t] = samples[t][column];
  if (simd::peak(source.past) == 0) return;

  simd::convolve(before_, newest, source.taps);
  simd::combine(ears_, 1, ears_, 1, before_);
  direction = to_head_(direction);
  if (source.direction == direction) return;
  source.direction = direction;
  head_.interpolate(source.taps, scratch_, direction);
  simd::convolve(after_, newest, source.taps);
  for (int ear = 0; ear < 2; ++ear) {
    for (int t = 0; t < hop; ++t)
      ears_[ear][t] +=
          static_cast<float>(t + 1) / static_cast<float>(hop) * (after_[ear][t] - before_[ear][t]);
  }
}

}  // namespace sectord
