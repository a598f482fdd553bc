#include "daemon/state/jack_config.hpp"

#include <algorithm>

namespace sectord::state {
namespace {

struct PortList {
  std::string own_prefix;
  google::protobuf::RepeatedPtrField<std::string>* others;
  bool is_input = false;

  [[nodiscard]] audio::Connection connection(int index, const std::string& other) const {
    const std::string own = own_prefix + std::to_string(index + 1);
    return is_input ? audio::Connection{other, own} : audio::Connection{own, other};
  }
};

std::vector<PortList> lists_of(v1::JackConfig& jack) {
  const auto own = [&](std::string_view prefix) { return (jack.client_name() + ":").append(prefix); };
  return {{own(audio::kInputPrefix), jack.mutable_inputs(), true},
          {own(audio::kOutputPrefixes[kSpeakerBus]), jack.mutable_outputs()},
          {own(audio::kOutputPrefixes[kAmbixBus]), jack.mutable_ambix_outputs()},
          {own(audio::kOutputPrefixes[kSectorBus]), jack.mutable_sector_outputs()},
          {own(audio::kOutputPrefixes[kMonitorBus]), jack.mutable_monitor_outputs()},
          {own(audio::kSpotPrefix), jack.mutable_spot_inputs(), true},
          {own(audio::kOutputPrefixes[kBeamBus]), jack.mutable_beam_outputs()}};
}

}  // namespace

std::vector<audio::Connection> connections_of(v1::JackConfig jack) {
  std::vector<audio::Connection> connections;
  for (const PortList& list : lists_of(jack)) {
    for (int index = 0; index < list.others->size(); ++index) {
      if (!list.others->Get(index).empty())
        connections.push_back(list.connection(index, list.others->Get(index)));
    }
  }
  return connections;
}

std::vector<std::string> store_connections(const audio::Connections& present, const audio::Patch& patch,
                                           v1::JackConfig& jack) {
  std::vector<std::string> warnings;
  for (const PortList& list : lists_of(jack)) {
    for (const audio::Connection& connection : present) {
      const std::string& own = list.is_input ? connection.to : connection.from;
      if (!own.starts_with(list.own_prefix)) continue;
      if (const auto entry = patch.find(own.substr(jack.client_name().size() + 1)); entry != patch.end()) {
        if (std::ranges::count(entry->second, list.is_input ? connection.from : connection.to) == 0)
          warnings.push_back("the patch does not name " + connection.from + " to " + connection.to +
                             ", so it is left out");
        continue;
      }
      const int index = std::stoi(own.substr(list.own_prefix.size())) - 1;
      while (list.others->size() <= index) list.others->Add();
      std::string& listed = *list.others->Mutable(index);
      if (!present.contains(list.connection(index, listed)))
        listed = list.is_input ? connection.from : connection.to;
      if (list.connection(index, listed) != connection)
        warnings.push_back("a config holds one connection for each port, so " + connection.from + " to " +
                           connection.to + " is left out");
    }
  }
  return warnings;
}

}  // namespace sectord::state
