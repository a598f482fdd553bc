#include "config/schema/outputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "config/schema/layouts.hpp"
#include "config/schema/tuning.hpp"

namespace sectord::config {
namespace {

constexpr int kMostEqBands = 16;
constexpr double kLongestDelayMs = 1000;

template <typename Chosen>
std::vector<int> chosen_channels(const v1::Settings& settings, Chosen chosen) {
  std::vector<int> channels;
  for (const v1::Output& output : settings.outputs()) {
    if (chosen(output)) channels.push_back(output.channel());
  }
  return channels;
}

}  // namespace

bool shapes_sound(const v1::Output& output) {
  return output.gain_db() != 0 || output.delay_ms() != 0 || output.invert() || !output.eq().empty();
}

void check_sums(const v1::Speaker& speaker, const v1::Output& output) {
  const auto key = [&](const char* name) {
    return output.has_channel() ? fmt::format("outputs.{}.{}", output.channel(), name) : "layout";
  };
  if (const int bands = speaker.eq_size() + output.eq_size(); bands > kMostEqBands) {
    throw KeyError(key("eq"),
                   fmt::format("channel {} has {} bands of eq, {} of them from the layout; give at "
                               "most {} in all",
                               speaker.channel(), bands, speaker.eq_size(), kMostEqBands));
  }
  if (speaker.delay_ms() + output.delay_ms() > kLongestDelayMs) {
    throw KeyError(key("delay_ms"),
                   fmt::format("{} is not allowed on top of the layout's {}; give at most {} in all",
                               output.delay_ms(), speaker.delay_ms(), kLongestDelayMs));
  }
}

std::string channels_text(std::vector<int> channels) {
  if (channels.empty()) return "";
  std::ranges::sort(channels);
  return fmt::format("channel{} {}", channels.size() > 1 ? "s" : "", fmt::join(channels, ", "));
}

void complete_outputs(v1::Settings& settings) {
  auto& outputs = *settings.mutable_outputs();
  const auto idle = [](const v1::Output& output) {
    return !shapes_sound(output) && !output.mute() && !output.solo();
  };
  outputs.erase(std::remove_if(outputs.begin(), outputs.end(), idle), outputs.end());
  std::sort(outputs.begin(), outputs.end(),
            [](const v1::Output& one, const v1::Output& other) { return one.channel() < other.channel(); });
  for (const v1::Speaker& speaker : active_layout(settings).speakers())
    check_sums(speaker, output_of(settings, speaker.channel()));
  if (settings.head_file().empty()) settings.clear_head_file();
}

const v1::Speaker* find_speaker(const v1::Layout& layout, int channel) {
  const auto found = std::ranges::find(layout.speakers(), channel, &v1::Speaker::channel);
  return found == layout.speakers().end() ? nullptr : &*found;
}

const v1::Output& output_of(const v1::Settings& settings, int channel) {
  const auto found = std::ranges::find(settings.outputs(), channel, &v1::Output::channel);
  return found == settings.outputs().end() ? v1::Output::default_instance() : *found;
}

bool is_silenced(const v1::Settings& settings, int channel) {
  const v1::Output& own = output_of(settings, channel);
  if (own.mute() || own.solo()) return own.mute();
  return std::ranges::any_of(settings.outputs(), [&](const v1::Output& other) {
    return other.solo() && find_speaker(active_layout(settings), other.channel()) != nullptr;
  });
}

std::vector<std::string> output_warnings(const v1::Settings& settings) {
  const v1::Layout& layout = active_layout(settings);
  const bool headphones = settings.layout() == kBinauralLayout;
  const auto present = [&](const v1::Output& output) {
    return find_speaker(layout, output.channel()) != nullptr;
  };
  std::vector<std::string> warnings = repeated_tuning(settings);
  const auto warn_of = [&](const char* before, const char* after, auto chosen) {
    if (const std::string channels = channels_text(chosen_channels(settings, chosen)); !channels.empty())
      warnings.push_back(before + channels + after);
  };
  warn_of("solo is on for ", ", so all other channels are silent",
          [&](const v1::Output& output) { return output.solo() && present(output); });
  warn_of("the layout lacks ", ", so what outputs sets there has no effect, solo included",
          [&](const v1::Output& output) { return !present(output); });
  warn_of("the layout binaural takes no trim, delay, polarity or eq, which outputs sets for ", "",
          [&](const v1::Output& output) { return headphones && present(output) && shapes_sound(output); });
  if (settings.bass_management().enabled() &&
      std::ranges::none_of(layout.speakers(), &v1::Speaker::subwoofer))
    warnings.emplace_back(
        "bass_management is on, but the layout has no subwoofer, so the mains keep their bass");
  if (headphones && settings.monitor().enabled())
    warnings.emplace_back(
        "the monitor ports are silent, because the layout binaural plays on out_1 and out_2");
  return warnings;
}

std::vector<std::string> live_warnings(const v1::Settings& settings) {
  std::vector<std::string> warnings = output_warnings(settings);
  if (!settings.limiter().enabled())
    warnings.emplace_back("the limiter is off, so nothing protects the loudspeakers from a loud input");
  return warnings;
}

void check_max_gain(const v1::Settings& settings, double max_gain_db) {
  if (settings.gain_db() <= max_gain_db) return;
  throw KeyError("gain_db", fmt::format("{} is not allowed; give at most {}, the daemon's max_gain_db",
                                        settings.gain_db(), max_gain_db));
}

}  // namespace sectord::config
