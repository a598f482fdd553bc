#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/plan/buses.hpp"
#include "daemon/audio/patch.hpp"

namespace sectord::audio {

/// A port's name is one of these and its number.
inline constexpr std::string_view kInputPrefix = "in_";
inline constexpr std::string_view kSpotPrefix = "spot_";
inline constexpr PerBus<std::string_view> kOutputPrefixes{"out_", "ambix_", "sector_", "monitor_", "beam_"};

/// Full JACK port names, such as system:capture_1 and sectord:in_1.
struct Connection {
  std::string from;
  std::string to;

  [[nodiscard]] bool has(const std::string& port) const { return from == port || to == port; }
  auto operator<=>(const Connection&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

using Connections = std::set<Connection>;

struct JackOptions {
  std::string client_name = "sectord";
  std::vector<Connection> connections{};
  Patch patch{};            ///< At the start. It takes the place of `connections` for its ports.
  bool start_held = false;  ///< Silent until it is let sound.
  bool restarted = false;   ///< The daemon has just restarted itself after a stall.
  bool relayed = false;     ///< The inputs pass a RelayGate.
  bool start_live = true;   ///< Otherwise the inputs are not heard until it is told to play them.
};

}  // namespace sectord::audio
