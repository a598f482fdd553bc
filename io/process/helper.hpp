#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

namespace sectord::io {

/// Starts one of the project's helper programs, which lie beside this program or in ../libexec/sectord. Its
/// standard output is the descriptor `output`, if there is one. The caller must wait for it. Throws
/// std::runtime_error.
[[nodiscard]] pid_t start_helper(const std::string& name, std::vector<std::string> arguments,
                                 int output = -1);

}  // namespace sectord::io
