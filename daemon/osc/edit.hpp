#pragma once

#include "daemon/osc/key.hpp"
#include "daemon/osc/packet.hpp"
#include "sectord/v1/renderer.pb.h"

namespace sectord::osc {

/// A new value for one key, within the range that the schema gives it.
struct Edit {
  Key key;
  std::vector<std::string> values{};  ///< Several for a list. None resets the key, or removes the item.

  /// Whether it turns a mute on.
  [[nodiscard]] bool mutes() const;
  /// Whether it lowers a gain of `present`.
  [[nodiscard]] bool cuts(const v1::Settings& present) const;
  /// Whether it sets a number or a switch, and so has no bearing on any other key.
  [[nodiscard]] bool is_plain() const;
};

/// Several if the arguments are the fields of a list's item. Throws config::Error.
[[nodiscard]] std::vector<Edit> edits_of(const Key& key, const std::vector<Argument>& arguments);

/// The update that makes them all, in their order. Throws config::Error, also if it would change a key that
/// is out of reach, as another microphone drops the last one's responses_file.
[[nodiscard]] v1::UpdateSettingsRequest update_request(const std::vector<Edit>& edits,
                                                       const v1::Settings& present);

}  // namespace sectord::osc
