// The keys of the output stage, from their text to the core's settings.

#include <google/protobuf/util/json_util.h>

#include "config/mapping/core_settings.hpp"
#include "config/schema/changes.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/print.hpp"
#include "support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

v1::Settings sent(const std::string& json, const v1::Settings& current = default_settings()) {
  Update update;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(json, &update.settings).ok()) << json;
  return updated(current, update);
}

TEST(Outputs, EveryKeyReachesTheCoreOnTopOfTheLayout) {
  const v1::Settings settings = load_text(R"(
layout:
  speakers:
    - {azimuth_deg: 30, gain_db: -1, delay_ms: 2, invert: true, eq: [{type: high_pass, frequency_hz: 60}]}
    - {azimuth_deg: -30, invert: true}
outputs:
  - {Gain_dB: -2, Channel: 1, delay_ms: 0.5, invert: true, eq: [{frequency_hz: 900, gain_db: -4, q: 3}]}
  - {channel: 2, mute: true}
align_distances: false
bass_management: {enabled: true, crossover_hz: 100, subwoofer_gain_db: -10}
limiter: {enabled: false, ceiling_db: -6, release_ms: 50}
monitor: {gain_db: -12}
)")
                                    .settings;
  const RenderSettings render = render_settings(settings);
  const std::vector<EqBand> eq{{EqBand::Type::kHighPass, 60, 0, 0.707}, {EqBand::Type::kPeak, 900, -4, 3}};
  EXPECT_THAT(render.layout.speakers, ElementsAre(Loudspeaker{"1", 1, 30, 0, {}, -3, false, 2.5, false, eq},
                                                  Loudspeaker{"2", 2, -30, 0, {}, 0, false, 0, true}));
  EXPECT_FALSE(render.align_distances);
  EXPECT_EQ(render.bass_management, (BassManagement{true, 100, -10}));
  EXPECT_EQ(output_settings(settings), (OutputSettings{0, false, 0b10, {false, -6, 50}, -12}));
  EXPECT_THAT(output_warnings(settings), ElementsAre(HasSubstr("no subwoofer")));
  EXPECT_EQ(to_json(load_text(to_yaml(settings)).settings), to_json(settings));
}

TEST(Outputs, UpdatesMergeByChannelAndField) {
  const v1::Settings first = assigned({"outputs.7.gain_db=-3", "outputs.5={eq: {frequency_hz: 80}}"});
  const v1::Settings second =
      sent(R"({"outputs": [{"channel": 7, "mute": true}, {"channel": 2, "delay_ms": 4}]})", first);
  EXPECT_THAT(describe_changes(first, second),
              ElementsAre("outputs.2.delay_ms: 0 -> 4", "outputs.7.mute: false -> true"));
  const auto channels_after = [&](const Words& assignments) {
    const v1::Settings settings = assigned(assignments, second);
    std::vector<int> channels;
    for (const v1::Output& output : settings.outputs()) channels.push_back(output.channel());
    return channels;
  };
  EXPECT_THAT(channels_after({"outputs.7.mute=false"}), ElementsAre(2, 5, 7));
  EXPECT_THAT(channels_after({"outputs.2.delay_ms=0"}), ElementsAre(5, 7));
  EXPECT_THAT(channels_after({"outputs.7=default"}), ElementsAre(2, 5));
  EXPECT_THAT(channels_after({"outputs.5.eq=[]"}), ElementsAre(2, 7));
  EXPECT_THAT(channels_after({"outputs=[{channel: 5, eq: []}]"}), ElementsAre(2, 7));
  EXPECT_THAT(channels_after({"outputs=[]", "outputs.9.solo=on"}), ElementsAre(9));
  EXPECT_THAT(channels_after({"outputs=default"}), IsEmpty());
}

TEST(Outputs, MuteAndSoloTakeNoSwap) {
  const v1::Settings settings = assigned({"outputs.2.solo=1", "outputs.3.solo=1", "outputs.3.mute=1"});
  EXPECT_EQ(render_settings(settings), render_settings(default_settings()));
  EXPECT_EQ(~output_settings(settings).muted_channels, 0b10);
  EXPECT_THAT(output_warnings(settings), ElementsAre(HasSubstr("solo is on for channels 2, 3")));
}

TEST(Outputs, ASoloOutsideTheLayoutSilencesNothing) {
  const v1::Settings settings = assigned({"layout=stereo", "outputs.5.solo=true"});
  EXPECT_TRUE(output_settings(settings).muted_channels.none());
  EXPECT_THAT(output_warnings(settings), ElementsAre(HasSubstr("the layout lacks channel 5")));
}

TEST(Outputs, BadValuesAreRefusedByTheirKeys) {
  std::string bands = "[";
  for (int i = 0; i <= kMaxEqBands; ++i) bands += "{frequency_hz: 100},";
  expect_refusals([](const std::string& text) { return assigned({text}); },
                  {{"outputs.0.mute=true", "outputs.channel: \"0\" is not allowed"},
                   {"outputs.mute=true", "give a whole number from 1 to 256"},
                   {"outputs.5.gain=1", "did you mean gain_db?"},
                   {"outputs.5.channel=6", "cannot change"},
                   {"outputs.5={channel: 6}", "cannot change"},
                   {"outputs.5=true", "outputs.5: needs keys"},
                   {"outputs.5.eq={q: 2}", "outputs.5.eq[1].frequency_hz: is missing"},
                   {"outputs.5.eq=" + bands + "]", "outputs.5.eq: channel 5 has 17 bands"},
                   {"limiter.ceiling_db=1", "from -60 to 0"}});
  const std::string far = "layout: {speakers: [{azimuth_deg: 0, delay_ms: 900}, {azimuth_deg: 9}]}\n";
  expect_refusals([](const std::string& text) { return load_text(text); },
                  {{"outputs:\n- {mute: true}", "show.yaml:2: outputs.channel: is missing"},
                   {"outputs:\n- {channel: 1}\n- {channel: 1}", "show.yaml:3: outputs.1: is given twice"},
                   {far + "outputs.1.delay_ms: 101", "show.yaml:2: outputs.1.delay_ms: 101 is not allowed"}});
  expect_refusals([](const std::string& json) { return sent(json); },
                  {{R"({"outputs": [{"mute": true}]})", "outputs.channel: is missing"},
                   {R"({"outputs": [{"channel": 9, "gain_db": 21}]})", "outputs.9.gain_db:"}});
}

TEST(Outputs, TheHeadIsReadOnlyWhereItIsNamedOrNeeded) {
  EXPECT_EQ(DataFiles(default_settings()).head(), nullptr);
  EXPECT_EQ(render_settings(assigned({"monitor.enabled=true"})).binaural.use, Binaural::Use::kMonitor);
  EXPECT_EQ(render_settings(assigned({"layout=Binaural"})).binaural.use, Binaural::Use::kAsLayout);
  expect_refusals([](const std::string& text) { return render_settings(assigned({text})); },
                  {{"head_file=absent.sofa", "head_file: \"absent.sofa\" cannot be read"}});
}

}  // namespace
}  // namespace sectord::config
