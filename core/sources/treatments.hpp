#pragma once

#include <span>

#include "core/sources/settings.hpp"
#include "core/sources/source.hpp"

namespace sectord {

/// The gains and places of single sources, as they glide. They stay with a source's id, and end slowly when
/// it is lost. Directions are in the room.
class Treatments {
 public:
  explicit Treatments(double hop_ms);

  /// Once for each hop. Returns whether any has moved.
  bool step(std::span<const SourceGain> wanted, const TrackedSources& sources);

  /// False while all is as the microphone hears it.
  [[nodiscard]] bool any() const { return any_; }
  /// The largest squared gain, and at least 1.
  [[nodiscard]] float greatest_power() const { return greatest_power_; }
  [[nodiscard]] float gain(int source) const { return slots_[source].gain; }
  [[nodiscard]] Vec3 played(int source, Vec3 direction) const;

  /// For sound that has not been separated: it shares the fate of a source nearby. Moves `direction`, and
  /// returns the gain.
  float treat(Vec3& direction) const;

 private:
  struct Slot {
    std::uint32_t id = 0;
    float gain = 1;
    float moved = 0;  ///< The share of the way to `place`.
    Vec3 direction{}, place{};
  };

  float quick_, slow_;
  std::array<Slot, kMaxSources> slots_{};
  float rest_gain_ = 1, greatest_power_ = 1;
  bool any_ = false;
};

}  // namespace sectord
