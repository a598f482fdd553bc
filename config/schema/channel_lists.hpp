#pragma once

#include <string>
#include <vector>

namespace sectord::config {

/// As in 3-34 or 1,2,5-8, with numbers from 1 to `most`. `name` is for the Error that it throws.
[[nodiscard]] std::vector<int> parse_channels(const std::string& name, const std::string& list, int most);

/// Throws KeyError.
void require_each_once(const std::string& key, const std::vector<int>& channels);

}  // namespace sectord::config
