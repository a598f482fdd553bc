#pragma once

#include "daemon/takes/library.hpp"
#include "sectord/v1/takes.pb.h"

namespace sectord::takes {

/// A file that can be played.
struct Item {
  Library::File file;
  int channels = 0;
  double length_s = 0;
  v1::Settings microphone{};  ///< Empty if the settings' own serves.
  int spots = 0;              ///< Its last channels.
};

/// Reads its header, and works out what its channels are. Throws std::invalid_argument with the cause.
[[nodiscard]] Item open_item(const Library::File& file, const v1::Settings& present, bool present_microphone);

/// For a listing.
[[nodiscard]] v1::Take describe(const Library::File& file, const v1::Settings& present);

}  // namespace sectord::takes
