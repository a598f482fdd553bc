#include "core/sources/tracker.hpp"

#include "core/math/curves.hpp"

namespace sectord {
namespace {

constexpr int kObservationHops = 2;
/// A wave becomes a source when it has stood out for this long, or half as long if by far.
constexpr double kLastingS = 0.07;
/// What was heard only briefly is soon forgotten.
constexpr double kPausePerEvidence = 25;
constexpr double kLongestPauseS = 20;
/// In a pause, a source leaves the separation by this time.
constexpr double kFadeS = 2;
/// The age of the sound in a sighting.
constexpr double kLagS = 0.02;
constexpr double kNewcomerApartDeg = 15;
constexpr double kSameSourceDeg = 8;
/// With first order alone, both are this much wider.
constexpr double kFirstOrderBlurDeg = 16;
constexpr float kSureMissDeg = 4;
constexpr float kUnsureMissDeg = 7;
/// The filters above aliasing cannot keep up with more.
constexpr float kFastDegPerS = 100;
constexpr float kTooFastDegPerS = 150;
/// With this many sources at once, there are probably more than have a track.
constexpr int kCrowd = 7;
/// What the fit leaves of a lone note is the microphone's bias, which does not scatter the sightings.
constexpr float kAloneTrust = 20;

constexpr int kMostRanges = kTrackingHops + 1;

bool within_deg(Vec3 a, Vec3 b, double angle_deg) { return dot(a, b) > std::cos(radians(angle_deg)); }

}  // namespace

Tracker::Tracker(std::span<const TrackingRange> ranges, const Framing& framing)
    : step_s_(kTrackingHops * framing.hop_ms() / 1000),
      blur_deg_(std::ranges::all_of(ranges, [](const TrackingRange& range) { return range.order == 1; })
                    ? kFirstOrderBlurDeg
                    : 0) {
  for (const TrackingRange& range : ranges.first(std::min<std::size_t>(ranges.size(), kMostRanges)))
    ranges_.emplace_back(range, kObservationHops * framing.hop_ms());
  aim();
}

void Tracker::fill() {
  const std::vector<Vec3> directions = spiral_grid(kMaxSources);
  for (int k = 0; k < kMaxSources; ++k) {
    in_use_[k] = true;
    tracks_[k] = {Path(directions[k]), kLongestPauseS, 0};
    sources_[k] = {++last_id_, directions[k], {}, 1, 1};
  }
  aim();
}

void Tracker::aim() {
  std::array<Vec3, kMaxSources> directions;
  std::ranges::transform(tracks_, directions.begin(),
                         [](const Track& track) { return track.path.direction(); });
  basis_.aim(directions);
}

bool Tracker::may_propose(const WaveFit& range) const {
  // First order takes two sources for one between them, so it speaks only where nothing sharper hears them.
  return std::ranges::none_of(ranges_, [&](const WaveFit& other) {
    return other.energy() > 1000 * range.energy() ||
           (range.order() == 1 && other.order() > 1 && other.energy() > 0.003 * range.energy());
  });
}

bool Tracker::is_only(const WaveFit& range) const {
  return std::ranges::none_of(ranges_, [&](const WaveFit& other) {
    return &other != &range && other.energy() > 0.003 * range.energy();
  });
}

bool Tracker::has_track_near(Vec3 direction, double angle_deg) const {
  for (int k = 0; k < kMaxSources; ++k) {
    if (in_use_[k] && within_deg(tracks_[k].path.direction(), direction, angle_deg)) return true;
  }
  return false;
}

bool Tracker::process(simd::ConstView harmonics) {
  for (int r = phase_ % kObservationHops; r < std::ssize(ranges_); r += kObservationHops)
    ranges_[r].observe(harmonics);
  for (int r = phase_; r < std::ssize(ranges_); r += kTrackingHops) {
    WaveFit& range = ranges_[r];
    range.fit(basis_, in_use_);
    const auto found = may_propose(range) ? range.scan(basis_) : std::nullopt;
    // The higher ranges come later, and have the better aim.
    if (found && !has_track_near(found->direction, kNewcomerApartDeg + blur_deg_)) candidate_ = found;
  }
  phase_ = (phase_ + 1) % kTrackingHops;
  if (phase_ == 0) step();
  return phase_ == 0;
}

void Tracker::observe_treble(Vec3 direction, float directness, float energy) {
  ranges_.back().observe_wave(basis_, direction, directness, energy);
}

void Tracker::follow(int source, std::span<const float> says) {
  Track& track = tracks_[source];
  Vec3 offset;
  double information = 0;
  float prominence = 0;
  for (std::size_t r = 0; r < ranges_.size(); ++r) {
    const WaveFit::Sighting& sighting = ranges_[r].sighting(source);
    // A note that is heard alone, and in one range, is followed closely: a bias does not hide how it moves.
    const bool is_alone = sighting.share > 0.9F && is_only(ranges_[r]);
    const double weight = says[r] * (is_alone ? kAloneTrust * sighting.sharpness : sighting.information) *
                          smooth_step(sighting.prominence, 0.1F, 0.6F);
    offset += weight * sighting.offset;
    information += weight;
    // At first order, two waves look much like a weaker one between them.
    const bool is_sure = may_propose(ranges_[r]) && (ranges_[r].order() > 1 || sighting.share > 0.8F);
    if (sources_[source].id != 0 ? says[r] > 0.5F : is_sure)
      prominence = std::max(prominence, sighting.prominence);
  }
  if (information > 1) track.path.correct(1 / information * offset, information);
  track.path.advance(step_s_);
  track.silent_s = prominence > (sources_[source].id != 0 ? 0.6F : 1) ? 0 : track.silent_s + step_s_;
  if (prominence > 1) track.evidence_s += step_s_ * (prominence > 10 ? 2 : 1);
}

void Tracker::judge(int source) {
  const Track& track = tracks_[source];
  TrackedSource& result = sources_[source];
  if (result.id == 0 && track.evidence_s > kLastingS) result.id = ++last_id_;
  const double longest_pause_s = std::min(4 * step_s_ + kPausePerEvidence * track.evidence_s, kLongestPauseS);
  if (track.silent_s > longest_pause_s) return drop(source);
  const auto fade_s = static_cast<float>(std::min(kFadeS, longest_pause_s));
  result.presence = result.id == 0 ? 0 : smooth_step(static_cast<float>(track.silent_s), fade_s, fade_s / 2);
  result.trust =
      smooth_step(static_cast<float>(track.path.miss_deg()), kUnsureMissDeg, kSureMissDeg) *
      smooth_step(static_cast<float>(degrees(length(track.path.velocity()))), kTooFastDegPerS, kFastDegPerS) *
      smooth_step(surprise_, 0.25F, 0.12F);
  result.velocity = track.path.velocity();
  result.direction = normalised(track.path.direction() + kLagS * result.velocity);
}

void Tracker::drop(int source) {
  in_use_[source] = false;
  sources_[source].id = 0;
  sources_[source].presence = 0;
}

void Tracker::merge_neighbours() {
  for (int a = 0; a < kMaxSources; ++a) {
    for (int b = a + 1; in_use_[a] && b < kMaxSources; ++b) {
      if (!in_use_[b] ||
          !within_deg(tracks_[a].path.direction(), tracks_[b].path.direction(), kSameSourceDeg + blur_deg_))
        continue;
      const bool both_known = sources_[a].id != 0 && sources_[b].id != 0;
      // Sources that cross keep their ids.
      if (both_known && length(tracks_[a].path.velocity() - tracks_[b].path.velocity()) > radians(15))
        continue;
      drop(tracks_[a].evidence_s < tracks_[b].evidence_s ? a : b);
    }
  }
}

void Tracker::admit(const WaveFit::Candidate& candidate) {
  // A free place, or else that of the least promising newcomer, or else that of a source long silent.
  const auto claim = [&](int k) {
    if (!in_use_[k]) return -1000.0;
    if (sources_[k].id == 0) return tracks_[k].silent_s > 2 * step_s_ ? tracks_[k].evidence_s - 100 : 0;
    return sources_[k].presence == 0 ? -tracks_[k].silent_s : 0;
  };
  int place = 0;
  for (int k = 1; k < kMaxSources; ++k) {
    if (claim(k) < claim(place)) place = k;
  }
  if (claim(place) == 0) return;
  drop(place);
  in_use_[place] = true;
  tracks_[place] = {Path(candidate.direction), 0, 0};
  for (WaveFit& range : ranges_) range.set_power(place, candidate.power);
}

void Tracker::note_surprise() {
  // In applause or a crowd, new waves keep coming, and the tracked ones are no better than the rest.
  int heard = 0;
  for (int k = 0; k < kMaxSources; ++k) heard += sources_[k].id != 0 && tracks_[k].silent_s < 0.5 ? 1 : 0;
  const bool surprised = heard >= kCrowd || (candidate_ && candidate_->power > 0.15F);
  surprise_ = std::lerp(surprised ? 1.0F : 0.0F, surprise_, kept_after(step_s_, 0.5));
}

void Tracker::step() {
  float loudest = 1e-30F;
  for (const WaveFit& range : ranges_) loudest = std::max(loudest, range.energy());
  // A range far under the loudest holds only what leaks from that, and noise.
  std::array<float, kMostRanges> says{};
  for (std::size_t r = 0; r < ranges_.size(); ++r)
    says[r] = ranges_[r].energy() / (ranges_[r].energy() + 3e-4F * loudest);
  for (int k = 0; k < kMaxSources; ++k) {
    if (!in_use_[k]) continue;
    follow(k, says);
    judge(k);
  }
  merge_neighbours();
  note_surprise();
  if (candidate_) admit(*candidate_);
  candidate_.reset();
  aim();
}

}  // namespace sectord
