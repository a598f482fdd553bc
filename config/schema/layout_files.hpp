#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "config/schema/error.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::config {

struct ImportedLayout {
  v1::Layout layout;  ///< Checked and complete.
  /// What was left out or assumed, each with its file and line.
  std::vector<std::string> warnings;
};

/// Recognises the format by the content. `name` serves messages and the layout's default name, and is never
/// opened. Throws Error.
[[nodiscard]] ImportedLayout import_layout(std::string bytes, const std::filesystem::path& name);
[[nodiscard]] ImportedLayout import_layout_file(const std::filesystem::path& file);

/// `layout` is complete, and `format` is "yaml" or "iem". Throws Error for another.
[[nodiscard]] std::string export_layout(const v1::Layout& layout, std::string_view format);

/// Warns of what that format cannot hold of the layout.
[[nodiscard]] std::vector<std::string> export_losses(const v1::Layout& layout, std::string_view format);

}  // namespace sectord::config
