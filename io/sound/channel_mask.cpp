#include "io/sound/channel_mask.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <set>
#include <span>

namespace sectord::io {
namespace {

constexpr std::uint32_t kLowFrequency = 0x8, kTopCentre = 0x800;

/// A range of azimuths, to either side.
struct Place {
  double from_deg, to_deg;
  std::uint32_t left, right;
};
constexpr Place kFront{20, 65, 0x1, 0x2}, kFrontOfCentre{5, 35, 0x40, 0x80};
constexpr Place kSide{70, 120, 0x200, 0x400}, kBack{100, 170, 0x10, 0x20};
constexpr std::array kUpper{Place{0, 5, 0x2000, 0x2000}, Place{20, 65, 0x1000, 0x4000},
                            Place{100, 170, 0x8000, 0x20000}, Place{175, 180, 0x10000, 0x10000}};

double turn_deg(const Loudspeaker& speaker) { return std::remainder(speaker.azimuth_deg, 360); }
bool is_level(const Loudspeaker& speaker) { return std::abs(speaker.elevation_deg) <= 15; }

bool is_in(const Place& place, const Loudspeaker& speaker) {
  return std::abs(turn_deg(speaker)) >= place.from_deg && std::abs(turn_deg(speaker)) <= place.to_deg;
}

std::uint32_t bit_of(const Loudspeaker& speaker, const Layout& layout) {
  if (speaker.subwoofer) return kLowFrequency;
  if (speaker.elevation_deg >= 70) return kTopCentre;
  if (speaker.elevation_deg < -15) return 0;
  // Where two places overlap, the inner one is for a loudspeaker that has another beyond it.
  const auto yields = [&](const Place& outer) {
    return std::ranges::any_of(layout.speakers, [&](const Loudspeaker& other) {
      return !other.subwoofer && is_level(other) && is_in(outer, other) &&
             std::abs(turn_deg(other)) > std::abs(turn_deg(speaker)) + 5;
    });
  };
  const std::array level{Place{0, 5, 0x4, 0x4}, Place{175, 180, 0x100, 0x100},
                         yields(kFront) ? kFrontOfCentre : kFront, yields(kBack) ? kSide : kBack, kSide};
  for (const Place& place : is_level(speaker) ? std::span<const Place>(level) : kUpper) {
    if (is_in(place, speaker)) return turn_deg(speaker) > 0 ? place.left : place.right;
  }
  return 0;
}

}  // namespace

std::vector<std::uint32_t> speaker_bits(const Layout& layout) {
  std::vector<std::uint32_t> bits(layout.channel_count());
  for (const Loudspeaker& speaker : layout.speakers) bits[speaker.channel - 1] = bit_of(speaker, layout);
  const std::set distinct(bits.begin(), bits.end());
  return distinct.size() == bits.size() && !distinct.contains(0) ? bits : std::vector<std::uint32_t>();
}

std::uint32_t channel_mask(const std::vector<std::uint32_t>& bits) {
  return std::ranges::is_sorted(bits) ? std::accumulate(bits.begin(), bits.end(), 0U) : 0;
}

}  // namespace sectord::io
