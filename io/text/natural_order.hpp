#pragma once

#include <string>
#include <vector>

namespace sectord::io {

/// Each stretch of text in lower case, with the number behind it or -1.
using NameParts = std::vector<std::pair<std::string, double>>;

[[nodiscard]] NameParts name_parts(const std::string& name);

/// So that "Act 2" comes before "act 10".
void sort_naturally(std::vector<std::string>& names);

}  // namespace sectord::io
