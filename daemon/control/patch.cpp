#include "daemon/control/patch.hpp"

#include <google/protobuf/reflection.h>

#include <array>

#include "config/schema/text.hpp"

namespace sectord::control {
namespace {

struct PortKind {
  std::string_view prefix;
  const char* list;  ///< The field of v1::Patch.
};

constexpr std::array kPortKinds{PortKind{audio::kInputPrefix, "inputs"},
                                PortKind{audio::kOutputPrefixes[kSpeakerBus], "outputs"},
                                PortKind{audio::kOutputPrefixes[kAmbixBus], "ambix_outputs"},
                                PortKind{audio::kOutputPrefixes[kSectorBus], "sector_outputs"},
                                PortKind{audio::kOutputPrefixes[kMonitorBus], "monitor_outputs"},
                                PortKind{audio::kSpotPrefix, "spot_inputs"},
                                PortKind{audio::kOutputPrefixes[kBeamBus], "beam_outputs"}};
static_assert(kPortKinds.size() == 2 + kBusCount);

}  // namespace

audio::Patch patch_of(const v1::Settings& settings) {
  audio::Patch patch;
  for (const PortKind& kind : kPortKinds) {
    for (const v1::PatchPoint& point : v1::Patch::GetReflection()->GetRepeatedFieldRef<v1::PatchPoint>(
             settings.patch(), v1::Patch::descriptor()->FindFieldByName(kind.list))) {
      std::vector<std::string>& others = patch[std::string(kind.prefix) + std::to_string(point.channel())];
      others.assign(point.ports().begin(), point.ports().end());
      std::erase(others, "");
    }
  }
  return patch;
}

audio::JackOptions with_patch(audio::JackOptions options, const v1::Settings& settings) {
  options.patch = patch_of(settings);
  return options;
}

v1::ListPortsResponse ports_message(const audio::PortListing& listing) {
  v1::ListPortsResponse message;
  // Another client may name its ports with any bytes, and one such string would spoil the whole message.
  const auto store = [](const std::vector<std::string>& names, auto& list) {
    for (const std::string& name : names) {
      if (config::is_utf8(name)) *list.Add() = name;
    }
  };
  for (const audio::PortListing::Own& port : listing.own) {
    v1::OwnPort& own = *message.add_own();
    own.set_name(port.name);
    for (const PortKind& kind : kPortKinds) {
      if (!port.name.starts_with(kind.prefix)) continue;
      own.set_list(kind.list);
      own.set_channel(std::stoi(port.name.substr(kind.prefix.size())));
    }
    store(port.connected, *own.mutable_connected());
    store(port.missing, *own.mutable_missing());
  }
  store(listing.sources, *message.mutable_sources());
  store(listing.destinations, *message.mutable_destinations());
  return message;
}

}  // namespace sectord::control
