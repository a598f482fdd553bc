#pragma once

#include <jack/jack.h>

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "daemon/audio/options.hpp"

namespace sectord::audio {

/// Makes the patch's connections, and the config's for all other ports, each whenever its ports appear. One
/// that the operator has pulled by hand stays pulled.
class Patchbay {
 public:
  Patchbay(const std::string& client_name, std::vector<Connection> configured);

  /// Tells that a port has come or gone. Any thread.
  void port_changed(const jack_port_t* port);

  /// Talks to the server. Each port whose entry is new, changed or gone first loses all other connections.
  void connect(jack_client_t* client, const Patch& patch);

  /// Why connections are still open. Any thread.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// Those connections. Any thread.
  [[nodiscard]] Connections unmade() const;

 private:
  struct Cable {
    Connection connection;
    bool patched = false;
    const jack_port_t* source = nullptr;  // Both are null until the connection is made.
    const jack_port_t* destination = nullptr;
  };

  void repatch(jack_client_t* client, const Patch& patch);
  void pull_others(jack_client_t* client, const std::string& own) const;

  const std::string own_prefix_;
  const std::vector<Connection> configured_;
  Patch patch_;
  std::vector<Cable> cables_;
  mutable std::mutex mutex_;
  std::set<const jack_port_t*> changed_ports_;
  std::vector<std::string> warnings_;
  Connections unmade_;
};

}  // namespace sectord::audio
