#pragma once

#include <functional>
#include <string>

namespace sectord::io {

/// How a reader or writer of sound files reaches the program that uses it.
struct Observer {
  std::function<void(const std::string&)> warn;
  /// Called after each read. It may throw, to stop.
  std::function<void()> after_read;
};

}  // namespace sectord::io
