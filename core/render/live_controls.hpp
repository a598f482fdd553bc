#pragma once

#include "core/plan/control_tables.hpp"

namespace sectord {

/// The controls as a renderer's stages find them in one hop.
struct LiveControls {
  [[nodiscard]] const Steering& steering() const { return *tables->steering; }

  const ControlTables* tables = nullptr;
  /// While the parametric rendering rests, the sound is only analysed.
  bool parametric = false;
  /// Whether a move, of late, has left the mixing matrices out of date.
  bool moving = false;
  Treatments treatments;
};

}  // namespace sectord
