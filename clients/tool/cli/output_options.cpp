#include "clients/tool/cli/output_options.hpp"

#include "config/schema/text.hpp"

namespace sectord::tool {

void protect_input(const std::string& input, const std::string& output) {
  std::error_code absent;
  if (std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, output, absent))
    fail("{} is also the input; give the output another name", config::escaped(output));
}

void pump(Stream& stream, Progress& progress, const std::function<void(Block&, int)>& take) {
  Block block(stream.shape().channels);
  while (const int frames = stream.read(block.channels(), Block::kFrames)) {
    take(block, frames);
    progress.add(frames);
    stop_if_asked();
  }
}

void OutputOptions::declare(Options& options) {
  options.text("--sample-format", "FORMAT", sample_format_,
               "float, pcm16, pcm24 or pcm32 (float; pcm24 for FLAC and ADM)");
}

std::unique_ptr<SoundWriter> OutputOptions::open(const std::string& path, const Shape& shape,
                                                 io::Labels labels) const {
  return std::make_unique<SoundWriter>(path, sample_format_, shape, std::move(labels), console_observer());
}

void OutputOptions::write(const std::string& path, Stream& stream, Progress& progress) const {
  const auto writer = open(path, stream.shape());
  pump(stream, progress, [&](Block& block, int frames) { writer->write(block.interleaved(frames)); });
  writer->finish();
}

}  // namespace sectord::tool
