#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace sectord::io {

/// For each AmbiX channel, its share of each stored channel.
using Adaptor = std::vector<std::vector<float>>;

/// Holds a StoredTake, as JSON.
inline constexpr const char* kTakeChunk = "sctd";

/// What a sound file says of itself.
struct Description {
  enum class Content { kUnknown, kAmbix, kFuma, kAFormat };
  struct Claim {
    Content content = Content::kUnknown;
    std::string evidence{};  ///< Such as "its ending says FuMa".
  };

  /// Takes a recorder's bext or iXML chunk.
  void add_tags(std::string_view text);
  /// From the surest evidence that it has.
  [[nodiscard]] Claim claim() const;

  bool marked_as_fuma = false;  ///< By its format's GUID.
  bool ends_in_amb = false;
  std::string mode;                        ///< The recorder's, in lower case.
  std::map<int, std::string> track_names;  ///< Likewise.
  Adaptor adaptor;
  std::string take_tag;  ///< The content of kTakeChunk.
};

}  // namespace sectord::io
