#pragma once

#include <span>

#include "core/bands/framing.hpp"
#include "core/sources/path.hpp"
#include "core/sources/wave_fit.hpp"

namespace sectord {

/// Hops from one step of the tracks to the next. The ranges take turns on them.
inline constexpr int kTrackingHops = 4;

/// Finds the lasting sources in all ranges together, and follows them.
class Tracker {
 public:
  /// The `ranges` rise, and outlive it.
  Tracker(std::span<const TrackingRange> ranges, const Framing& framing);

  /// Takes a hop's spectrum of the harmonics, and returns whether the sources have been renewed.
  [[nodiscard]] bool process(simd::ConstView harmonics);

  /// Takes a wave that was found among the capsules, for a last range that has no bins.
  void observe_treble(Vec3 direction, float directness, float energy);

  [[nodiscard]] const TrackedSources& sources() const { return sources_; }

  /// Goes on from another tracker's sources, each turned by `turn`, with their ids.
  template <typename Turn>
  void adopt(const Tracker& other, const Turn& turn) {
    tracks_ = other.tracks_;
    in_use_ = other.in_use_;
    sources_ = other.sources_;
    surprise_ = other.surprise_;
    last_id_ = other.last_id_;
    for (int k = 0; k < kMaxSources; ++k) {
      tracks_[k].path.turn(turn);
      sources_[k].direction = turn(sources_[k].direction);
      sources_[k].velocity = turn(sources_[k].velocity);
    }
    aim();
  }

  /// For other sound than `other` has heard: it only leaves that one's ids unused.
  void number_after(const Tracker& other) { last_id_ = other.last_id_ + kMaxSources; }

  /// Starts with every place taken, for a measurement of the load.
  void fill();

 private:
  struct Track {
    Path path;
    double evidence_s = 0;  ///< For how long it has stood out.
    double silent_s = 0;
  };

  void step();
  [[nodiscard]] bool has_track_near(Vec3 direction, double angle_deg) const;
  void follow(int source, std::span<const float> says);
  void judge(int source);
  void merge_neighbours();
  void note_surprise();
  void admit(const WaveFit::Candidate& candidate);
  void drop(int source);
  void aim();
  [[nodiscard]] bool is_only(const WaveFit& range) const;
  [[nodiscard]] bool may_propose(const WaveFit& range) const;

  double step_s_, blur_deg_;
  std::vector<WaveFit> ranges_;
  WaveBasis basis_;
  std::array<Track, kMaxSources> tracks_{};
  std::array<bool, kMaxSources> in_use_{};
  TrackedSources sources_{};
  std::optional<WaveFit::Candidate> candidate_;
  float surprise_ = 0;  ///< The share of recent steps that found a strong wave without a track.
  std::uint32_t last_id_ = 0;
  int phase_ = 0;
};

}  // namespace sectord
