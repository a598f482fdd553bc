#pragma once

#include "core/scene/receiver.hpp"
#include "tests/reference/listening.hpp"

/// Loudspeakers in a room, heard by a microphone with a used one's faults.
namespace sectord::reference {

struct VenueSpeaker {
  double azimuth_deg = 0;
  double elevation_deg = 0;
  int delay_frames = 420;  ///< Its distance, as the time that the sound takes.
  double gain_db = 0;      ///< Of its direct sound at the microphone.
  bool inverted = false;
  bool subwoofer = false;
  bool dead = false;
  std::vector<EqBand> colour{};
  double echo_gain = 0;  ///< Of one more reflection, from behind and 3 ms later.
};

class Venue {
 public:
  /// An em32 gets 14 mm capsules, uneven gains and places, and an echo from its stand. A `decay_s` of 0 is
  /// the open air.
  Venue(const Input& input, double decay_s, std::uint32_t seed = 1);

  /// From the amplifier's input to each of the microphone's channels.
  [[nodiscard]] Signals responses(const VenueSpeaker& speaker) const;

  /// Adds what the microphone hears of `signal`, with 1% of distortion at -20 dB, from frame `start` on.
  static void add(Signals& heard, std::size_t start, std::vector<float> signal, const Signals& responses);

 private:
  bool is_array_;
  double decay_s_;
  std::uint32_t seed_;
  scene::Receiver receiver_;
};

void add_noise(Signals& channels, double level_db, std::size_t first = 0, std::size_t count = SIZE_MAX);

/// Through these bands, in place.
void equalise(std::vector<float>& signal, const std::vector<EqBand>& bands);

}  // namespace sectord::reference
