#pragma once

#include "clients/tool/cli/options.hpp"
#include "clients/tool/signal/sound.hpp"

namespace sectord::tool {

/// How a command reads a take.
class InputOptions {
 public:
  void declare(Options& options);

  /// `paths` are a file, a folder of mono files, or such files themselves.
  [[nodiscard]] std::unique_ptr<Take> open(const std::vector<std::string>& paths,
                                           const io::Observer& observer = console_observer()) const;

 private:
  std::string channels_;
};

}  // namespace sectord::tool
