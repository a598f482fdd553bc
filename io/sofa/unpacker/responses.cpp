#include "io/sofa/unpacker/responses.hpp"

#include <algorithm>

#include "io/sofa/unpacker/distances.hpp"
#include "io/sofa/unpacker/geometry.hpp"

namespace sectord::io::unpacker {
namespace {

void check_size(const wire::Header& header) {
  require(header.fits(), "is too large: the limits are " + std::to_string(wire::kMostDirections) +
                             " directions and " + std::to_string(wire::kMostSamples) +
                             " samples; shorten the responses");
}

void check_kind(const File& file) {
  const std::string remedy =
      "; its DataType must be FIR, to which SOFAtoolbox's SOFAconvertConventions converts";
  require(!file.has("Data.Real"), "holds transfer functions, not impulse responses" + remedy);
  require(!file.has("Data.SOS"), "holds no impulse responses, but second-order sections" + remedy);
  require(file.has("Data.IR"), "holds no impulse responses: it has no Data.IR");
  require(file.attribute("", "SOFAConventions") != "simpleheadphoneir",
          "holds the responses of headphones, not of a head or an array to sound from many directions");
  require(
      !file.has("ReceiverPosition") || file.attribute("ReceiverPosition", "Type") != "spherical harmonics",
      "holds Ambisonic responses, not those of ears or capsules");
}

Axes response_axes(const File& file) {
  const std::vector<std::size_t> shape = file.shape("Data.IR");
  require(std::ranges::count(shape, 0) == 0, "has an empty Data.IR");
  // The data type FIR-E has the emitters after the taps, and the older FIRE before them.
  const bool emitters_first =
      shape.size() == 4 && shape[3] > 1 && (shape[2] == 1 || file.attribute("", "DataType") == "fire");
  const auto axes = find_axes(file, "Data.IR", {{'M', 0}, {'R', 0}, {'N', 0}, {'E', 0}},
                              {"MRN", emitters_first ? "MREN" : "MRNE"});
  require(axes && shape.size() >= 3, "has a Data.IR that is not measurements by receivers by taps");
  return axes.value_or(Axes{});
}

wire::Header read_header(const File& file, const Axes& data) {
  const std::vector<double> rates = file.values<double>("Data.SamplingRate");
  require(std::ranges::count(rates, rates[0]) == std::ssize(rates), "has more than one sample rate");
  require(rates[0] >= 4000 && rates[0] <= 1e6, "has a sample rate that is not from 4000 to 1000000 Hz");
  // Absurd lengths stay too large, but cannot overflow.
  const auto bounded = [](Axis axis) {
    return static_cast<std::int64_t>(std::min<std::size_t>(axis.length, wire::kMostSamples + 1));
  };
  wire::Header header{.sample_rate = rates[0],
                      .directions = bounded(data.measurement) * bounded(data.emitter),
                      .receivers = bounded(data.receiver),
                      .taps = bounded(data.tap)};
  check_size(header);
  header.right_ear_first = lists_right_ear_first(file, data) ? 1 : 0;
  return header;
}

/// The values of a variable by place, receiver and its own taps. `places` count by measurement and emitter.
template <typename Real>
std::vector<Real> gathered(const std::vector<Real>& values, const Axes& axes, const Axes& data,
                           const std::vector<std::size_t>& places) {
  std::vector<Real> result;
  result.reserve(places.size() * data.receiver.length * axes.tap.length);
  for (const std::size_t place : places) {
    const std::size_t first = place / data.emitter.length * axes.measurement.stride +
                              place % data.emitter.length * axes.emitter.stride;
    for (std::size_t receiver = 0; receiver < data.receiver.length; ++receiver) {
      for (std::size_t tap = 0; tap < axes.tap.length; ++tap)
        result.push_back(values[first + receiver * axes.receiver.stride + tap * axes.tap.stride]);
    }
  }
  return result;
}

std::vector<double> read_delays(const File& file, const Axes& data, const std::vector<std::size_t>& places) {
  const Lengths lengths{
      {'M', data.measurement.length}, {'R', data.receiver.length}, {'E', data.emitter.length}};
  const auto axes = find_axes(file, "Data.Delay", lengths, {"MR", "MRE", "R"});
  require(axes.has_value(), "has a Data.Delay that is not one number for each receiver or response");
  return gathered(file.values<double>("Data.Delay"), axes.value_or(Axes{}), data, places);
}

/// Moves each response by its Data.Delay, less the delay that all share. Fractions take a windowed sinc.
void apply_delays(std::vector<double> delays, wire::Header& header, std::vector<float>& samples) {
  const std::int64_t count = header.directions * header.receivers;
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
    const double delay = delays[response];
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

}  // namespace

Responses read_responses(const File& file) {
  check_kind(file);
  const Axes data = response_axes(file);
  Responses responses{read_header(file, data), {}, {}};
  const std::vector<Vec3> places = emitter_places(file, data);
  const std::vector<std::size_t> kept = at_one_distance(places);
  for (const std::size_t place : kept) responses.directions.push_back(normalised(places[place]));
  responses.header.directions = std::ssize(kept);
  responses.samples = gathered(file.values<float>("Data.IR"), data, data, kept);
  require(std::ranges::any_of(responses.samples, [](float sample) { return sample != 0; }),
          "holds only silence");
  if (file.has("Data.Delay"))
    apply_delays(read_delays(file, data, kept), responses.header, responses.samples);
  return responses;
}

}  // namespace sectord::io::unpacker
