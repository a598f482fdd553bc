#pragma once

#include "io/page/chart.hpp"
#include "io/page/page.hpp"
#include "io/page/sphere_map.hpp"
#include "io/sound/pending_file.hpp"

namespace sectord::tool {

using namespace page;  // NOLINT(google-build-using-namespace): the reports are made of little else.

inline void save_text(io::PendingFile& file, const std::string& text) {
  file.write(text.data(), std::ssize(text));
  file.commit();
}

}  // namespace sectord::tool
