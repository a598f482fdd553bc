#pragma once

#include <map>

#include "core/measurement/finding.hpp"

namespace sectord::measurement {

/// A way in which the room differs from its layout.
struct Fault {
  enum class Kind { kDead, kSwapped, kInverted, kMisplaced, kUnknown };

  Kind kind;
  int channel;
  int other_channel = 0;  ///< Whose loudspeaker a swapped channel plays.
  double angle_deg = 0;   ///< By which a misplaced one is off; 0 if it is of the wrong kind.
};

struct Comparison {
  std::vector<Fault> faults;
  /// For each channel that is to change: the channel whose cable it gets. Every cable is used once.
  std::map<int, int> repatch;
  bool is_this_room = false;  ///< Most loudspeakers are where the layout has them, on whichever channel.
};

/// `findings` are of the bare outputs, without the layout's tuning.
[[nodiscard]] Comparison compare(const std::vector<Finding>& findings, const Layout& layout);

}  // namespace sectord::measurement
