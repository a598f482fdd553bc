#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace sectord::audio {

/// By the short name of one of the client's ports, such as out_3: all that it is to be connected to.
using Patch = std::map<std::string, std::vector<std::string>>;

/// The ports whose entries differ, or are in only one of the two.
[[nodiscard]] inline std::set<std::string> repatched_ports(const Patch& before, const Patch& after) {
  std::set<std::string> ports;
  for (const auto& [port, others] : before) {
    if (!after.contains(port) || after.at(port) != others) ports.insert(port);
  }
  for (const auto& entry : after) {
    if (!before.contains(entry.first)) ports.insert(entry.first);
  }
  return ports;
}

/// JACK's audio ports, by their full names.
struct PortListing {
  struct Own {
    std::string name;  ///< The short one.
    std::vector<std::string> connected{}, missing{};
  };

  std::vector<Own> own;
  std::vector<std::string> sources, destinations;  ///< Other clients'.
};

}  // namespace sectord::audio
