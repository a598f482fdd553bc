#pragma once

#include <jack/jack.h>

#include <chrono>
#include <mutex>
#include <span>

#include "daemon/audio/options.hpp"

namespace sectord::audio {

/// Adds what `ports` are connected to, whoever made the connections.
void collect_connections(std::span<jack_port_t* const> ports, Connections& connections);

/// Carries the patch and the client's connections from a server that dies to the next one, so that those
/// made by hand return too. JACK thread only, unless noted.
class PatchMemory {
 public:
  explicit PatchMemory(const Patch& patch) : wanted_(patch), taken_(patch) {}

  /// Any thread.
  void set_patch(Patch patch);
  /// The newest patch. It forgets the connections of the ports whose entries have changed.
  [[nodiscard]] const Patch& take_patch(const std::string& client_name);

  /// The connections as they are in a living server.
  void note(Connections present);
  /// From now on, waits for the ports of the connections noted last.
  void begin_server();
  /// Makes the awaited connections whose ports have appeared.
  void restore(jack_client_t* client);

 private:
  std::mutex mutex_;  // Guards the next one.
  Patch wanted_;
  Patch taken_;
  Connections present_;
  Connections awaited_;
  std::chrono::steady_clock::time_point deadline_;
};

}  // namespace sectord::audio
