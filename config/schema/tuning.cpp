#include "config/schema/tuning.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "config/schema/fields.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

template <typename Chosen>
std::string channels_of(const v1::Layout& layout, const v1::Settings& settings, Chosen chosen) {
  std::vector<int> channels;
  for (const v1::Speaker& speaker : layout.speakers()) {
    if (chosen(speaker, output_of(settings, speaker.channel()))) channels.push_back(speaker.channel());
  }
  return channels_text(channels);
}

/// Ears take no tuning.
std::string tuned_channels(const v1::Layout& layout, const v1::Settings& settings) {
  if (&layout == find_builtin_layout(kBinauralLayout)) return "";
  return channels_of(layout, settings,
                     [](const v1::Speaker&, const v1::Output& output) { return shapes_sound(output); });
}

double within_range(double gain_db) {
  const v1::Rule& allowed = rule_of(*v1::Speaker::descriptor()->FindFieldByName("gain_db"));
  return std::clamp(gain_db, allowed.min(), allowed.max());
}

v1::Speaker tuned(v1::Speaker speaker, const v1::Output& output) {
  speaker.set_gain_db(within_range(rounded(speaker.gain_db() + output.gain_db())));
  speaker.set_delay_ms(rounded(speaker.delay_ms() + output.delay_ms()));
  speaker.set_invert(speaker.invert() != output.invert());
  speaker.mutable_eq()->MergeFrom(output.eq());
  return speaker;
}

bool same_band(const v1::EqBand& one, const v1::EqBand& other) {
  return one.type() == other.type() && one.frequency_hz() == other.frequency_hz() &&
         one.gain_db() == other.gain_db() && one.q() == other.q();
}

bool same_tuning(const v1::Speaker& one, const v1::Speaker& other) {
  return rounded(one.gain_db() - other.gain_db()) == 0 && rounded(one.delay_ms() - other.delay_ms()) == 0 &&
         one.invert() == other.invert() && std::ranges::equal(one.eq(), other.eq(), same_band);
}

bool repeats(const v1::Speaker& speaker, const v1::Output& output) {
  return shapes_sound(output) && same_tuning(speaker, tuned({}, output));
}

std::vector<std::string> counts_twice(const std::string& channels) {
  if (channels.empty()) return {};
  return {"the layout already holds the tuning that outputs sets for " + channels +
          ", so it counts twice; clear it with outputs=default"};
}

}  // namespace

std::vector<std::string> add_tuning(v1::Layout& layout, const v1::Settings& settings) {
  if (settings.layout() == kBinauralLayout && layout.name() == kBinauralLayout) return {};
  std::vector<std::string> warnings;
  if (const std::string channels = tuned_channels(layout, settings); !channels.empty()) {
    warnings.push_back("the file includes the tuning of " + channels +
                       "; when you load it here, also set outputs=default, or that counts twice");
  }
  const std::string silenced = channels_of(
      layout, settings,
      [](const v1::Speaker&, const v1::Output& output) { return output.mute() || output.solo(); });
  if (!silenced.empty())
    warnings.push_back("a layout file holds no mute or solo, which outputs sets for " + silenced);
  if (settings.bass_management().enabled())
    warnings.emplace_back("a layout file holds no bass_management, which is on");
  for (v1::Speaker& speaker : *layout.mutable_speakers()) {
    const v1::Output& output = output_of(settings, speaker.channel());
    check_sums(speaker, output);
    if (const double sum_db = speaker.gain_db() + output.gain_db(); within_range(sum_db) != sum_db) {
      warnings.push_back(
          fmt::format("the trims of channel {} add up to {:g} dB, but the file can hold only {:g} dB",
                      speaker.channel(), sum_db, within_range(sum_db)));
    }
    if (shapes_sound(output)) speaker = tuned(speaker, output);
  }
  return warnings;
}

std::vector<std::string> tuning_left_out(const v1::Settings& settings) {
  const std::string channels = tuned_channels(active_layout(settings), settings);
  if (channels.empty()) return {};
  return {"the trims, delays, polarity and eq that outputs sets for " + channels +
          " are left out; to keep them, export with tuning (sectorctl layout --with-tuning)"};
}

std::vector<std::string> repeated_tuning(const v1::Settings& settings) {
  return counts_twice(channels_of(active_layout(settings), settings, repeats));
}

std::vector<std::string> reloaded_tuning(const v1::Settings& current, const v1::Settings& next) {
  return counts_twice(
      channels_of(active_layout(next), next, [&](const v1::Speaker& speaker, const v1::Output& output) {
        const v1::Speaker* before = find_speaker(active_layout(current), speaker.channel());
        return before != nullptr && !repeats(speaker, output) && !same_tuning(speaker, *before) &&
               same_tuning(speaker, tuned(*before, output));
      }));
}

}  // namespace sectord::config
