#include "core/output/room.hpp"

#include "core/array/array.hpp"
#include "core/math/decibels.hpp"
#include "core/output/equaliser.hpp"
#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

/// 1 on the left, -1 on the right, and 0 within 3 degrees of the median plane.
int side_of(const Loudspeaker& speaker) {
  const double leftward = unit_vector(speaker.azimuth_deg, speaker.elevation_deg).y;
  return std::abs(leftward) < 0.05 ? 0 : leftward > 0 ? 1 : -1;
}

/// Shares that add up to 1, among the subwoofers that are not on the opposite side, or else among all.
std::vector<double> subwoofer_shares(const Loudspeaker& main, std::span<const Loudspeaker> subwoofers) {
  const auto near = [&](const Loudspeaker& subwoofer) { return side_of(main) * side_of(subwoofer) >= 0; };
  const auto near_count = static_cast<double>(std::ranges::count_if(subwoofers, near));
  std::vector<double> shares;
  for (const Loudspeaker& subwoofer : subwoofers)
    shares.push_back(near_count == 0   ? 1 / static_cast<double>(subwoofers.size())
                     : near(subwoofer) ? 1 / near_count
                                       : 0);
  return shares;
}

}  // namespace

Alignment distance_alignment(const Loudspeaker& speaker, const Layout& layout) {
  const double furthest_m =
      std::ranges::max_element(layout.speakers, {}, &Loudspeaker::distance_m)->distance_m.value_or(1);
  const double distance_m = speaker.distance_m.value_or(furthest_m);
  return {gain_to_db(distance_m / furthest_m), 1000 * (furthest_m - distance_m) / kSoundSpeed};
}

std::vector<EqBand> crossover_bands(bool subwoofer, double crossover_hz) {
  const EqBand butterworth{subwoofer ? EqBand::Type::kLowPass : EqBand::Type::kHighPass, crossover_hz, 0,
                           std::sqrt(0.5)};
  return {butterworth, butterworth};
}

RoomDesign::RoomDesign(const Layout& layout, const BassManagement& bass, bool align_distances,
                       int sample_rate)
    : channel_count(layout.channel_count()) {
  std::vector<Loudspeaker> speakers = layout.speakers;
  const auto is_main = [](const Loudspeaker& speaker) { return !speaker.subwoofer; };
  const std::span<const Loudspeaker> subwoofers(
      std::stable_partition(speakers.begin(), speakers.end(), is_main), speakers.end());
  const int count = static_cast<int>(speakers.size());
  const int mains = count - static_cast<int>(subwoofers.size());
  const bool crossed = bass.enabled && !subwoofers.empty();
  routing = simd::Matrix(mains, count);
  for (int i = 0; i < count; ++i) {
    const Loudspeaker& speaker = speakers[i];
    const Alignment added = align_distances ? distance_alignment(speaker, layout) : Alignment{};
    const double delay_s = (speaker.delay_ms + added.delay_ms) / 1000;
    feeds.push_back({speaker.channel - 1,
                     added.gain_db + (crossed && speaker.subwoofer ? bass.subwoofer_gain_db : 0),
                     speaker.inverted, static_cast<int>(std::lround(delay_s * sample_rate))});

    std::vector<EqBand> bands =
        crossed ? crossover_bands(speaker.subwoofer, bass.crossover_hz) : std::vector<EqBand>();
    bands.insert(bands.end(), speaker.eq.begin(), speaker.eq.end());
    filters.resize(std::max(filters.size(), bands.size()), simd::FilterRow(count));
    for (std::size_t b = 0; b < bands.size(); ++b) filters[b].set(i, design_section(bands[b], sample_rate));
    feeds.back().loudest_noise =
        static_cast<float>(db_to_gain(kLoudestTrimmedNoiseDb) / pink_noise_gain(bands, sample_rate));

    if (i < mains) routing[i][i] = 1;
    if (i < mains && crossed) std::ranges::copy(subwoofer_shares(speaker, subwoofers), routing[i] + mains);
  }
}

int RoomDesign::longest_delay_frames() const {
  return std::ranges::max(feeds, {}, &Feed::delay_frames).delay_frames;
}

simd::Matrix RoomDesign::gains(const Layout& layout) const {
  simd::Matrix row(1, static_cast<int>(feeds.size()));
  for (int i = 0; i < row.cols(); ++i) {
    const auto speaker = std::ranges::find(layout.speakers, feeds[i].channel + 1, &Loudspeaker::channel);
    const double gain = db_to_gain(speaker->gain_db + feeds[i].added_db);
    row[0][i] = static_cast<float>(feeds[i].inverted ? -gain : gain);
  }
  return row;
}

Room::Room(const RoomDesign& design, simd::ConstView gains, int hop)
    : design_(design),
      filters_(design.filters),
      gains_(gains),
      delayed_(design.longest_delay_frames() > 0),
      samples_(hop, design.routing.cols()),
      by_feed_(design.routing.cols(), hop),
      channels_(design.channel_count, hop) {
  for (const RoomDesign::Feed& feed : design.feeds) delays_.emplace_back(feed.delay_frames);
}

void Room::add(const NoiseHop& noise) {
  const auto feed = std::ranges::find(design_.feeds, noise.channel - 1, &RoomDesign::Feed::channel);
  if (feed == design_.feeds.end()) return;
  const auto i = static_cast<int>(feed - design_.feeds.begin());
  // A stimulus must keep the level that it is measured against, so whoever makes it sees to its ceiling.
  const float cut = noise.entry == NoiseHop::Entry::kAfterDelay
                        ? std::min(feed->loudest_noise / (gains_.greatest(i) * noise.level), 1.0F)
                        : 1;
  for (int t = 0; t < samples_.rows(); ++t) samples_[t][i] += cut * noise.samples[t];
}

simd::ConstView Room::process(simd::ConstView panned, const NoiseHop& noise) {
  gains_.step();
  simd::multiply(samples_, panned, design_.routing);
  for (int t = 0; noise.programme_gains != nullptr && t < samples_.rows(); ++t) {
    const simd::View row = samples_.view().slice(t, 1);
    simd::scale(row, noise.programme_gains[t], row);
  }
  if (noise.entry == NoiseHop::Entry::kBeforeTuning) add(noise);
  if (delayed_) {
    simd::transpose(by_feed_, samples_);
    for (int i = 0; i < by_feed_.rows(); ++i)
      delays_[i].process({by_feed_[i], static_cast<std::size_t>(by_feed_.cols())});
    simd::transpose(samples_, by_feed_);
  }
  // After the delays, so that its level keeps in step with the master gain that it makes up for.
  if (noise.entry == NoiseHop::Entry::kAfterDelay) add(noise);
  for (simd::FilterRow& filter : filters_) filter.process(samples_);
  simd::transpose(by_feed_, samples_);
  for (int i = 0; i < by_feed_.rows(); ++i)
    gains_.apply(channels_.view().slice(design_.feeds[i].channel, 1), i, by_feed_.view().slice(i, 1));
  return channels_;
}

}  // namespace sectord
