#pragma once

#include <string>

#include "config/schema/formats/draft.hpp"
#include "sectord/v1/settings.pb.h"

namespace sectord::config {

/// The JSON of the IEM Plug-in Suite and of SPARTA.
[[nodiscard]] bool is_iem(const Value& document);
[[nodiscard]] Draft read_iem(const Value& document);

/// The array file that SPARTA's list of capsules stands for. An array's own keys may stand beside the list.
/// Throws LineError.
[[nodiscard]] Value read_iem_array(const Value& document);

/// Names and subwoofers go under keys that those plug-ins pass over. Delays and equalisers are lost.
[[nodiscard]] std::string write_iem(const v1::Layout& layout);

}  // namespace sectord::config
