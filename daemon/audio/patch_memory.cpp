#include "daemon/audio/patch_memory.hpp"

#include <utility>

#include "daemon/audio/port_names.hpp"

namespace sectord::audio {
namespace {

// Time for other clients to return. One that comes much later would be a surprise in the loudspeakers.
constexpr std::chrono::seconds kPatience{60};

}  // namespace

void collect_connections(std::span<jack_port_t* const> ports, Connections& connections) {
  for (const jack_port_t* port : ports) {
    const bool sends = (jack_port_flags(port) & JackPortIsOutput) != 0;
    const char* own = jack_port_name(port);
    for (const std::string& other : take_port_names(jack_port_get_connections(port)))
      connections.insert(sends ? Connection{own, other} : Connection{other, own});
  }
}

void PatchMemory::set_patch(Patch patch) {
  const std::lock_guard lock(mutex_);
  wanted_ = std::move(patch);
}

const Patch& PatchMemory::take_patch(const std::string& client_name) {
  const std::lock_guard lock(mutex_);
  for (const std::string& port : repatched_ports(taken_, wanted_)) {
    const std::string own = (client_name + ":").append(port);
    for (Connections* connections : {&present_, &awaited_})
      std::erase_if(*connections, [&](const Connection& connection) { return connection.has(own); });
  }
  return taken_ = wanted_;
}

void PatchMemory::note(Connections present) {
  present_ = std::move(present);
  std::erase_if(awaited_, [this](const Connection& connection) { return present_.contains(connection); });
}

void PatchMemory::begin_server() {
  awaited_.merge(std::exchange(present_, {}));
  deadline_ = std::chrono::steady_clock::now() + kPatience;
}

void PatchMemory::restore(jack_client_t* client) {
  if (std::chrono::steady_clock::now() > deadline_) awaited_.clear();
  for (const auto& [from, to] : awaited_) {
    if (jack_port_by_name(client, from.c_str()) != nullptr &&
        jack_port_by_name(client, to.c_str()) != nullptr)
      jack_connect(client, from.c_str(), to.c_str());
  }
}

}  // namespace sectord::audio
