#include "config/schema/arrays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "config/schema/angles.hpp"
#include "config/schema/formats/capsule_table.hpp"
#include "config/schema/formats/iem.hpp"
#include "config/schema/formats/yaml.hpp"
#include "config/schema/reader.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

constexpr int kFewestCapsules = 4;
constexpr int kMostCapsules = 64;
constexpr double kSmallestRadiusM = 0.002;
constexpr double kLargestRadiusM = 0.5;
constexpr double kRadiusTolerance = 0.03;
constexpr double kSamePlaceDeg = 1;

constexpr std::pair<const char*, const char*> kArrayFiles[] = {
#include "array_files.inc"
};

void check_radius(double radius_m, const std::string& key) {
  const auto allowed = [](double metres) { return metres >= kSmallestRadiusM && metres <= kLargestRadiusM; };
  if (allowed(radius_m)) return;
  std::string hint;
  if (radius_m >= 10 && allowed(radius_m / 1000)) {
    hint = fmt::format(" (if it is in millimetres, write {:g})", radius_m / 1000);
  } else if (allowed(radius_m / 100)) {
    hint = fmt::format(" (if it is in centimetres, write {:g})", radius_m / 100);
  }
  throw KeyError(key, fmt::format("{} is not allowed{}; give metres, from {} to {}", radius_m, hint,
                                  kSmallestRadiusM, kLargestRadiusM));
}

void complete_radius(v1::MicrophoneArray& array, const std::string& prefix) {
  const auto key = [&](int index) {
    return child_key(item_key(child_key(prefix, "capsules"), index), "radius_m");
  };
  std::vector<double> radii;
  for (int i = 0; i < array.capsules_size(); ++i) {
    if (!array.capsules(i).has_radius_m()) continue;
    check_radius(array.capsules(i).radius_m(), key(i));
    radii.push_back(array.capsules(i).radius_m());
  }
  if (!array.has_radius_m()) {
    if (radii.empty())
      throw KeyError(child_key(prefix, "radius_m"), "is missing; give the sphere's radius in metres");
    std::ranges::sort(radii);
    array.set_radius_m(radii[radii.size() / 2]);
  }
  check_radius(array.radius_m(), child_key(prefix, "radius_m"));
  for (int i = 0; i < array.capsules_size(); ++i) {
    v1::Capsule& capsule = *array.mutable_capsules(i);
    if (capsule.has_radius_m() && std::abs(capsule.radius_m() / array.radius_m() - 1) > kRadiusTolerance) {
      throw KeyError(key(i), fmt::format("{} is off the sphere of {} m; all capsules must lie on one sphere",
                                         capsule.radius_m(), array.radius_m()));
    }
    capsule.clear_radius_m();
  }
}

void check_capsule_diameter(const v1::MicrophoneArray& array, const std::string& key) {
  const double diameter_m = array.capsule_diameter_m();
  if (diameter_m == 0) return;
  if (array.baffle() == "open") throw KeyError(key, "counts only on a rigid sphere; leave it out");
  if (diameter_m > 0 && diameter_m <= array.radius_m()) return;
  const bool in_millimetres = diameter_m >= 1 && diameter_m / 1000 <= array.radius_m();
  throw KeyError(
      key, fmt::format(
               "{} is not allowed{}; give metres, from 0 to the sphere's radius of {}", diameter_m,
               in_millimetres ? fmt::format(" (if it is in millimetres, write {:g})", diameter_m / 1000) : "",
               array.radius_m()));
}

void check_degrees(const v1::MicrophoneArray& array, const std::string& list) {
  const auto small = [](const v1::Capsule& capsule) {
    constexpr double kOverFullTurn = 6.3;
    return std::max({std::abs(capsule.azimuth_deg()), std::abs(capsule.elevation_deg()),
                     capsule.colatitude_deg()}) < kOverFullTurn;
  };
  if (std::ranges::all_of(array.capsules(), small))
    throw KeyError(list, "all the angles are so small that they must be radians; give degrees");
}

bool in_one_place(const v1::Capsule& a, const v1::Capsule& b) {
  const double first = a.elevation_deg() * kRadiansPerDegree;
  const double second = b.elevation_deg() * kRadiansPerDegree;
  const double turn = (a.azimuth_deg() - b.azimuth_deg()) * kRadiansPerDegree;
  return std::sin(first) * std::sin(second) + std::cos(first) * std::cos(second) * std::cos(turn) >
         std::cos(kSamePlaceDeg * kRadiansPerDegree);
}

void complete_directions(v1::MicrophoneArray& array, const std::string& list) {
  check_degrees(array, list);
  for (int i = 0; i < array.capsules_size(); ++i) {
    v1::Capsule& capsule = *array.mutable_capsules(i);
    if (capsule.has_elevation_deg() == capsule.has_colatitude_deg())
      throw KeyError(item_key(list, i), "give either elevation_deg or colatitude_deg");
    if (capsule.has_colatitude_deg())
      capsule.set_elevation_deg(std::round((90 - capsule.colatitude_deg()) * 1e9) / 1e9);
    capsule.clear_colatitude_deg();
    for (int earlier = 0; earlier < i; ++earlier) {
      if (in_one_place(capsule, array.capsules(earlier))) {
        throw KeyError(
            item_key(list, i),
            fmt::format("is in the same place as capsule {}; give each its own direction", earlier + 1));
      }
    }
  }
}

/// Any array file in our own keys.
Value array_document(const std::string& text, const std::filesystem::path& file) {
  if (is_capsule_table(text, file)) return read_capsule_table(text);
  Value document = parse_yaml(text);
  if (document.find("capsules") == nullptr && is_iem(document)) return read_iem_array(document);
  return document;
}

std::map<std::string, v1::MicrophoneArray> parse_builtin_arrays() {
  std::map<std::string, v1::MicrophoneArray> arrays;
  for (const auto& [file, text] : kArrayFiles)
    arrays[std::filesystem::path(file).stem()] = parse_array(text, file);
  return arrays;
}

}  // namespace

const v1::MicrophoneArray* active_array(const v1::Settings& settings) {
  static const std::map<std::string, v1::MicrophoneArray> builtin = parse_builtin_arrays();
  if (settings.input() != kCustomArray) {
    const auto found = builtin.find(settings.input());
    return found == builtin.end() ? nullptr : &found->second;
  }
  if (!settings.has_custom_array())
    throw KeyError("input", "is custom, but there is no custom_array; give an array file or a built-in name");
  return &settings.custom_array();
}

void complete_array(v1::MicrophoneArray& array, const std::string& prefix) {
  const std::string list = child_key(prefix, "capsules");
  const int count = array.capsules_size();
  if (count < kFewestCapsules || count > kMostCapsules) {
    throw KeyError(
        list, fmt::format("the array has {}; give {} to {} capsules", count, kFewestCapsules, kMostCapsules));
  }
  if (const int needed = (array.order() + 1) * (array.order() + 1); count < needed) {
    throw KeyError(child_key(prefix, "order"),
                   fmt::format("{} capsules are too few for order {}, which needs {}; give at most {}", count,
                               array.order(), needed, static_cast<int>(std::sqrt(count)) - 1));
  }
  if (array.baffle() == "open" && !array.has_directivity()) {
    throw KeyError(child_key(prefix, "directivity"),
                   "is missing; give an open array's capsules 0.5 for cardioids, or 0 if omnidirectional");
  }
  if (array.baffle() == "rigid" && array.directivity() > 0) {
    throw KeyError(child_key(prefix, "directivity"),
                   "capsules on a rigid sphere are omnidirectional; leave it out, or give baffle: open");
  }
  if (array.name().empty()) array.set_name(std::string(kCustomArray));
  complete_radius(array, prefix);
  check_capsule_diameter(array, child_key(prefix, "capsule_diameter_m"));
  complete_directions(array, list);
}

v1::MicrophoneArray parse_array(const std::string& text, const std::filesystem::path& file) {
  v1::MicrophoneArray array;
  Reader reader({&array});
  reader.read_document(in_file(file, [&] { return array_document(text, file); }), file);
  if (array.name().empty() && is_utf8(file.stem().string())) array.set_name(file.stem());
  try {
    complete_fields(array, "");
    complete_array(array, "");
  } catch (const KeyError& failure) {
    throw reader.located(failure);
  }
  return array;
}

v1::MicrophoneArray read_array_file(const std::filesystem::path& file) {
  if (lower_case(file.extension().string()) == ".sofa")
    throw Error(file.string() + ": is no array file; give a SOFA file as responses_file");
  return parse_array(read_text_file(file), file);
}

}  // namespace sectord::config
