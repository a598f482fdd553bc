#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace sectord::audio {

enum class JackState {
  kWaiting,  ///< There is no server, or it has gone.
  kRunning,
  kStalled,  ///< The server is there, but the client gets no cycles.
};

struct JackStatus {
  JackState state = JackState::kWaiting;
  int sample_rate = 0;
  int period_frames = 0;
  int input_ports = 0;
  int output_ports = 0;
  bool realtime = false;
  std::uint64_t xruns = 0;
  double dsp_load = 0;  ///< Loads are shares of a period, from 0 to 1.
  double dsp_load_peak = 0;
  double jack_load = 0;
  std::uint64_t frame_time = 0;
  std::uint64_t invalid_samples = 0;
  std::uint64_t limited_frames = 0;
  float limiter_gain = 1;  ///< Its dips are held for a second.
  int noise_channel = 0;
  bool left_behind = false;  ///< The server runs cycles without waiting for the client.
  bool freewheeling = false;
  bool stream_stopped = false;
  int relay_frames = 0;                                          ///< Of latency, ahead of the engine.
  std::vector<int> unconnected_inputs{}, unconnected_outputs{};  ///< By their ports' numbers.
  std::vector<std::string> warnings{};
};

}  // namespace sectord::audio
