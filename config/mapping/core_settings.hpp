#pragma once

#include "config/mapping/data_files.hpp"
#include "core/plan/settings.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::config {

// All take settings that load_config() or updated() returned.

/// Opens no file: `files` must serve `settings`. Throws Error if they do not fit the array.
[[nodiscard]] RenderSettings render_settings(const v1::Settings& settings, const DataFiles& files);
/// Reads the files first.
[[nodiscard]] RenderSettings render_settings(const v1::Settings& settings);
/// The layout that plays, with what `outputs` adds.
[[nodiscard]] Layout tuned_layout(const v1::Settings& settings);
[[nodiscard]] OutputSettings output_settings(const v1::Settings& settings);

}  // namespace sectord::config
