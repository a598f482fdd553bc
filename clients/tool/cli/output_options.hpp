#pragma once

#include <string>

#include "clients/tool/cli/options.hpp"
#include "clients/tool/signal/sound.hpp"

namespace sectord::tool {

/// OUT and its format.
class OutputOptions {
 public:
  void declare(Options& options);

  /// Throws if writing OUT would replace `input`, under whatever name.
  void protect(const std::string& input) const;

  /// Writes all of `stream`, with a progress bar.
  void write(Stream& stream) const;

 private:
  std::string path_;
  std::string sample_format_;
};

}  // namespace sectord::tool
