#pragma once

#include "io/page/markup.hpp"

namespace sectord::page {

/// The page's style sheet. A class c0 to c7 (lines), q0 to q6 (from little to much) or d0 to d6 (from below
/// to above zero) sets the colour --c.
[[nodiscard]] Markup style_sheet();

}  // namespace sectord::page
