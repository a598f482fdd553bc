#pragma once

#include <array>
#include <optional>

#include "core/sphere/turn.hpp"
#include "daemon/osc/packet.hpp"

namespace sectord::osc {

/// Reads what head trackers send to ADM-OSC renderers, to SPARTA and to IEM's SceneRotator.
class HeadMessages {
 public:
  /// The head's pose, if it is such a message. Throws config::Error.
  [[nodiscard]] std::optional<Turn> read(const Message& message);

 private:
  std::array<double, 3> angles_deg_{};  // As they were sent, since each may come alone.
};

}  // namespace sectord::osc
