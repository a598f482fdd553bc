#pragma once

#include <string>
#include <string_view>

#include "config/schema/document.hpp"

namespace sectord::config {

// Files that are taken for layouts, and are none. These throw a LineError that says what the file is.

/// Returns if the bytes do not start as a known binary format does.
void refuse_known_binary(std::string_view bytes);
/// Returns if no line marks a known format.
void refuse_known_text(const std::string& text);
/// For a document that no reader takes.
[[noreturn]] void refuse_xml(const Value& document);
[[noreturn]] void refuse_yaml(const Value& document);

}  // namespace sectord::config
