#pragma once

#include <jack/jack.h>

#include <chrono>
#include <span>

#include "daemon/audio/options.hpp"

namespace sectord::audio {

/// Adds what `ports` are connected to, whoever made the connections.
void collect_connections(std::span<jack_port_t* const> ports, Connections& connections);

/// Carries the client's connections from a server that dies to the next one, so that those made by hand
/// return too. JACK thread only.
class PatchMemory {
 public:
  /// The connections as they are in a living server.
  void note(Connections present);
  /// From now on, waits for the ports of the connections noted last.
  void begin_server();
  /// Makes the awaited connections whose ports have appeared.
  void restore(jack_client_t* client);

 private:
  Connections present_;
  Connections awaited_;
  std::chrono::steady_clock::time_point deadline_;
};

}  // namespace sectord::audio
