// Files, assignments and updates, from their text to the core's settings.

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>
#include <yaml-cpp/yaml.h>

#include <cmath>

#include "config/mapping/core_settings.hpp"
#include "config/schema/changes.hpp"
#include "config/schema/fields.hpp"
#include "config/schema/layout_files.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/load.hpp"
#include "config/schema/print.hpp"
#include "sectord/v1/analysis.pb.h"
#include "support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string kRoom = R"(speakers:
  - {name: L, channel: 1, azimuth_deg: 30, elevation_deg: 0}
  - {name: R, channel: 2, azimuth_deg: -30, elevation_deg: 0, distance_m: 2.4, gain_db: -1.5}
  - {name: Sub, channel: 4, subwoofer: true}
)";

v1::Settings from_json(const std::string& json) {
  v1::Settings settings;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(json, &settings).ok()) << json;
  return settings;
}

Layout layout_named(const std::string& name) { return render_settings(assigned({"layout=" + name})).layout; }

TEST(Settings, TheDefaultsRenderAnEm32To22Point2) {
  const RenderSettings render = render_settings(default_settings());
  EXPECT_EQ(channel_count(render.input), 32);
  EXPECT_EQ(render.layout.name, "9+10+3");
  EXPECT_EQ(render.mode, Mode::kParametric);
  EXPECT_EQ(render.profile, Profile::kStudio);
  EXPECT_EQ(render.noise_boost_db, 20);
  EXPECT_EQ(render.sector_order, 4);
  EXPECT_EQ(render.sector_pattern, Pattern::kMaxRe);
  EXPECT_EQ(output_settings(default_settings()), OutputSettings{});
  EXPECT_EQ(load_config({}, {}).daemon.listen(), "127.0.0.1:50051");
}

TEST(Settings, TheShippedFileAndAnEmptyOneHoldTheDefaults) {
  for (const Config& config :
       {load_config(SECTORD_SOURCE_DIR "/config/sectord.yaml", {}), load_text("# none\n")}) {
    EXPECT_EQ(to_json(config.settings), to_json(default_settings()));
    EXPECT_EQ(to_json(config.daemon), to_json(load_config({}, {}).daemon));
  }
}

TEST(Settings, EveryKeyReachesTheCore) {
  const v1::Settings settings = load_text(R"(
input: ambix
input_order: 5
layout: 5.1
Mode: Linear
profile: live
noise_boost_db: +12.5
sector_order: 3
sector_orders:
  - {to_hz: 500, order: 1}
  - {from_hz: 500, to_hz: 2e3, order: 2}
sector_pattern: cardioid
direct_diffuse_balance: -0.25
parametric_blend: 0.5
averaging_ms: 80
decorrelation: 0.75
gain_db: −6
mute: yes
)")
                                    .settings;
  const RenderSettings expected{Ambisonics{5},
                                layout_named("0+5+0"),
                                Mode::kLinear,
                                Profile::kLive,
                                12.5,
                                3,
                                {{1, 0, 500}, {2, 500, 2000}},
                                Pattern::kCardioid,
                                -0.25,
                                0.5,
                                80,
                                0.75};
  EXPECT_EQ(render_settings(settings), expected);
  EXPECT_EQ(output_settings(settings), (OutputSettings{-6, true}));
}

TEST(Settings, EveryChoiceInTheSchemaMeansSomethingOfItsOwn) {
  for (const Field* field : fields_of(*v1::Settings::descriptor())) {
    std::vector<RenderSettings> seen;
    for (const std::string& choice : rule_of(*field).choices()) {
      // These need files, and are tested with them.
      if (choice == "custom" || choice == "measured" || field->name() == "last_array") continue;
      const RenderSettings render = render_settings(assigned({field->name() + "=" + choice}));
      EXPECT_EQ(std::ranges::count(seen, render), 0) << choice;
      seen.push_back(render);
    }
  }
}

TEST(Settings, AnUpdateChangesOnlyWhatItNamesZeroAndFalseIncluded) {
  const v1::Settings before =
      assigned({"gain_db=-6", "mute=true", "mode=linear", "sector_orders={order: 2}"});
  const v1::Settings after = updated(before, {from_json(R"({"gain_db": 0, "mute": false})")});
  EXPECT_THAT(describe_changes(before, after), ElementsAre("gain_db: -6 -> 0", "mute: true -> false"));
  EXPECT_EQ(after.mode(), "linear");
  EXPECT_EQ(after.sector_orders_size(), 1);
}

TEST(Settings, ListsAreReplacedAndKeysReturnToTheirDefaults) {
  const v1::Settings before =
      assigned({"noise_boost_db=5", "sector_order=2", "sector_orders=[{to_hz: 500, order: 1}]"});
  EXPECT_THAT(render_settings(assigned({"sector_orders=[{from_hz: 100, order: 3}]"}, before)).sector_orders,
              ElementsAre(OrderRange{3, 100, 96000}));
  const v1::Settings after = assigned(
      {"noise_boost_db=7", "noise_boost_db=default", "sector_order=default", "sector_orders=[]"}, before);
  EXPECT_EQ(to_json(after), to_json(default_settings()));
  EXPECT_EQ(assigned({"gain_db=default", "gain_db=-3"}).gain_db(), -3);
  EXPECT_THAT(
      [&] {
        return updated(before, {{}, {"gain"}});
      },
      ThrowsMessage<Error>(HasSubstr("did you mean gain_db?")));
}

TEST(Settings, TheSectorOrderFollowsTheInputUntilItIsGiven) {
  EXPECT_EQ(render_settings(assigned({"input=ambix", "input_order=7"})).sector_order, 7);
  EXPECT_EQ(assigned({"input=ambix", "sector_order=6"}).sector_order(), 6);
  EXPECT_EQ(load_text("sector_order: 6\n", {"input=ambix", "input_order=6"}).settings.sector_order(), 6);
}

TEST(Settings, AssignmentsWinOverTheFileAndLeaveTheRestOfAGroup) {
  const Config config =
      load_text(R"(
gain_db: -6
mode: linear
log_level: error
jack:
  client_name: hall
  inputs: em32:capture_{9..11}
  outputs: [amp:a, "", amp:b]
)",
                {"gain_db=-3", "mode=default", "log_level=default", "jack.client_name=stage"});
  EXPECT_EQ(config.settings.gain_db(), -3);
  EXPECT_EQ(config.settings.mode(), "parametric");
  EXPECT_EQ(config.daemon.log_level(), "info");
  EXPECT_EQ(config.daemon.jack().client_name(), "stage");
  EXPECT_THAT(config.daemon.jack().inputs(),
              ElementsAre("em32:capture_9", "em32:capture_10", "em32:capture_11"));
  EXPECT_THAT(config.daemon.jack().outputs(), ElementsAre("amp:a", "", "amp:b"));
}

TEST(Settings, PathsStartFromTheFileThatNamesThem) {
  const Folder folder;
  static_cast<void>(folder.write("room.yaml", kRoom));
  const Config config = load_config(folder.write("show.yaml", "layout: room.yaml\nstate_dir: state\n"), {});
  EXPECT_EQ(active_layout(config.settings).name(), "room");
  EXPECT_EQ(config.daemon.state_dir(), folder.path("state"));
}

TEST(Settings, BadFilesAreRefusedWithTheLineTheKeyAndWhatIsAllowed) {
  expect_refusals(
      [](const std::string& text) { return load_text("mute: false\n" + text); },
      {
          {"noise_boost: 3",
           R"(show.yaml:2: unknown key "noise_boost" (did you mean noise_boost_db?); give input,)"},
          {"jack:\n  input: a", R"(show.yaml:3: jack: unknown key "input" (did you mean inputs?))"},
          {"noise_boost_db: 41",
           R"(show.yaml:2: noise_boost_db: "41" is not allowed; give a number from 0 to 40)"},
          {"noise_boost_db: .nan", "show.yaml:2: noise_boost_db:"},
          {"gain_db: nan", "show.yaml:2: gain_db:"},
          {"gain_db: -1,5", "write a decimal point"},
          {"gain_db: -6 dB", "write the number alone"},
          {"gain_db:", "show.yaml:2: gain_db: has no value"},
          {"gain_db: [1]", "takes no list"},
          {"sector_order: 2.5", "give a whole number"},
          {"sector_order: 5",
           "show.yaml:2: sector_order: 5 is above the input's order; give a whole number from 1 to 4"},
          {"mode: linaer", "(did you mean linear?); give parametric or linear"},
          {"layout: 22.1",
           R"(show.yaml:2: layout: unknown layout "22.1" (did you mean 22.2?); give stereo,)"},
          {"layout: gone.yaml", "gone.yaml: cannot be read: No such file"},
          {"layout: custom", "there is no custom_layout"},
          {"mute: true", "show.yaml:2: mute: is given twice"},
          {"sector_orders:\n- {to_hz: 9}", "show.yaml:3: sector_orders[1].order: is missing"},
          {"sector_orders:\n- {from_hz: 9, to_hz: 8, order: 1}", "show.yaml:3: sector_orders[1].to_hz:"},
          {"sector_orders:\n- {order: 1}\n- {from_hz: 9, order: 2}",
           "show.yaml:4: sector_orders[2]: overlaps"},
          {"jack: {inputs: 'a:b{8..1}'}", "give a rising range"},
          {"---\ngain_db: -6", "show.yaml:3: not valid YAML"},
          {"jack:\n\tclient_name: a", "indent with spaces"},
          {"jack: " + std::string(5000, '['), "show.yaml:2: is nested too deeply; the limit is 32 levels"},
          {std::string(2 << 20, '#'), "the limit is 1 MiB"},
          {std::string("\0\1\2", 3), "is not text"},
      });
  expect_refusals([](const std::string& text) { return load_text(text); },
                  {{",", "not valid YAML"}, {"gain_db=-6", "show.yaml:1: expected lines of the form"}});
}

TEST(Settings, BadAssignmentsAreRefused) {
  expect_refusals([](const std::string& text) { return assigned({text}); },
                  {
                      {"mute", "KEY=VALUE"},
                      {"gain_db=", "gain_db: has no value"},
                      {"gain_db=-inf", "from -120 to 40"},
                      {"mute=maybe", "true or false"},
                      {"listen=127.0.0.1:1", "only at its start"},
                      {"sector_orders=[{order: 1}", "sector_orders: not valid YAML"},
                      {"custom_layout.name=a", "is set as a whole"},
                      {"mode=a\nb\x1b", R"("a\u000ab\u001b")"},
                  });
}

TEST(Settings, BadMessagesAreRefusedAndNoPathInThemIsOpened) {
  const Folder folder;
  expect_refusals(
      [](const std::string& json) { return updated(default_settings(), {from_json(json)}); },
      {
          {R"({"noise_boost_db": "NaN"})",
           "noise_boost_db: \"nan\" is not allowed; give a number from 0 to 40"},
          {R"({"sector_order": 0})", "from 1 to 7"},
          {R"({"mode": ""})", "parametric or linear"},
          {R"({"custom_layout": {}})", "custom_layout.speakers: the layout is empty"},
          {R"({"custom_layout": {"speakers": [{"name": "a\nb"}]}})", "custom_layout.speakers[1].name:"},
          {R"({"layout": ")" + folder.write("room.yaml", kRoom) + "\"}", "unknown layout"},
      });
  v1::Settings newer;
  ASSERT_TRUE(newer.ParseFromString("\xF8\x07\x01"));  // Field 127
  EXPECT_THAT([&] { return updated(default_settings(), {newer}); },
              ThrowsMessage<Error>(HasSubstr("field 127")));
}

TEST(Layouts, AFileGivesItsLoudspeakers) {
  const Layout expected{"my room",
                        {{"L", 1, 30, 0}, {"R", 2, -30, 0, 2.4, -1.5}, {"Sub", 4, 0, 0, {}, 0, true}}};
  EXPECT_EQ(layout_named(Folder().write("my room.yaml", kRoom)), expected);
  EXPECT_EQ(layout_named(Folder().write("bare.yaml", "speakers: [{azimuth_deg: 30}, {azimuth_deg: 330}]")),
            (Layout{"bare", {{"1", 1, 30, 0}, {"2", 2, -30, 0}}}));
}

TEST(Layouts, ACustomOneIsSelectedByItsArrivalAndKeptWhileAnotherPlays) {
  const v1::Settings first =
      updated(default_settings(), {from_json(R"({"custom_layout": {"name": "a", "speakers":
      [{"azimuth_deg": 0}, {"azimuth_deg": 90}, {"azimuth_deg": 180}]}})")});
  EXPECT_EQ(active_layout(first).name(), "a");
  const v1::Settings stereo = assigned({"layout=Stereo"}, first);
  EXPECT_EQ(active_layout(stereo).name(), "0+2+0");
  EXPECT_EQ(active_layout(assigned({"layout=custom"}, stereo)).name(), "a");
  const v1::Settings second =
      assigned({"custom_layout={speakers: [{azimuth_deg: 5}, {azimuth_deg: -5}]}"}, stereo);
  EXPECT_EQ(active_layout(second).name(), "custom");
  EXPECT_EQ(active_layout(second).speakers_size(), 2);
}

TEST(Layouts, AConfigMayHoldTheLoudspeakersItself) {
  const Config config = load_text("layout:\n  speakers:\u00A0[{azimuth_deg: 45}, {azimuth_deg:\u00A0-45}]\n");
  EXPECT_EQ(render_settings(config.settings).layout, (Layout{"custom", {{"1", 1, 45, 0}, {"2", 2, -45, 0}}}));
}

TEST(Layouts, BadFilesAreRefusedWithTheLine) {
  const std::string start = "speakers:\n- {name: L, channel: 1, azimuth_deg: 30}\n";
  std::string crowd = "speakers:\n";
  for (int i = 0; i <= kMaxLoudspeakers; ++i) crowd += "- {azimuth_deg: " + std::to_string(i) + "}\n";
  expect_refusals(
      [](const std::string& text) { return import_layout_file(Folder().write("room.yaml", text)); },
      {
          {"", "room.yaml: speakers: the layout is empty"},
          {"speakers: []", "room.yaml:1: speakers: the layout is empty"},
          {start + "- {channel: 2, subwoofer: true}", "give 2 to 128 loudspeakers"},
          {crowd, "the layout has 129"},
          {start + "- {channel: 1, azimuth_deg: 0}",
           "room.yaml:3: speakers[2].channel: channel 1 is already taken by \"L\""},
          {start + "- {channel: 0, azimuth_deg: 0}", "from 1 to " + std::to_string(kMaxOutputChannels)},
          {start + "- {azimuth_deg: 0}", "room.yaml:3: speakers[2].channel: is missing"},
          {start + "- {channel: 2}", "room.yaml:3: speakers[2].azimuth_deg: is missing"},
          {start + "- {channel: 2, azimuth: 0}", "did you mean azimuth_deg?"},
          {start + "- channel: 2\n  elevation_deg: 91", "room.yaml:4: speakers[2].elevation_deg:"},
          {start + "- {channel: 2, azimuth_deg: 0, distance_m: 2400}", "from 0.1 to 200"},
      });
}

TEST(Layouts, EveryEncodingGivesTheSameName) {
  const std::string rest = "\r\nspeakers:\r\n- {azimuth_deg: 30}\r\n- {azimuth_deg: -30}\r\n";
  const std::string latin = "name: B\xFChne" + rest;
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char byte : latin) {
    little += {byte, '\0'};
    big += {'\0', byte};
  }
  for (const std::string& bytes : {"\xEF\xBB\xBFname: Bühne" + rest, latin, little, big, little.substr(2)}) {
    EXPECT_EQ(import_layout(bytes, "room.yaml").layout.name(), "Bühne");
  }
}

TEST(Layouts, EverydayNamesHaveTheirCounts) {
  for (const auto& [name, channels] : std::map<std::string, int>{{"stereo", 2},
                                                                 {"5.1", 6},
                                                                 {"7.1", 8},
                                                                 {"5.1.2", 8},
                                                                 {"5.1.4", 10},
                                                                 {"7.1.4", 12},
                                                                 {"22.2", 24},
                                                                 {"politis28", 28}}) {
    EXPECT_EQ(layout_named(name).channel_count(), channels) << name;
  }
  const Layout system_h = layout_named("22.2");
  EXPECT_TRUE(system_h.speakers[3].subwoofer && system_h.speakers[9].subwoofer);
  EXPECT_EQ(system_h.speakers[10], (Loudspeaker{"M+090", 11, 90, 0}));
}

TEST(Layouts, BuiltInOnesAreSymmetricAndStandardNamesCountTheirLayers) {
  ASSERT_EQ(builtin_layouts().size(), 12);
  for (const v1::BuiltinLayout& builtin : builtin_layouts()) {
    if (builtin.headphones()) continue;
    const std::string& name = builtin.layout().name();
    std::vector<Loudspeaker> speakers = layout_named(name).speakers;
    std::erase_if(speakers, [](const Loudspeaker& speaker) { return speaker.subwoofer; });
    int upper = 0, middle = 0, bottom = 0;
    for (const Loudspeaker& speaker : speakers) {
      upper += speaker.elevation_deg > 0;
      middle += speaker.elevation_deg == 0;
      bottom += speaker.elevation_deg < 0;
      const auto mirrors = [&](const Loudspeaker& other) {
        return other.elevation_deg == speaker.elevation_deg &&
               std::fmod(other.azimuth_deg + speaker.azimuth_deg, 360) == 0;
      };
      EXPECT_EQ(std::ranges::count_if(speakers, mirrors), 1) << name << ' ' << speaker.name;
    }
    EXPECT_EQ(std::to_string(upper) + "+" + std::to_string(middle) + "+" + std::to_string(bottom),
              name == "politis28" ? "8+14+6" : name);
  }
}

TEST(Layouts, Bs2051AgreesWithTheEbuAdmRenderer) {
  const std::string table = SECTORD_SOURCE_DIR "/../shared/data/layouts/2051_layouts.yaml";
  if (!std::filesystem::exists(table)) GTEST_SKIP() << table << " is absent";
  const YAML::Node systems = YAML::LoadFile(table);
  ASSERT_EQ(systems.size(), 10);
  for (const YAML::Node& system : systems) {
    Layout expected{system["name"].Scalar(), {}};
    for (const YAML::Node& channel : system["channels"]) {
      expected.speakers.push_back({.name = channel["name"].Scalar(),
                                   .channel = expected.channel_count() + 1,
                                   .azimuth_deg = channel["position"]["az"].as<double>(),
                                   .elevation_deg = channel["position"]["el"].as<double>(),
                                   .subwoofer = channel["is_lfe"].as<bool>(false)});
    }
    EXPECT_EQ(layout_named(expected.name), expected) << expected.name;
  }
}

TEST(Printing, YamlAndJsonReadBackTheSame) {
  const v1::Settings settings = assigned(
      {"gain_db=-0.1", "sector_orders=[{to_hz: 1e3, order: 1}]", "layout=7.1",
       R"(custom_layout={name: "default", speakers: [{name: "a: #\"ü\\", azimuth_deg: 1e-7}, {name: "null", azimuth_deg: 9}]})"});
  EXPECT_EQ(settings.custom_layout().speakers(0).name(), "a: #\"ü\\");
  EXPECT_EQ(load_text(to_yaml(settings)).settings.DebugString(), settings.DebugString());
  EXPECT_EQ(load_text(to_json(settings)).settings.DebugString(), settings.DebugString());
  EXPECT_EQ(from_json(to_json(settings)).DebugString(), settings.DebugString());
}

TEST(Printing, JsonNumbersAreNumbersZeroIncluded) {
  v1::WatchAnalysisResponse report;
  report.set_frame_time(1ULL << 40);
  report.mutable_dominant()->set_diffuseness(0.1F);
  const std::string json = to_json(report);
  for (const char* part :
       {R"("frame_time":1099511627776,)", R"("azimuth_deg":0,)", R"("diffuseness":0.1,)", R"("bands":[])"}) {
    EXPECT_THAT(json, HasSubstr(part));
  }
}

}  // namespace
}  // namespace sectord::config
