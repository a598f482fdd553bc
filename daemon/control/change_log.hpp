#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/control/change.hpp"

namespace sectord::control {

/// A line for each revision, and one for each stretch of a stream of updates. One thread at a time.
class ChangeLog {
 public:
  void write(const std::string& author, std::uint64_t revision, const std::vector<std::string>& differences);
  /// Holds its line back until `flush` or another author's change.
  void add_to_stream(const std::string& author, const v1::Settings& before, const Snapshot& after);
  void flush();

 private:
  struct Stretch {
    std::string author;
    v1::Settings before;
    Snapshot after;
  };

  std::optional<Stretch> held_;
};

}  // namespace sectord::control
