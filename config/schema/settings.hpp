#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/schema/error.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::config {

struct Update {
  v1::Settings settings;                ///< Only the fields to change.
  std::vector<std::string> reset{};     ///< Dotted keys that first return to their defaults. Empties a list.
  std::vector<std::string> warnings{};  ///< From importing a layout file.
  std::optional<v1::Settings> based_on{};  ///< The lists as its author saw them; see list_edits.hpp.
};

[[nodiscard]] v1::Settings default_settings();

/// `current` with the fields of `update` in place, unchecked. Throws Error for an unknown key to reset.
[[nodiscard]] v1::Settings merged(const v1::Settings& current, const Update& update);

/// `current` after `update`, checked and with its defaults filled in. Opens no file. Throws Error.
[[nodiscard]] v1::Settings updated(const v1::Settings& current, const Update& update);

}  // namespace sectord::config
