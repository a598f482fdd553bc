#pragma once

#include <array>

namespace sectord {

/// The engine's groups of outputs. All have the same latency.
enum Bus {
  kSpeakerBus,
  kAmbixBus,    ///< The encoded input, for a recorder. No gain, mute or gain by direction acts on it.
  kSectorBus,   ///< The spatial filter bank's signals, likewise.
  kMonitorBus,  ///< Left and right, for headphones.
  kBeamBus,     ///< Like the AmbiX bus, it knows no master.
  kBusCount
};

/// Those that preserve the energy of seventh order.
inline constexpr int kMaxSectorOutputs = 108;

template <typename T>
using PerBus = std::array<T, kBusCount>;

}  // namespace sectord
