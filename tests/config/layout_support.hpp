#pragma once

#include "config/mapping/core_settings.hpp"
#include "config/schema/layout_files.hpp"
#include "support.hpp"

namespace sectord::config {

using Speakers = std::vector<Loudspeaker>;

inline const std::string kSeeds = SECTORD_SOURCE_DIR "/tests/fuzz/seeds/layout/";
inline constexpr double kHalfDb = -6.0206;
inline constexpr double kRootTwo = 1.414214;

inline ImportedLayout imported(const std::string& text) { return import_layout(text, "f"); }

inline Speakers speakers_in(const std::string& file) {
  return render_settings(assigned({"layout=" + file})).layout.speakers;
}

inline Speakers speakers_of(const std::string& text) { return speakers_in(Folder().write("f.txt", text)); }

}  // namespace sectord::config
