#include "daemon/control/jack_warnings.hpp"

#include <algorithm>
#include <numeric>

#include "core/health/ranges_text.hpp"
#include "daemon/audio/callback_watch.hpp"

namespace sectord::control {

std::vector<int> layout_channels(const RenderSettings& settings) {
  if (settings.binaural.use == Binaural::Use::kAsLayout) return {1, 2};
  std::vector<int> channels;
  for (const Loudspeaker& speaker : settings.layout.speakers) channels.push_back(speaker.channel);
  std::ranges::sort(channels);
  return channels;
}

std::string unconnected_text(const std::string& prefix, std::vector<int> wanted,
                             const std::vector<int>& unconnected) {
  std::erase_if(wanted, [&](int number) { return std::ranges::count(unconnected, number) == 0; });
  if (wanted.empty()) return "";
  std::ranges::sort(wanted);
  return prefix + ranges_text(wanted) + (wanted.size() == 1 ? " is" : " are") + " connected to nothing";
}

std::vector<std::string> jack_warnings(const audio::JackStatus& jack, int input_channels,
                                       const std::vector<int>& output_channels) {
  std::vector<std::string> warnings;
  if (jack.state != audio::JackState::kStalled) {
    if (!jack.realtime)
      warnings.emplace_back(
          "the audio thread has no real-time priority, so a busy machine may cause dropouts");
  } else if (audio::CallbackWatch::overdue()) {
    warnings.emplace_back("no sound: the audio thread is stuck");
  } else if (jack.left_behind) {
    warnings.emplace_back(
        "no sound: JACK runs, but does not call sectord; a client that feeds it may be frozen");
  } else {
    warnings.emplace_back("no sound: the JACK server has stopped running cycles");
  }
  if (jack.stream_stopped) warnings.emplace_back("the relay's stream has stopped; the sound returns with it");
  if (jack.freewheeling)
    warnings.emplace_back(
        "no sound: JACK is freewheeling, as for another program's export, and skips the sound card");

  std::vector<int> inputs(input_channels);
  std::iota(inputs.begin(), inputs.end(), 1);
  if (const std::string text = unconnected_text("in_", inputs, jack.unconnected_inputs); !text.empty())
    warnings.push_back(text + "; see jack.inputs and patch.inputs");
  if (const std::string text = unconnected_text("out_", output_channels, jack.unconnected_outputs);
      !text.empty())
    warnings.push_back(text + "; see jack.outputs and patch.outputs");
  return warnings;
}

}  // namespace sectord::control
