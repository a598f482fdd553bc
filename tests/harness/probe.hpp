#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "tests/harness/jack_server.hpp"
#include "tests/harness/signals.hpp"

namespace sectord::harness {

/// Plays from ports player:out_N and records on recorder:in_N, frame for frame in step. They are two JACK
/// clients, because JACK would put a period's delay in a loop through one.
class Probe {
 public:
  enum class Repeat { kOnce, kLoop };

  explicit Probe(int play_channels = 32, int record_channels = 24);
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;

  /// Connects to the daemon's ports of the same numbers, as far as they exist.
  void wire_to_daemon();

  /// Starts to play `signal`, and a new recording in the same frame.
  void play(Channels signal, Repeat repeat = Repeat::kLoop);
  /// Waits until `frames` more have been recorded, and returns the number so far.
  std::size_t advance(std::size_t frames);
  [[nodiscard]] Channels recording();
  /// Waits for the next `frames`, and returns only those.
  [[nodiscard]] Channels listen(std::size_t frames);

  /// Changes the period of the whole server.
  void set_period(int frames);

  void set_freewheel(bool on);

  /// The rest take any client's ports, by their full names.
  void connect(const std::string& from, const std::string& to);
  void disconnect(const std::string& from, const std::string& to);
  [[nodiscard]] bool has_port(const std::string& name) const;
  [[nodiscard]] bool connected(const std::string& from, const std::string& to) const;
  [[nodiscard]] jack_latency_range_t latency(const std::string& port,
                                             jack_latency_callback_mode_t mode) const;

 private:
  void play_period(jack_nframes_t frames);
  void record_period(jack_nframes_t frames);
  [[nodiscard]] std::size_t recorded_frames();

  // The server waits for its clients, so these callbacks are free to lock and allocate.
  std::mutex mutex_;
  Channels signal_;
  Repeat repeat_ = Repeat::kOnce;
  std::size_t played_frames_ = 0;
  Channels recording_;
  std::vector<jack_port_t*> play_ports_;
  std::vector<jack_port_t*> record_ports_;
  JackHandle player_;
  JackHandle recorder_;
};

}  // namespace sectord::harness
