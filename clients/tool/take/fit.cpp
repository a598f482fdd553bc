#include "clients/tool/take/fit.hpp"

#include <map>
#include <numeric>

#include "config/mapping/take_settings.hpp"
#include "config/schema/arrays.hpp"
#include "config/schema/keys.hpp"
#include "config/schema/load.hpp"
#include "core/array/ambisonics.hpp"
#include "core/sphere/harmonics.hpp"

namespace sectord::tool {
namespace {

using Content = io::Description::Content;

constexpr std::string_view kFumaChannels = "WXYZRSTUVKLMNOPQ";
/// An .amb file tells a mixed order by its number of channels alone.
const std::map<int, std::string_view> kMixedOrders{
    {2, "WY"}, {3, "WXY"}, {5, "WXYUV"}, {6, "WXYZUV"}, {7, "WXYUVPQ"}, {8, "WXYZUVPQ"}, {11, "WXYZRSTUVPQ"}};

/// The highest whose harmonics fit into `channels`.
int highest_order_in(int channels) { return order_of(channels) - 1; }

std::string microphone_hint(int channels) {
  std::string hint;
  for (const std::string name : {"em32", "em64", "zm1"}) {
    if (config::active_array(config::load_config({}, {"input=" + name}).settings)->capsules_size() ==
        channels)
      hint += fmt::format("; if the microphone was {0}, add --set input={0}", name);
  }
  return hint;
}

std::string cure_for(Content content) {
  if (content == Content::kAFormat)
    return "give --set input= the microphone's array file, such as tetrahedron.yaml";
  return content == Content::kFuma ? "add --set input=fuma" : "add --set input=ambix";
}

/// Which input a take of the wrong size might be.
std::string input_hint(const Take& take, int capsules) {
  if (const auto [content, evidence] = take.description().claim(); content != Content::kUnknown)
    return "; " + evidence + ", so " + cure_for(content);
  const int channels = take.shape().channels;
  std::string hint = microphone_hint(channels);
  if (const int order = highest_order_in(channels);
      order >= 1 && order <= kMaxOrder && harmonic_count(order) == channels)
    hint += fmt::format("; if it is AmbiX of order {}, add --set input=ambix", order);
  if (channels > capsules)
    hint += fmt::format("; if the capsules are among them, name those, as with --channels 1-{}", capsules);
  return hint;
}

void spread_mixed_order(Take& take, std::string_view present) {
  const int order = std::max(1, order_of(static_cast<int>(kFumaChannels.find(present.back()))));
  std::vector<int> sources;
  for (const char letter : kFumaChannels.substr(0, harmonic_count(order)))
    sources.push_back(present.find(letter) == std::string_view::npos
                          ? Take::kSilence
                          : static_cast<int>(present.find(letter)) + 1);
  warn(fmt::format("{} is taken as mixed-order FuMa with the channels {}; the others of order {} are silent",
                   take.name(), present, order));
  take.pick(sources);
}

}  // namespace

v1::Settings with_own_microphone(const Take& take, const v1::Settings& settings,
                                 const config::Update& assigned) {
  if (assigned.settings.has_input() || assigned.settings.has_custom_array()) return settings;
  try {
    const std::optional<v1::Settings> own = config::microphone_in(take.description().take_tag);
    if (!own) return settings;
    v1::Settings heard =
        config::with_keys(config::with_microphone(settings, *own), settings, config::named_keys(assigned));
    // The settings' spots come first, and the take's own serve its further channels.
    const v1::Settings recorded = config::spots_in(take.description().take_tag);
    const int further = take.shape().channels - config::input_channels(heard);
    for (int i = heard.spots_size(); i < std::min(recorded.spots_size(), further); ++i)
      *heard.add_spots() = recorded.spots(i);
    return config::updated(heard, {});
  } catch (const config::Error& failure) {
    fail("{}: {}; name its input with --set input=", take.name(), failure.what());
  }
}

v1::Settings fit(Take& take, const v1::Settings& settings) {
  const int channels = take.shape().channels;
  const std::string found =
      fmt::format("{} has {} channel{}", take.name(), channels, channels == 1 ? "" : "s");
  const int further = channels - config::input_channels(settings);
  if (further > 0 && further <= settings.spots_size()) return settings;
  if (const v1::MicrophoneArray* array = config::active_array(settings)) {
    if (further == 0) return settings;
    fail("{}, but input {} has {}{}{}", found, settings.input(), array->capsules_size(),
         settings.spots().empty() ? "" : fmt::format(", and the setting spots has {}", settings.spots_size()),
         input_hint(take, array->capsules_size()));
  }
  const bool fuma = settings.input() == "fuma";
  const io::Description description = take.description();
  if (!fuma && description.marked_as_fuma)
    fail("{} is marked as FuMa B-format, but input is {}; use --set input=fuma", take.name(),
         settings.input());
  // Otherwise the channels beyond the fourth are more likely a recorder's other tracks.
  const bool is_amb = description.marked_as_fuma || description.ends_in_amb;
  if (fuma && kMixedOrders.contains(channels) && (is_amb || channels == 3))
    spread_mixed_order(take, kMixedOrders.at(channels));

  const int present = take.shape().channels;
  if (fuma && highest_order_in(present) > kMaxFumaOrder)
    fail("{}, but FuMa of order 1 to 3 has at most 16", found);
  int order = std::min(highest_order_in(present), kMaxOrder);
  if (order < 1)
    fail("{}, but {} has at least 4", found, fuma ? "FuMa" : settings.input() == "n3d" ? "N3D" : "AmbiX");
  if (settings.has_input_order() && settings.input_order() != order) {
    if (settings.input_order() > order || harmonic_count(order) == present) {
      fail("{}, but input_order {} has {}; leave input_order out to take the file's", found,
           settings.input_order(), harmonic_count(settings.input_order()));
    }
    order = settings.input_order();
  }
  if (harmonic_count(order) < present && present - harmonic_count(order) != settings.spots_size()) {
    std::vector<int> first(harmonic_count(order));
    std::iota(first.begin(), first.end(), 1);
    take.pick(first);
    warn(
        fmt::format("{}; the first {} are taken as order {}, and the rest are left out. To choose others, "
                    "give --channels{}",
                    found, first.size(), order, microphone_hint(channels)));
  }
  config::Update update;
  update.settings.set_input_order(order);
  return config::updated(settings, update);
}

void check_claim(const Take& take, const v1::Settings& settings) {
  const auto [content, evidence] = take.description().claim();
  const Content set = config::active_array(settings) != nullptr ? Content::kAFormat
                      : settings.input() == "fuma"              ? Content::kFuma
                      : settings.input() == "ambix"             ? Content::kAmbix
                                                                : Content::kUnknown;
  if (content == Content::kUnknown || content == set) return;
  warn(fmt::format("{}: {}, but input is {}, so directions may be wrong; {}", take.name(), evidence,
                   settings.input(), cure_for(content)));
}

}  // namespace sectord::tool
