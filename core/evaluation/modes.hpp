#pragma once

#include <array>
#include <string_view>

#include "core/plan/settings.hpp"

namespace sectord::evaluation {

/// One of the reproduction modes of Politis et al. 2015, Table V.
struct PaperMode {
  std::string_view name;
  Mode mode;
  bool first_order;

  /// `settings` in this mode. Full order is as high as they allow.
  [[nodiscard]] RenderSettings applied_to(RenderSettings settings) const {
    settings.mode = mode;
    if (first_order) {
      settings.sector_order = 1;
      settings.sector_orders.clear();
    }
    return settings;
  }
};

inline constexpr std::array<PaperMode, 4> kPaperModes{{{"parametric_full", Mode::kParametric, false},
                                                       {"parametric_first", Mode::kParametric, true},
                                                       {"linear_full", Mode::kLinear, false},
                                                       {"linear_first", Mode::kLinear, true}}};

}  // namespace sectord::evaluation
