#pragma once

#include "clients/tool/cli/pages.hpp"
#include "core/layout/layout.hpp"

namespace sectord::tool {

/// The loudspeakers and their triangles, on a map of the sphere.
[[nodiscard]] Markup draw_triangles(const Layout& layout);

/// `order` is that of the linear mode's maps.
[[nodiscard]] Page layout_page(const Layout& layout, const std::vector<std::string>& warnings, int order);

}  // namespace sectord::tool
