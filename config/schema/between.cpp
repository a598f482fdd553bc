#include "config/schema/between.hpp"

#include <algorithm>
#include <cmath>

#include "config/schema/fields.hpp"

namespace sectord::config {
namespace {

using Areas = google::protobuf::RepeatedPtrField<v1::DirectionGain>;

/// As on a console's fader, or half of a fade from -120 dB would pass in silence.
double gain_between(double from_db, double to_db, double share) {
  constexpr double kKneeDb = -60;
  constexpr double kSteepness = 6;
  const auto bent = [](double db, double slope) {
    return db < kKneeDb ? kKneeDb + (db - kKneeDb) * slope : db;
  };
  return bent(std::lerp(bent(from_db, 1 / kSteepness), bent(to_db, 1 / kSteepness), share), kSteepness);
}

double angle_between(double from_deg, double to_deg, double share) {
  const double turn_deg = to_deg - from_deg;
  if (std::abs(turn_deg) <= 180 || std::abs(turn_deg) >= 360) return from_deg + share * turn_deg;
  return std::remainder(from_deg + share * std::remainder(turn_deg, 360), 360);
}

v1::DirectionGain area_between(const v1::DirectionGain& from, v1::DirectionGain to, double share) {
  to.set_azimuth_deg(angle_between(from.azimuth_deg(), to.azimuth_deg(), share));
  to.set_elevation_deg(std::lerp(from.elevation_deg(), to.elevation_deg(), share));
  to.set_width_deg(std::lerp(from.width_deg(), to.width_deg(), share));
  to.set_gain_db(gain_between(from.gain_db(), to.gain_db(), share));
  return to;
}

v1::DirectionGain without_gain(v1::DirectionGain area) {
  area.set_gain_db(0);
  return area;
}

void move_areas(Areas from, Areas& to, double share) {
  std::vector<v1::DirectionGain*> arriving;
  for (v1::DirectionGain& area : to) {
    const auto stays = std::find_if(from.begin(), from.end(), [&](const v1::DirectionGain& earlier) {
      return earlier.azimuth_deg() == area.azimuth_deg() && earlier.elevation_deg() == area.elevation_deg();
    });
    if (stays == from.end()) {
      arriving.push_back(&area);
    } else {
      area = area_between(*stays, area, share);
      from.erase(stays);
    }
  }
  const bool paired = std::ssize(arriving) == from.size();
  for (int i = 0; i < std::ssize(arriving); ++i)
    *arriving[i] = area_between(paired ? from[i] : without_gain(*arriving[i]), *arriving[i], share);
  if (paired) return;
  for (const v1::DirectionGain& leaving : from)
    *to.Add() = area_between(leaving, without_gain(leaving), share);
}

/// By their places. One that is muted, or was not there, comes up from silence.
template <typename List>
void move_aimed(const List& from, List& to, double share) {
  constexpr double kSilentDb = -120;
  for (int i = 0; i < to.size(); ++i) {
    auto& item = to[i];
    const auto start = i < from.size() ? from[i] : item;
    item.set_azimuth_deg(angle_between(start.azimuth_deg(), item.azimuth_deg(), share));
    item.set_elevation_deg(std::lerp(start.elevation_deg(), item.elevation_deg(), share));
    item.set_gain_db(
        gain_between(i >= from.size() || start.mute() ? kSilentDb : start.gain_db(), item.gain_db(), share));
    if constexpr (requires { item.width_deg(); })
      item.set_width_deg(std::lerp(start.width_deg(), item.width_deg(), share));
  }
}

void move_sources(const v1::Settings& from, v1::Settings& to, double share) {
  for (const v1::SourceGain& source : from.source_gains()) {
    if (std::ranges::count(to.source_gains(), source.id(), &v1::SourceGain::id) == 0)
      to.add_source_gains()->set_id(source.id());
  }
  for (v1::SourceGain& source : *to.mutable_source_gains()) {
    const auto start = std::ranges::find(from.source_gains(), source.id(), &v1::SourceGain::id);
    source.set_gain_db(
        std::lerp(start == from.source_gains().end() ? 0 : start->gain_db(), source.gain_db(), share));
  }
}

void move_gains(google::protobuf::RepeatedField<double> from, google::protobuf::RepeatedField<double>& to,
                double share) {
  const int size = std::max(from.size(), to.size());
  from.Resize(size, 0);
  to.Resize(size, 0);
  for (int i = 0; i < size; ++i) to[i] = gain_between(from[i], to[i], share);
}

}  // namespace

void move_between(v1::Settings from, v1::Settings& to, const std::string& key, double share) {
  if (key == "direction_gains")
    return move_areas(from.direction_gains(), *to.mutable_direction_gains(), share);
  if (key == "capsule_trims_db")
    return move_gains(from.capsule_trims_db(), *to.mutable_capsule_trims_db(), share);
  if (key == "spots") return move_aimed(from.spots(), *to.mutable_spots(), share);
  if (key == "beams") return move_aimed(from.beams(), *to.mutable_beams(), share);
  if (key == "source_gains") return move_sources(from, to, share);
  const Slot start = find_slot({&from}, key, "");
  const Slot end = find_slot({&to}, key, "");
  const auto& access = *end.message->GetReflection();
  const double first = access.GetDouble(*start.message, start.field);
  const double last = access.GetDouble(*end.message, end.field);
  access.SetDouble(end.message, end.field,
                   key.ends_with("_db")    ? gain_between(first, last, share)
                   : key.ends_with("_deg") ? angle_between(first, last, share)
                                           : std::lerp(first, last, share));
}

}  // namespace sectord::config
