#pragma once

#include <sndfile.hh>

#include "tests/harness/signals.hpp"

namespace sectord::harness {

/// By libsndfile, and so not by the code under test.
inline Channels read_sound_file(const std::string& path) {
  SndfileHandle file(path);
  Channels channels(static_cast<std::size_t>(file.channels()));
  std::vector<float> frame(channels.size());
  while (file.readf(frame.data(), 1) == 1) {
    for (std::size_t channel = 0; channel < frame.size(); ++channel)
      channels[channel].push_back(frame[channel]);
  }
  return channels;
}

inline void write_sound_file(const std::string& path, const Channels& channels, int sample_rate = 48000) {
  SndfileHandle file(path, SFM_WRITE, SF_FORMAT_WAV | SF_FORMAT_FLOAT, static_cast<int>(channels.size()),
                     sample_rate);
  std::vector<float> samples;
  for (std::size_t frame = 0; frame < channels.front().size(); ++frame) {
    for (const std::vector<float>& channel : channels) samples.push_back(channel[frame]);
  }
  file.write(samples.data(), std::ssize(samples));
}

}  // namespace sectord::harness
