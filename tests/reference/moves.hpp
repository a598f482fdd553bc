#pragma once

#include <functional>
#include <string>

#include "tests/reference/listening.hpp"

/// Moves an engine's controls while a tone plays, and measures what is heard. All times are the sound's own.
namespace sectord::reference {

struct Move {
  std::string name;
  /// Sets the control for a share of the way, from 0 to 1.
  std::function<void(RenderSettings&, double)> set;
};

/// One for each control, for an em32 on 22.2.
[[nodiscard]] std::vector<Move> moves();

/// From a jump of the control until nine tenths of it are heard, less the engine's latency.
[[nodiscard]] double response_ms(const Move& move, RenderSettings settings, double tone_hz);

/// While it goes all the way in a second, in 100 updates: the energy over 50 Hz from the tone, against all.
[[nodiscard]] double zipper_db(const Move& move, RenderSettings settings, double tone_hz);

}  // namespace sectord::reference
