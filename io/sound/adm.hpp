#pragma once

#include <string>
#include <vector>

namespace sectord::io {

/// The chunks chna and axml for one bed of loudspeakers, by the common definitions of ITU-R BS.2094. `system`
/// is BS.2051's name of the layout, such as 9+10+3, and `speakers` are its names of each channel's
/// loudspeaker. Throws std::invalid_argument for any other layout.
[[nodiscard]] std::string adm_chunks(const std::string& system, const std::vector<std::string>& speakers);

}  // namespace sectord::io
