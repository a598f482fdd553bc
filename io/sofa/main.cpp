// sectord-sofa FILE: unpacks a SOFA file (AES69) for read_sofa(). It is a program of its own because HDF5 can
// crash or hang on a damaged file, and because netCDF brings dozens of libraries with it.

#include <netcdf.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/sphere/direction.hpp"
#include "io/sofa/wire.hpp"

namespace sectord::io {
namespace {

using Shape = std::vector<std::size_t>;

constexpr double kUnwrittenAbove = 1e30;  // netCDF fills what was never written with 1e37.

void require(bool condition, const std::string& problem) {
  if (!condition) throw std::runtime_error(problem);
}

void check(int status) { require(status == NC_NOERR, std::string("is damaged: ") + nc_strerror(status)); }

/// The library has one error for every fault, but HDF5's superblock says how long the file should be.
void check_length(const std::string& path) {
  std::array<char, 64> start{};
  std::ifstream file(path, std::ios::binary);
  require(file.is_open(), "cannot be opened for reading");
  file.read(start.data(), start.size());
  require(std::memcmp(start.data(), "\x89HDF\r\n\x1a\n", 8) == 0, "is not a SOFA file, which is netCDF-4");
  require(file.good(), "is cut short");
  const int version = static_cast<unsigned char>(start[8]);
  if (start[version < 2 ? 13 : 9] != sizeof(std::uint64_t)) return;
  std::uint64_t whole = 0;
  std::memcpy(&whole, &start[version < 2 ? 40 + 4 * version : 28], sizeof whole);
  const std::uint64_t size = std::filesystem::file_size(path);
  require(size >= whole,
          "is cut short: it has " + std::to_string(size) + " of " + std::to_string(whole) + " bytes");
}

class File {
 public:
  explicit File(const std::string& path) {
    check_length(path);
    check(nc_open(path.c_str(), NC_NOWRITE, &id_));
  }

  [[nodiscard]] bool has(const std::string& name) const {
    int variable = 0;
    return nc_inq_varid(id_, name.c_str(), &variable) == NC_NOERR;
  }

  [[nodiscard]] Shape shape(const std::string& name) const {
    int rank = 0;
    check(nc_inq_varndims(id_, find(name), &rank));
    std::vector<int> dimensions(rank);
    check(nc_inq_vardimid(id_, find(name), dimensions.data()));
    Shape lengths(rank);
    for (int i = 0; i < rank; ++i) check(nc_inq_dimlen(id_, dimensions[i], &lengths[i]));
    return lengths;
  }

  template <typename Real>
  [[nodiscard]] std::vector<Real> values(const std::string& name) const {
    double count = 1;
    for (const std::size_t length : shape(name)) count *= static_cast<double>(length);
    require(count > 0, "has an empty " + name);
    require(count <= wire::kMostSamples, "is too large");
    std::vector<Real> numbers(static_cast<std::size_t>(count));
    if constexpr (std::is_same_v<Real, float>) {
      check(nc_get_var_float(id_, find(name), numbers.data()));
    } else {
      check(nc_get_var_double(id_, find(name), numbers.data()));
    }
    require(std::ranges::all_of(numbers, [](Real number) { return std::abs(number) < kUnwrittenAbove; }),
            "has values in " + name + " that are missing, NaN or infinite");
    return numbers;
  }

  /// In lower case; empty if there is none.
  [[nodiscard]] std::string attribute(const std::string& name, const char* key) const {
    const int variable = find(name);
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (nc_inq_att(id_, variable, key, &type, &length) != NC_NOERR) return "";
    std::string text(length, '\0');
    if (type == NC_STRING && length == 1) {
      char* stored = nullptr;
      check(nc_get_att_string(id_, variable, key, &stored));
      text = stored != nullptr ? stored : "";
      nc_free_string(1, &stored);
    } else {
      check(nc_get_att_text(id_, variable, key, text.data()));
    }
    for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return text;
  }

 private:
  [[nodiscard]] int find(const std::string& name) const {
    int variable = 0;
    require(nc_inq_varid(id_, name.c_str(), &variable) == NC_NOERR,
            "is not a whole SOFA file: it has no " + name);
    return variable;
  }

  int id_ = 0;
};

/// One for each measurement. The coordinates are those that the variable `described_by` names.
std::vector<Vec3> vectors(const File& file, const std::string& name, const std::string& described_by,
                          std::size_t count, std::optional<Vec3> absent = {}) {
  if (absent && !file.has(name)) return {count, *absent};
  const std::vector<double> numbers = file.values<double>(name);
  require((numbers.size() == 3 || numbers.size() == 3 * count) && file.shape(name).back() == 3,
          "has a " + name + " that is not three numbers for each of its " + std::to_string(count) +
              " measurements");
  const std::string& described =
      file.has(described_by) && file.attribute(name, "Type").empty() ? described_by : name;
  const std::string type = file.attribute(described, "Type");
  const std::string units = file.attribute(described, "Units");
  const bool spherical = type.starts_with("spherical") || (type.empty() && units.starts_with("deg"));
  require(spherical || type.starts_with("cartesian") || (type.empty() && absent),
          "does not say whether " + name + " is spherical or cartesian");
  const double to_radians = units.starts_with("rad") ? 1 : radians(1);
  std::vector<Vec3> result(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double* row = &numbers[3 * i % numbers.size()];
    result[i] = {row[0], row[1], row[2]};
    if (!spherical) continue;
    const double azimuth = row[0] * to_radians;
    const double elevation = row[1] * to_radians;
    const bool needs_length = row[2] == 0 && name != "ListenerPosition";
    result[i] =
        (needs_length ? 1 : row[2]) * Vec3{std::cos(azimuth) * std::cos(elevation),
                                           std::sin(azimuth) * std::cos(elevation), std::sin(elevation)};
  }
  return result;
}

/// As the listener sees them, so a turntable under the microphone is as good as a moving source.
std::vector<Vec3> source_directions(const File& file, std::size_t count) {
  std::vector<Vec3> sources = vectors(file, "SourcePosition", "SourcePosition", count);
  const std::vector<Vec3> places = vectors(file, "ListenerPosition", "ListenerPosition", count, Vec3{});
  const std::vector<Vec3> views = vectors(file, "ListenerView", "ListenerView", count, Vec3{1, 0, 0});
  const std::vector<Vec3> ups = vectors(file, "ListenerUp", "ListenerView", count, Vec3{0, 0, 1});
  for (std::size_t i = 0; i < count; ++i) {
    const Vec3 toward = sources[i] - places[i];
    require(length(toward) > 0, "has source " + std::to_string(i + 1) + " in the listener's own place");
    const Vec3 side = cross(ups[i], views[i]);
    require(length(side) > 1e-9, "has a ListenerView that is zero or parallel to ListenerUp");
    const Vec3 front = normalised(views[i]);
    const Vec3 left = normalised(side);
    sources[i] = normalised({dot(toward, front), dot(toward, left), dot(toward, cross(front, left))});
  }
  return sources;
}

void check_size(const wire::Header& header) {
  require(header.fits(), "is too large: the limits are " + std::to_string(wire::kMostDirections) +
                             " directions and " + std::to_string(wire::kMostSamples) +
                             " samples; shorten the responses");
}

wire::Header read_header(const File& file) {
  require(!file.has("Data.Real"),
          "holds transfer functions, not impulse responses; its DataType must be FIR");
  require(file.has("Data.IR"), "holds no impulse responses: it has no Data.IR");
  const Shape shape = file.shape("Data.IR");
  // The conventions with emitters put their dimension before or after the taps.
  require(shape.size() == 3 || (shape.size() == 4 && std::min(shape[2], shape[3]) == 1),
          "has a Data.IR that is not measurements by receivers by taps, for one emitter");
  require(std::ranges::count(shape, 0) == 0, "has an empty Data.IR");
  const std::vector<double> rates = file.values<double>("Data.SamplingRate");
  require(std::ranges::count(rates, rates[0]) == std::ssize(rates), "has more than one sample rate");
  require(rates[0] >= 4000 && rates[0] <= 1e6, "has a sample rate that is not from 4000 to 1000000 Hz");
  const wire::Header header{.sample_rate = rates[0],
                            .directions = static_cast<std::int64_t>(shape[0]),
                            .receivers = static_cast<std::int64_t>(shape[1]),
                            .taps = static_cast<std::int64_t>(std::max(shape[2], shape.back()))};
  check_size(header);
  return header;
}

/// Moves each response by its Data.Delay, less the delay that all share. Fractions take a windowed sinc.
void apply_delays(std::vector<double> delays, wire::Header& header, std::vector<float>& samples) {
  const std::int64_t count = header.directions * header.receivers;
  require(delays.size() == 1 || std::ssize(delays) == header.receivers || std::ssize(delays) == count,
          "has a Data.Delay that is not one number for each receiver or response");
  const auto [least, most] = std::ranges::minmax(delays);
  if (least == most) return;
  require(most - least <= header.sample_rate, "has delays that differ by more than a second");
  for (double& delay : delays) delay -= least;
  const int reach =
      std::ranges::all_of(delays, [](double delay) { return delay == std::floor(delay); }) ? 0 : 24;
  const std::int64_t taps = header.taps;
  header.taps += static_cast<std::int64_t>(most - least + 2 * reach);
  check_size(header);
  std::vector<float> moved(header.samples());
  for (std::int64_t response = 0; response < count; ++response) {
    const double delay = delays[response % delays.size()];
    const auto whole = static_cast<std::int64_t>(delay);
    for (int offset = -reach; offset <= reach; ++offset) {
      const double x = kPi * (offset - (delay - std::floor(delay)));
      const auto gain =
          static_cast<float>(x == 0 ? 1 : std::sin(x) / x * std::pow(std::cos(x / (2 * reach + 2)), 2));
      float* to = &moved[response * header.taps + whole + reach + offset];
      for (std::int64_t tap = 0; tap < taps; ++tap) to[tap] += gain * samples[response * taps + tap];
    }
  }
  samples = std::move(moved);
}

template <typename Item>
bool send(const Item* items, std::size_t count) {
  return std::fwrite(items, sizeof(Item), count, stdout) == count;
}

bool unpack(const std::string& path) {
  const File file(path);
  wire::Header header = read_header(file);
  const std::vector<Vec3> directions = source_directions(file, header.directions);
  std::vector<float> samples = file.values<float>("Data.IR");
  require(std::ranges::any_of(samples, [](float sample) { return sample != 0; }), "holds only silence");
  if (file.has("Data.Delay")) apply_delays(file.values<double>("Data.Delay"), header, samples);
  return send(&header, 1) && send(directions.data(), directions.size()) &&
         send(samples.data(), samples.size());
}

void limit_resources() {
  constexpr unsigned kLongestSeconds = 60;
  constexpr rlimit kMemory{.rlim_cur = rlim_t{4} << 30, .rlim_max = rlim_t{4} << 30};
  constexpr rlimit kNoCoreFile{};
  alarm(kLongestSeconds);
  setrlimit(RLIMIT_AS, &kMemory);
  setrlimit(RLIMIT_CORE, &kNoCoreFile);
}

}  // namespace
}  // namespace sectord::io

int main(int argc, char** argv) {
  if (argc != 2 || isatty(STDOUT_FILENO) != 0) {
    std::ignore = std::fputs("sectord and sectortool run this program to read SOFA files.\n", stderr);
    return 2;
  }
  sectord::io::limit_resources();
  try {
    // netCDF would fetch a name that looks like a URL, which a canonical path never does.
    return sectord::io::unpack(std::filesystem::canonical(argv[1])) ? 0 : 1;
  } catch (const std::bad_alloc&) {
    std::ignore = std::fputs("is too large for the memory", stdout);
  } catch (const std::exception& failure) {
    std::ignore = std::fputs(failure.what(), stdout);
  }
  return sectord::io::wire::kRefused;
}
