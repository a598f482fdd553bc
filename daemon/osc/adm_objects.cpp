#include "daemon/osc/adm_objects.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <limits>

#include "config/schema/error.hpp"
#include "config/schema/sources.hpp"
#include "config/schema/text.hpp"
#include "core/math/decibels.hpp"
#include "daemon/osc/arguments.hpp"

namespace sectord::osc {
namespace {

constexpr std::string_view kObjects = "/adm/obj/";
constexpr double kLargest = std::numeric_limits<double>::max();
constexpr double kSilentDb = -120;
constexpr std::size_t kLongestPattern = 64;

const std::map<std::string, std::pair<double, double>> kRanges{
    {"azim", {-180, 180}}, {"elev", {-90, 90}}, {"dist", {0, 1}}, {"x", {-1, 1}},
    {"y", {-1, 1}},        {"z", {-1, 1}},      {"w", {0, 1}},    {"gain", {0, 10}},
    {"dref", {0, 1}},      {"dmax", {0, 1e6}},  {"mute", {0, 1}}};

/// The object's part of the address, and its property.
std::pair<std::string, std::string> parts_of(const std::string& address) {
  const std::size_t slash = address.find('/', kObjects.size());
  if (!address.starts_with(kObjects) || slash == std::string::npos)
    throw config::Error("ADM-OSC has no such address");
  return {address.substr(kObjects.size(), slash - kObjects.size()), address.substr(slash + 1)};
}

std::vector<std::string> numbers_in(const std::string& property) {
  if (property == "aed") return {"azim", "elev", "dist"};
  if (property == "xy") return {"x", "y"};
  if (property == "xyz") return {"x", "y", "z"};
  if (!kRanges.contains(property)) throw config::Error("an ADM-OSC object has no such property");
  return {property};
}

bool matches(const std::string& pattern, const std::string& number) {
  if (!pattern.starts_with('{') || !pattern.ends_with('}'))
    return fnmatch(pattern.c_str(), number.c_str(), 0) == 0;
  return (',' + pattern.substr(1, pattern.size() - 2) + ',').find(',' + number + ',') != std::string::npos;
}

std::string fitting_name(const Argument& argument) {
  std::string name = text_of(argument);
  expect(config::is_utf8(name), "a name in UTF-8");
  name.resize(std::min(name.size(), config::kLongestSpotName));
  while (!config::is_utf8(name)) name.pop_back();
  return name;
}

}  // namespace

// ADM's x is to the right, and its y to the front.
void AdmObjects::Object::set_cartesian(Vec3 adm) {
  values["dist"] = std::min(length(adm), 1.0);
  if (length(adm) == 0) return;
  const Vec3 direction = normalised({adm.y, -adm.x, adm.z});
  values["azim"] = azimuth_deg(direction);
  values["elev"] = elevation_deg(direction);
}

void AdmObjects::Object::set_polar() {
  const Vec3 place = values["dist"] * unit_vector(values["azim"], values["elev"]);
  values["x"] = -place.y;
  values["y"] = place.x;
  values["z"] = place.z;
}

AdmObjects::Object& AdmObjects::object(int number, const v1::Settings& present) {
  const v1::Spot& spot = present.spots(number - 1);
  Object& object = objects_[number];
  const std::pair now(spot.azimuth_deg(), spot.elevation_deg());
  const bool has_moved = std::exchange(object.spot_deg, now) != now;
  // Its own moves come back late, and must not undo its newer ones.
  if (has_moved && std::ranges::count(object.sent_deg, now) == 0) {
    object.values["azim"] = std::remainder(now.first, 360);
    object.values["elev"] = now.second;
    object.set_polar();
    object.sent_deg.clear();
  }
  object.values["w"] = spot.width_deg() / 360;
  object.values["gain"] = spot.gain_db() > kSilentDb ? db_to_gain(spot.gain_db()) : 0;
  return object;
}

std::vector<Message> AdmObjects::spelt_out(const Message& message, const v1::Settings& present) {
  const auto [pattern, property] = parts_of(message.address);
  std::vector<Message> messages;
  for (int number = 1; number <= present.spots_size() && pattern.size() <= kLongestPattern; ++number) {
    if (matches(pattern, std::to_string(number)))
      messages.push_back({fmt::format("{}{}/{}", kObjects, number, property), message.arguments});
  }
  if (messages.empty())
    throw config::Error(fmt::format("there is no such object; they are the spots, of which there are {}",
                                    present.spots_size()));
  return messages;
}

std::vector<Edit> AdmObjects::edits(const Message& message, const v1::Settings& present) {
  const auto [number, property] = parts_of(message.address);
  const auto edit = [place = "/sectord/spots/" + number + '/'](const char* field, const Argument& value) {
    return Edit{Key::at(place + field), {text_of(value)}};
  };
  if (property == "name") {
    expect(message.arguments.size() == 1, "one name");
    return {edit("name", fitting_name(message.arguments[0]))};
  }
  const std::vector<std::string> names = numbers_in(property);
  expect(message.arguments.size() == names.size(),
         fmt::format("{} number{}", names.size(), names.size() > 1 ? "s" : ""));
  if (property == "mute") return {edit("mute", is_press(message.arguments[0]))};
  Object changed = object(std::stoi(number), present);
  std::map<std::string, double>& values = changed.values;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto [least, most] = kRanges.at(names[i]);
    values[names[i]] =
        std::clamp(number_within(message.arguments[i], -kLargest, kLargest, "a number"), least, most);
  }
  if (property == "w") return {edit("width_deg", 360 * values["w"])};
  if (property == "gain") return {edit("gain_db", std::clamp(gain_to_db(values["gain"]), kSilentDb, 20.0))};
  const bool is_cartesian = property.find_first_not_of("xyz") == std::string::npos;
  if (is_cartesian) changed.set_cartesian({values["x"], values["y"], values["z"]});
  if (!is_cartesian && property != "dref" && property != "dmax") changed.set_polar();
  Object& kept = objects_[std::stoi(number)] = changed;
  if (property.starts_with('d')) return {};
  constexpr std::size_t kMostUnderWay = 64;
  kept.sent_deg.emplace_back(values["azim"], values["elev"]);
  if (kept.sent_deg.size() > kMostUnderWay) kept.sent_deg.pop_front();
  return {edit("azimuth_deg", values["azim"]), edit("elevation_deg", values["elev"])};
}

Message AdmObjects::answer(const std::string& address, const v1::Settings& present) {
  const auto [digits, property] = parts_of(address);
  const int number = std::stoi(digits);
  if (property == "name") return {address, {present.spots(number - 1).name()}};
  if (property == "mute") return {address, {present.spots(number - 1).mute()}};
  // All its moves have been made by now, so any other direction is someone else's.
  Object& asked = objects_[number];
  if (asked.sent_deg.size() > 1) asked.sent_deg.erase(asked.sent_deg.begin(), asked.sent_deg.end() - 1);
  asked.spot_deg = {NAN, NAN};
  Message message{address};
  for (const std::string& name : numbers_in(property))
    message.arguments.emplace_back(object(number, present).values[name]);
  return message;
}

}  // namespace sectord::osc
