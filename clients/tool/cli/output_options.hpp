#pragma once

#include <functional>
#include <string>

#include "clients/tool/cli/options.hpp"
#include "clients/tool/signal/sound.hpp"

namespace sectord::tool {

/// Throws if writing `output` would replace `input`, under whatever name.
void protect_input(const std::string& input, const std::string& output);

/// Reads all of `stream`, and passes on each piece with its number of frames.
void pump(Stream& stream, Progress& progress, const std::function<void(Block&, int)>& take);

/// The format of OUT.
class OutputOptions {
 public:
  void declare(Options& options);

  [[nodiscard]] std::unique_ptr<SoundWriter> open(const std::string& path, const Shape& shape,
                                                  io::Labels labels = {}) const;
  /// Writes all of `stream`, without labels.
  void write(const std::string& path, Stream& stream, Progress& progress) const;

 private:
  std::string sample_format_;
};

}  // namespace sectord::tool
