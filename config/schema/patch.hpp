#pragma once

#include "sectord/v1/settings.pb.h"

namespace sectord::config {

/// Sorts the patch's entries, drops those without ports and ports that are named twice, and checks the names.
/// A patch without entries is unset. Throws KeyError.
void complete_patch(v1::Settings& settings);

}  // namespace sectord::config
