#include "clients/tool/cli/output_options.hpp"

#include "clients/tool/cli/console.hpp"
#include "clients/tool/cli/stop.hpp"
#include "clients/tool/signal/sound.hpp"
#include "config/schema/text.hpp"

namespace sectord::tool {

void OutputOptions::declare(Options& options) {
  options.required("OUT", path_, "File to write: .wav, .rf64, .w64, .caf or .flac");
  options.text("--sample-format", "FORMAT", sample_format_,
               "float, pcm16, pcm24 or pcm32 (float; pcm24 for FLAC)");
}

void OutputOptions::protect(const std::string& input) const {
  std::error_code absent;
  if (std::filesystem::equivalent(input == "-" ? "/dev/stdin" : input, path_, absent)) {
    fail("{} is also the input; give the output another name", config::escaped(path_));
  }
}

void OutputOptions::write(Stream& stream) const {
  const Shape shape = stream.shape();
  SoundWriter writer(path_, sample_format_, shape, console_observer());
  Block block(shape.channels);
  Progress progress(shape.frames, shape.sample_rate);
  std::int64_t done = 0;
  while (const int frames = stream.read(block.channels(), Block::kFrames)) {
    writer.write(block.interleaved(frames));
    progress.show(done += frames);
    stop_if_asked();
  }
  writer.finish();
}

}  // namespace sectord::tool
