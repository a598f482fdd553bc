#pragma once

#include "core/sources/source.hpp"

namespace sectord {

/// The place of the listed source that is nearest, if that is within `reach_deg`; otherwise -1.
[[nodiscard]] int source_near(const TrackedSources& sources, Vec3 direction, double reach_deg);

/// Takes up the source near a direction, and stays with it. When that is lost, it waits there for the next.
class Follower {
 public:
  /// It starts afresh when `home` changes, and stays there unless it `follows`.
  [[nodiscard]] Vec3 step(Vec3 home, bool follows, const TrackedSources& sources);

 private:
  Vec3 home_{}, direction_{};
  std::uint32_t id_ = 0;
};

/// Tells who is talking: the strongest source, once it clearly outweighs the last.
class TalkerPicker {
 public:
  explicit TalkerPicker(double hop_ms);

  /// Once for each hop. Returns the source's place, or -1 before anyone has talked and once they are lost.
  [[nodiscard]] int step(const TrackedSources& sources, const PerSource& energies);

 private:
  float kept_;
  PerSource energies_{};
  int talker_ = -1;
};

}  // namespace sectord
