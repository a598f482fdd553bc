#pragma once

#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/stop.hpp"
#include "io/sound/sound_writer.hpp"
#include "io/sound/take.hpp"

namespace sectord::tool {

using io::Block, io::PendingFile, io::Shape, io::SoundReader, io::SoundWriter, io::Stream, io::Take;

/// Warns on standard error, and stops on a signal.
[[nodiscard]] inline io::Observer console_observer() { return {warn, stop_if_asked}; }

}  // namespace sectord::tool
