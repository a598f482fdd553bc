#include "daemon/audio/patchbay.hpp"

#include <algorithm>
#include <cerrno>
#include <utility>

#include "daemon/audio/patch_memory.hpp"

namespace sectord::audio {
namespace {

// An unplugged microphone should give one line, not 32.
void summarise(const std::string& problem, const std::vector<std::string>& cases,
               std::vector<std::string>& warnings) {
  if (cases.empty()) return;
  const std::string more = cases.size() > 1 ? " and " + std::to_string(cases.size() - 1) + " more" : "";
  warnings.push_back(problem + cases.front() + more);
}

/// Why the patch may not join the two, or null.
const char* misfit(const jack_port_t* source, const jack_port_t* destination, const std::string& own_prefix) {
  const auto is_own = [&](const jack_port_t* port) {
    return std::string_view(jack_port_name(port)).starts_with(own_prefix);
  };
  if (is_own(source) && is_own(destination)) return "sectord's own ports would make a loop: ";
  if (std::string_view(jack_port_type(source)) != jack_port_type(destination))
    return "one port carries no audio: ";
  if ((jack_port_flags(source) & JackPortIsOutput) == 0) return "an input needs a port that sends: ";
  if ((jack_port_flags(destination) & JackPortIsInput) == 0) return "an output needs a port that receives: ";
  return nullptr;
}

}  // namespace

Patchbay::Patchbay(const std::string& client_name, std::vector<Connection> configured)
    : own_prefix_(client_name + ":"), configured_(std::move(configured)) {
  for (const Connection& connection : configured_) cables_.push_back({connection});
}

void Patchbay::port_changed(const jack_port_t* port) {
  const std::lock_guard lock(mutex_);
  changed_ports_.insert(port);
}

void Patchbay::repatch(jack_client_t* client, const Patch& patch) {
  for (const std::string& port : repatched_ports(patch_, patch)) {
    const std::string own = own_prefix_ + port;
    const bool is_input = port.starts_with(kInputPrefix);
    std::erase_if(cables_, [&](const Cable& cable) {
      return (is_input ? cable.connection.to : cable.connection.from) == own;
    });
    if (const auto entry = patch.find(port); entry != patch.end()) {
      for (const std::string& other : entry->second)
        cables_.push_back({is_input ? Connection{other, own} : Connection{own, other}, true});
    } else {
      for (const Connection& connection : configured_) {
        if ((is_input ? connection.to : connection.from) == own) cables_.push_back({connection});
      }
    }
    pull_others(client, own);
  }
  patch_ = patch;
}

void Patchbay::pull_others(jack_client_t* client, const std::string& own) const {
  jack_port_t* const port = jack_port_by_name(client, own.c_str());
  if (port == nullptr) return;
  Connections unwanted;
  collect_connections({&port, 1}, unwanted);
  // A cable may name a port by an alias.
  const auto true_name = [client](const std::string& name) -> std::string {
    const jack_port_t* found = jack_port_by_name(client, name.c_str());
    return found == nullptr ? name : jack_port_name(found);
  };
  for (const Cable& cable : cables_) {
    if (cable.connection.has(own))
      unwanted.erase({true_name(cable.connection.from), true_name(cable.connection.to)});
  }
  for (const auto& [from, to] : unwanted) jack_disconnect(client, from.c_str(), to.c_str());
}

void Patchbay::connect(jack_client_t* client, const Patch& patch) {
  // All old connections go before any new one comes, so that two channels never meet in one loudspeaker.
  repatch(client, patch);
  std::unique_lock lock(mutex_);
  const std::set<const jack_port_t*> changed = std::exchange(changed_ports_, {});
  lock.unlock();

  std::vector<std::string> missing;
  std::vector<std::string> refused;
  std::map<std::string, std::vector<std::string>> misfits;
  Connections unmade;
  for (Cable& cable : cables_) {
    if (cable.source != nullptr && !changed.contains(cable.source) && !changed.contains(cable.destination)) {
      continue;
    }
    cable.source = cable.destination = nullptr;
    const auto& [from, to] = cable.connection;
    const jack_port_t* source = jack_port_by_name(client, from.c_str());
    const jack_port_t* destination = jack_port_by_name(client, to.c_str());
    // A config may well wire more outputs than the present layout has.
    const bool own_absent = (source == nullptr && from.starts_with(own_prefix_)) ||
                            (destination == nullptr && to.starts_with(own_prefix_));
    const bool loop = from.starts_with(own_prefix_) && to.starts_with(own_prefix_);
    if (own_absent && !(cable.patched && loop)) continue;
    const std::string both = std::string(from).append(" to ").append(to);
    if (source == nullptr || destination == nullptr) {
      missing.push_back(source == nullptr ? from : to);
    } else if (const char* why = cable.patched ? misfit(source, destination, own_prefix_) : nullptr) {
      misfits[why].push_back(both);
    } else if (const int result = jack_connect(client, from.c_str(), to.c_str());
               result == 0 || result == EEXIST) {
      cable.source = source;
      cable.destination = destination;
    } else {
      refused.push_back(both);
    }
    if (cable.source == nullptr) unmade.insert(cable.connection);
  }

  lock.lock();
  unmade_ = std::move(unmade);
  warnings_.clear();
  summarise("waiting for JACK port ", missing, warnings_);
  summarise("JACK refuses to connect ", refused, warnings_);
  for (const auto& [why, cases] : misfits) summarise("left out of the patch, as " + why, cases, warnings_);
}

Connections Patchbay::unmade() const {
  const std::lock_guard lock(mutex_);
  return unmade_;
}

std::vector<std::string> Patchbay::warnings() const {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

}  // namespace sectord::audio
