#include "io/sofa/unpacker/geometry.hpp"

#include <algorithm>

namespace sectord::io::unpacker {
namespace {

constexpr Vec3 kFront{1, 0, 0};
constexpr Vec3 kUp{0, 0, 1};
constexpr double kNegligible = 1e-9;

/// A variable of three numbers for each measurement and part, which is an emitter or a receiver.
struct Triples {
  std::vector<Vec3> values;
  std::size_t measurements = 1;
  std::size_t parts = 1;

  [[nodiscard]] Vec3 at(std::size_t measurement, std::size_t part = 0) const {
    return values[measurement % measurements * parts + part % parts];
  }
  [[nodiscard]] bool all_are(Vec3 wanted) const {
    return std::ranges::count(values, wanted) == std::ssize(values);
  }
};

Triples read_triples(const File& file, const std::string& name, const Axes& axes, Axis part) {
  const std::vector<double> numbers = file.values<double>(name);
  Triples triples{{}, axes.measurement.length, part.length};
  for (std::size_t m = 0; m < triples.measurements; ++m) {
    for (std::size_t p = 0; p < triples.parts; ++p) {
      const double* first = &numbers[m * axes.measurement.stride + p * part.stride];
      triples.values.push_back({first[0], first[axes.coordinate.stride], first[2 * axes.coordinate.stride]});
    }
  }
  return triples;
}

Triples per_measurement(const File& file, const std::string& name, std::size_t count) {
  const auto axes = find_axes(file, name, {{'M', count}, {'C', 3}}, {"MC", "CM", "C", "MCI", "ICM"});
  require(axes.has_value(), "has a " + name + " that is not three numbers for each of its " +
                                std::to_string(count) + " measurements");
  return read_triples(file, name, axes.value_or(Axes{}), {});
}

bool is_spherical(const File& file, const std::string& name) {
  const std::string type = file.attribute(name, "Type");
  const std::string units = file.attribute(name, "Units");
  if (type.empty() && (units.starts_with("deg") || units.starts_with("rad"))) return true;
  const bool spherical = type == "spherical" || type == "geodesic";
  // Early files give no type where it was always Cartesian.
  require(spherical || type == "cartesian" || (type.empty() && (name != "SourcePosition" || !units.empty())),
          "does not say whether " + name + " is spherical or cartesian");
  return spherical;
}

double metres_per_unit(const std::string& units) {
  if (units.find("millimet") != std::string::npos || units.ends_with("mm")) return 0.001;
  if (units.find("centimet") != std::string::npos || units.ends_with("cm")) return 0.01;
  return 1;
}

/// In metres, from the type and units of the variable `described_by`. With `may_lack_radius`, angles whose
/// radii are all 0 stand for directions.
Triples cartesian(Triples triples, const File& file, const std::string& described_by, bool may_lack_radius) {
  const std::string units = file.attribute(described_by, "Units");
  const double metres = metres_per_unit(units);
  const double to_radians = units.starts_with("rad") ? 1 : radians(1);
  const bool spherical = is_spherical(file, described_by);
  const bool lacks_radius =
      may_lack_radius && std::ranges::all_of(triples.values, [](Vec3 triple) { return triple.z == 0; });
  for (Vec3& triple : triples.values) {
    if (!spherical) {
      triple = metres * triple;
      continue;
    }
    const double azimuth = triple.x * to_radians;
    const double elevation = triple.y * to_radians;
    triple = (lacks_radius ? 1 : metres * triple.z) * Vec3{std::cos(azimuth) * std::cos(elevation),
                                                           std::sin(azimuth) * std::cos(elevation),
                                                           std::sin(elevation)};
  }
  return triples;
}

/// The axes of the listener or the source, in the room's coordinates.
struct Frame {
  Vec3 front, left, up;

  [[nodiscard]] Vec3 from_room(Vec3 vector) const {
    return {dot(vector, front), dot(vector, left), dot(vector, up)};
  }
  [[nodiscard]] Vec3 to_room(Vec3 vector) const { return vector.x * front + vector.y * left + vector.z * up; }
};

Triples ups_of(const File& file, const std::string& object, const Triples& views, std::size_t count) {
  const std::string name = object + "Up";
  if (!file.has(name)) return {{kUp}};
  Triples ups = per_measurement(file, name, count);
  // SOFAtoolbox leaves its default of 0, 0, 1 beside a spherical view. As angles that would be the front,
  // which is only meant if the object lies on its back.
  const bool on_its_back =
      std::ranges::all_of(views.values, [](Vec3 view) { return std::abs(view.x) < kNegligible; }) &&
      std::ranges::any_of(views.values, [](Vec3 view) { return std::abs(view.y) < kNegligible; });
  if (ups.all_are(kUp) && !on_its_back) return ups;
  const bool inherits = file.attribute(name, "Type").empty() && file.has(object + "View");
  return cartesian(ups, file, inherits ? object + "View" : name, true);
}

/// For each measurement. `object` is "Listener" or "Source".
std::vector<Frame> frames_of(const File& file, const std::string& object, std::size_t count) {
  const std::string name = object + "View";
  const Triples views =
      file.has(name) ? cartesian(per_measurement(file, name, count), file, name, true) : Triples{{kFront}};
  const Triples ups = ups_of(file, object, views, count);
  const std::string problem = "has a " + name + " that is zero or parallel to " + object + "Up";
  std::vector<Frame> frames;
  for (std::size_t m = 0; m < count; ++m) {
    const Vec3 side = cross(ups.at(m), views.at(m));
    require(length(side) > kNegligible, problem);
    const Vec3 front = normalised(views.at(m));
    frames.push_back({front, normalised(side), cross(front, normalised(side))});
  }
  return frames;
}

/// In the source's coordinates, with a part for each emitter of the responses, or one for all.
Triples emitter_offsets(const File& file, const Axes& data) {
  const std::string name = "EmitterPosition";
  const std::size_t count = data.measurement.length;
  const std::size_t emitters = data.emitter.length;
  if (emitters == 1 && !file.has(name)) return {{Vec3{}}};
  if (file.attribute(name, "Type") == "spherical harmonics") {
    require(emitters == 1,
            "holds spherical harmonics in place of directions; save it as SimpleFreeFieldHRIR or GeneralFIR");
    return {{Vec3{}}};
  }
  const Axes axes =
      find_axes(file, name, {{'E', 0}, {'C', 3}, {'M', count}}, {"ECM", "EC", "C"}).value_or(Axes{});
  require(axes.coordinate.length == 3 && (emitters == 1 || axes.emitter.length == emitters),
          "has an EmitterPosition that is not three numbers for each emitter");
  Triples offsets = read_triples(file, name, axes, axes.emitter);
  offsets = cartesian(offsets, file, name, !offsets.all_are({}));
  if (offsets.parts == emitters) return offsets;
  // Data.IR has no emitters of its own. So each measurement used one, or they all sounded together.
  if (offsets.parts == count && offsets.measurements == 1) return {offsets.values, count};
  Triples centres{std::vector<Vec3>(offsets.measurements), offsets.measurements};
  for (std::size_t i = 0; i < offsets.values.size(); ++i)
    centres.values[i / offsets.parts] += 1 / static_cast<double>(offsets.parts) * offsets.values[i];
  return centres;
}

}  // namespace

std::vector<Vec3> emitter_places(const File& file, const Axes& data) {
  const std::size_t count = data.measurement.length;
  const Triples offsets = emitter_offsets(file, data);
  const bool has_offsets = !offsets.all_are({});
  const Triples sources =
      cartesian(per_measurement(file, "SourcePosition", count), file, "SourcePosition", !has_offsets);
  const Triples listeners =
      file.has("ListenerPosition")
          ? cartesian(per_measurement(file, "ListenerPosition", count), file, "ListenerPosition", false)
          : Triples{{Vec3{}}};
  const std::vector<Frame> listener_frames = frames_of(file, "Listener", count);
  // Without offsets, the way that the source faces does not matter, and need not make sense.
  const std::vector<Frame> source_frames =
      has_offsets ? frames_of(file, "Source", count) : std::vector<Frame>(count);
  std::vector<Vec3> places;
  for (std::size_t m = 0; m < count; ++m) {
    for (std::size_t e = 0; e < data.emitter.length; ++e) {
      const Vec3 toward = sources.at(m) + source_frames[m].to_room(offsets.at(m, e)) - listeners.at(m);
      require(length(toward) > kNegligible,
              "has the source of measurement " + std::to_string(m + 1) + " in the listener's own place");
      places.push_back(listener_frames[m].from_room(toward));
    }
  }
  return places;
}

bool lists_right_ear_first(const File& file, const Axes& data) {
  const std::string name = "ReceiverPosition";
  if (data.receiver.length != 2 || !file.has(name)) return false;
  const std::string type = file.attribute(name, "Type");
  const auto axes =
      find_axes(file, name, {{'R', 2}, {'C', 3}, {'M', data.measurement.length}}, {"RCM", "RC"});
  if (!axes || (type != "cartesian" && type != "spherical")) return false;
  const Triples ears = cartesian(read_triples(file, name, *axes, axes->receiver), file, name, true);
  return ears.at(0, 0).y < -kNegligible && ears.at(0, 1).y > kNegligible;
}

}  // namespace sectord::io::unpacker
