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
  const auto bent = [](double db, double slope) { return db < kKneeDb ? kKneeDb + (db - kKneeDb) * slope : db; };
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
  for (const v1::DirectionGain& leaving : from) *to.Add() = area_between(leaving, without_gain(leaving), share);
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
  if (key == "direction_gains") return move_areas(from.direction_gains(), *to.mutable_direction_gains(), share);
  if (key == "capsule_trims_db") return move_gains(from.capsule_trims_db(), *to.mutable_capsule_trims_db(), share);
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
