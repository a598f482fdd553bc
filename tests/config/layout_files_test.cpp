// Other programs' layouts, spreadsheets, coordinates and exports.

#include "config/schema/layout_files.hpp"

#include <map>

#include "config/schema/layouts.hpp"
#include "config/schema/print.hpp"
#include "layout_support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string repeated(const std::string& part, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += part;
  return text;
}

TEST(LayoutFiles, CoordinatesAreSeenFromTheListener) {
  EXPECT_EQ(speakers_of(R"(listener: {x_m: 10, y_m: 5, z_m: 1}
speakers: [{x_m: 11, y_m: 6}, {x_m: 10, y_m: 2, z_m: 5}, {azimuth_deg: 180}, {x_m: 10, y_m: 5, subwoofer: true}])"),
            (Speakers{{"1", 1, 45, 0, kRootTwo},
                      {"2", 2, -90, 53.130102, 5},
                      {"3", 3, 180},
                      {"4", 4, 0, 0, {}, 0, true}}));
  EXPECT_EQ(speakers_of("listener: {facing_deg: 90}\nspeakers: [{x_m: 0, y_m: 2}, {x_m: 3, y_m: 0}]"),
            (Speakers{{"1", 1, 0, 0, 2}, {"2", 2, -90, 0, 3}}));
}

TEST(LayoutFiles, IemAndSparta) {
  EXPECT_EQ(speakers_in(kSeeds + "iem.json"),
            (Speakers{{"1", 1, -150, 80, 3}, {"2", 2, -30, 0, 2, kHalfDb}, {"9", 9, 0, 0, {}, 0, true}}));
  EXPECT_THAT(parse_update({"layout=" + kSeeds + "iem.json"}).warnings,
              ElementsAre(HasSubstr("iem.json:3: Gain becomes"), HasSubstr("iem.json:4: an imaginary"),
                          HasSubstr("iem.json:5: an elevation of 100"),
                          HasSubstr("iem.json:5: a real loudspeaker's Gain of 0")));
  EXPECT_EQ(speakers_in(kSeeds + "sparta.json"), (Speakers{{"1", 1, 45, 10}, {"2", 2, -45, 10}}));
}

TEST(LayoutFiles, JsonEscapesInPairsAreOneCharacter) {
  EXPECT_EQ(imported(R"({"name": "\ud83d\udd0a", "speakers": [{"azimuth_deg": 9}, {"azimuth_deg": 0}]})")
                .layout.name(),
            "\U0001F50A");
}

TEST(LayoutFiles, AmbDecTakesChannelsFromItsPorts) {
  EXPECT_EQ(speakers_in(kSeeds + "room.ambdec"),
            (Speakers{{"L", 3, 30, 0, 2.5}, {"R", 1, -30, 5, 2}, {"Sub", 8, 0, 0, 3, 0, true}}));
  const std::string two_cards = "/version 1\nadd_spkr L 1 30 0 a:out_7\nadd_spkr R 1 -30 0 b:out_5";
  EXPECT_EQ(speakers_of(two_cards), (Speakers{{"L", 1, 30, 0, 1}, {"R", 2, -30, 0, 1}}));
  EXPECT_THAT(imported(two_cards).warnings, ElementsAre(HasSubstr("channels follow the list")));
}

TEST(LayoutFiles, EarCountsFromZeroAndPlacesByLabel) {
  EXPECT_EQ(speakers_in(kSeeds + "ear.yaml"), (Speakers{{"M+030", 1, 28, 2, 2, kHalfDb},
                                                        {"UH+180", 3, 180, 45},
                                                        {"LFE1", 4, 0, 0, {}, 0, true},
                                                        {"M-SC", 5, -15, 0}}));
  EXPECT_EQ(speakers_of("- {channel: 1, names: B+045}\n- {channel: 0, names: U-110}"),
            (Speakers{{"B+045", 2, 45, -30}, {"U-110", 1, -110, 30}}));
}

TEST(LayoutFiles, SsrUnfoldsItsArrays) {
  EXPECT_EQ(import_layout_file(kSeeds + "ssr.asd").layout.name(), "Stage & hall");
  Speakers speakers = speakers_in(kSeeds + "ssr.asd");
  const Speakers expected{
      {"1", 1, 90, 0, 2, -20},     {"3", 3, 0, 0, {}, 0, true},   {"10", 10, 45, 0, kRootTwo},
      {"11", 11, 0, 0, 1},         {"12", 12, -45, 0, kRootTwo},  {"13", 13, 135, 0, kRootTwo},
      {"14", 14, 180, 0, 1},       {"15", 15, -135, 0, kRootTwo}, {"16", 16, 0, 0, 2},
      {"17", 17, 120, 0, 2},       {"18", 18, -120, 0, 2},        {"19", 19, 90, 0, 3},
      {"20", 20, 80, 0, 3},        {"21", 21, 45, 0, kRootTwo},   {"22", 22, 0, 0, 2},
      {"23", 23, -45, 0, kRootTwo}};
  ASSERT_EQ(speakers.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_NEAR(speakers[i].azimuth_deg, expected[i].azimuth_deg, 1e-4) << i;
    speakers[i].azimuth_deg = expected[i].azimuth_deg;
    EXPECT_EQ(speakers[i], expected[i]) << i;
  }
}

TEST(LayoutFiles, SsrDelaysAreSecondsAndANegativeWeightInverts) {
  const v1::Speaker speaker = imported(R"(<reproduction_setup>
      <loudspeaker delay="0.005" weight="-0.5"><position x="1" y="1"/></loudspeaker>
      <loudspeaker><position x="1" y="-1"/></loudspeaker></reproduction_setup>)")
                                  .layout.speakers(0);
  EXPECT_EQ(speaker.delay_ms(), 5);
  EXPECT_EQ(speaker.gain_db(), kHalfDb);
  EXPECT_TRUE(speaker.invert());
}

TEST(LayoutFiles, ASpreadsheetIsReadAsItIsSaved) {
  EXPECT_EQ(speakers_in(kSeeds + "table.csv"), (Speakers{{"L; \"big\"", 1, 22.5, 0, 2.4, -1.5},
                                                         {"R", 2, -22.5, 10},
                                                         {"Sub 1", 4, 0, 0, {}, 0, true}}));
  for (const char* text : {
           "azimuth_deg,elevation_deg\n29.9,0\n-29.9,5",
           "Hall - stalls: plan\n,,\n,AZIMUTH,ELEVATION\n,\"29,9\",0\n\n,330.1,5\n",
           "sep=;\r\n#;Az;El\r\n#1;29,9;0\r\n#2;\u221229,9;5\r\n",
           "# Measured twice\nel\taz\n0\t29,9\n5\t-29,9\n",
           "  azimuth   elevation\n  29.9   0 \n -29.9   5\n",
           "az;el;note\ndeg;°;-\n29,9;0;\n-29,9;5;\nTotal;5;",
           "```yaml\r\nspeakers: [{azimuth_deg: 29.9}, {azimuth_deg: -29.9, elevation_deg: 5}]\r\n```",
           "SPEAKERS: [{AzimuthDeg: 29.9}, {Azimuth-Deg: 330.1, ELEVATION_DEG: 5}]",
           "- &a {azimuth_deg: 29.9, elevation_deg: 0}\n- {<<: *a, azimuth_deg: -29.9, elevation_deg: 5}",
       }) {
    EXPECT_EQ(speakers_of(text), (Speakers{{"1", 1, 29.9, 0}, {"2", 2, -29.9, 5}})) << text;
  }
  EXPECT_EQ(speakers_of("right,front\n0,2\n3,0"), (Speakers{{"1", 1, 0, 0, 2}, {"2", 2, -90, 0, 3}}));
  EXPECT_THAT(imported("x,y\n0,2\n3,0").warnings, ElementsAre(HasSubstr("f:1: x is taken as front")));
  EXPECT_EQ(speakers_of("X,Y,Z,Sub\n2,0,0,\n0,3,0,\n1,0,0,x"),
            (Speakers{{"1", 1, 0, 0, 2}, {"2", 2, 90, 0, 3}, {"3", 3, 0, 0, 1, 0, true}}));
}

TEST(LayoutFiles, BlocksUnderRepeatedHeadingsAreJoined) {
  const std::string blocks = "Floor\nName;Az;El\nA;45;-30\nB;-45;-30\n\nCeiling;;\nName;Az;El\nC;0;90\n";
  EXPECT_EQ(speakers_of(blocks), (Speakers{{"A", 1, 45, -30}, {"B", 2, -45, -30}, {"C", 3, 0, 90}}));
  EXPECT_THAT(imported(blocks).warnings, ElementsAre("f:6: \"Ceiling\" is taken for a title"));
  EXPECT_EQ(speakers_of("az\n30\nAZ\n-30"), (Speakers{{"1", 1, 30}, {"2", 2, -30}}));
  EXPECT_EQ(speakers_of("Name,Azimuth,Zone\nL,30,front\nR,\u221230,front"),
            (Speakers{{"L", 1, 30}, {"R", 2, -30}}));
}

TEST(LayoutFiles, NamesMarkSubwoofersAndTheirSides) {
  for (const char* name : {"Sub Front", "Subs", "LFE2", "sub_a", "FrontSub", "Subwoofer 1"})
    EXPECT_TRUE(speakers_of(std::string("name,az\nL,30\nR,-30\n") + name + ",0")[2].subwoofer) << name;
  EXPECT_FALSE(speakers_of("name,az\nL,30\nR,-30\nSubway,0")[2].subwoofer);
  const Speakers sided = speakers_of("name,az\nL,30\nR,-30\nLeft Sub,\nSUBR,\nSub stage left,\nSub L2,20");
  for (const auto& [index, azimuth_deg] : {std::pair(2, 90), {3, -90}, {4, 0}, {5, 20}})
    EXPECT_EQ(sided[index].azimuth_deg, azimuth_deg) << index;
}

TEST(LayoutFiles, LikelySlipsGetAWarning) {
  for (const auto& [text, warning] : std::map<std::string, std::string>{
           {"name,az\nL,-30\nR,30\nC,0", "azimuth is positive to the left"},
           {"name,az\nL,30\nR,-30\nSW1,0", "\"SW1\" gets full-range sound"},
           {"[{name: Sub, azimuth_deg: 0}, {azimuth_deg: 30}]", "\"Sub\" gets full-range sound"},
           {"az;r;delay (ms)\n30;3;8,7\n-30;6;0", "set align_distances=false"}})
    EXPECT_THAT(imported(text).warnings, ElementsAre(HasSubstr(warning))) << text;
  for (const char* text : {"name,az\nStage left,-30\nStage right,30", "name,az\nSW,135\nSE,-135",
                           "az;r;delay (ms)\n30;3;0\n-30;6;10"})
    EXPECT_THAT(imported(text).warnings, ElementsAre()) << text;
}

TEST(LayoutFiles, FaultsNameTheLineAndTheCause) {
  const std::string pair = "speakers:\n- {azimuth_deg: 30}\n";
  expect_refusals(
      imported,
      {
          {pair + "- {x_m: 1}", "f:3: speakers[2].y_m: is missing"},
          {pair + "- {x_m: 1, y_m: 1, azimuth_deg: 0}", "f:3: speakers[2]: give either"},
          {pair + "- {x_m: 2400, y_m: 0}", "f:3: speakers[2]: is 2400 m from the listener"},
          {pair + "- {azimuth_deg: 0}\nlistener: {x_m: 1}", "f:4: listener: counts only for"},
          {pair + "- {azimuth_deg: 22,5}", "f:3: a comma stands before \"5\"; write a decimal point"},
          {R"({"Decoder": {"Matrix": [[1]]}})", "f: has no loudspeaker positions"},
          {"<asdf><scene_setup/></asdf>", "f: has no loudspeaker positions"},
          {"/version 3\n/end", "f: has no loudspeaker positions"},
          {"screen: null", "f: has no loudspeaker positions"},
          {"{\"GenericLayout\": {\"Elements\": [\n{\"Azimuth\": 3}]}}", "f:2: Elevation: is missing"},
          {"/dec/speakers 3\nadd_spkr L 1 30 0\nadd_spkr R 1 -30 0",
           "f:1: /dec/speakers is 3, but there are 2"},
          {"/version 3\nadd_spkr L 1 22,5 0", "f:2: azimuth: \"22,5\" is not allowed"},
          {"- {channel: 0, names: Left}", "f:1: \"Left\" has no position"},
          {"<asdf>\n<reproduction_setup>\n</asdf>", "f:3: not valid XML"},
          {"<asdf><reproduction_setup>\n<loudspeaker/></reproduction_setup></asdf>",
           "f:2: position: is missing"},
          {"az,el\n30,0\n22,5,0", "f:3: has 3 values, but the heading has 2; with decimal commas"},
          {"az,el,r\n30,0,\n22,5,0,", "f:3: has 4 values"},
          {"Title\naz;el\n30;0\n\n0;91", "f:5: speakers[2].elevation_deg"},
          {"az;gain\n", "f:1: column \"gain\": give the values in db"},
          {"az;distance (ft)\n", "f:1: column \"distance (ft)\": give the values in m"},
          {"az;Distance (in)\n", "give the values in m"},
          {"az;Distance (')\n", "give the values in m"},
          {"X (in);Y (in)\n120;60", "give the values in m"},
          {"az;el\n30;0\nel;az;r\n0;-30;2", "f:3: this heading differs from that of line 1"},
          {"az;r\ndeg;cm\n30;150", "give the values in m"},
          {"az;elevaton\n", "did you mean elevation_deg?"},
          {"az;Azimuth\n", "two columns give azimuth_deg"},
          {"az;name\n30;\"L\n-30;R", "f:2: a quotation mark is never closed"},
          {"PK\x03\x04", "save it as CSV"},
      });
}

TEST(LayoutFiles, AnAzimuthOfAnotherKindIsNamed) {
  expect_refusals([](const std::string& text) { return import_layout(text, "f.csv"); },
                  {{"Name,Azimuth (clockwise)\nL,330", "f.csv:1: unknown column \"Azimuth (clockwise)\""}});
}

TEST(LayoutFiles, LimitsStopBombs) {
  std::string aliases = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 20; ++i) {
    const std::string name = "a" + std::to_string(i);
    aliases.append(name).append(": &").append(name).append(" [");
    aliases += repeated("*a" + std::to_string(i - 1) + ", ", 9) + "]\n";
  }
  const std::string ring =
      R"(<circular_array number="1000"><first><position x="1" y="0"/></first></circular_array>)";
  expect_refusals(
      imported,
      {
          {aliases, "the limit is 100000 values"},
          {"a: &a " + repeated("x", 100'000) + "\nb: [" + repeated("*a, ", 50) + "]", "4 MiB of text"},
          {"speakers: &a [*a]", "an alias stands inside its own anchor"},
          {repeated("[", 40) + repeated("]", 40), "the limit is 32 levels"},
          {repeated("{\"a\":", 100'000), "the limit is 32 levels"},
          {repeated("- ", 1000), "the limit is 32 levels"},
          {repeated("<a>", 100'000) + repeated("</a>", 100'000), "the limit is 32 levels"},
          {"<reproduction_setup>" + repeated(ring, 100) + "</reproduction_setup>", "more than 1024"},
          {"azimuth\n" + repeated("1\n", 100'000), "more than 1024"},
          {repeated(" ", (1 << 20) + 1), "the limit is 1 MiB"},
      });
}

TEST(LayoutFiles, ExportsReadBackTheSame) {
  for (const v1::BuiltinLayout& builtin : builtin_layouts()) {
    v1::Layout layout = builtin.layout();
    layout.mutable_speakers(0)->set_gain_db(-1.5);
    EXPECT_EQ(to_json(imported(export_layout(layout, "iem")).layout), to_json(layout));
  }
  const v1::Layout measured = imported("az,el,r,sub\n30,1,2.5,\n0,0,3,x\n-30,5,2,").layout;
  EXPECT_EQ(to_json(imported(export_layout(measured, "iem")).layout), to_json(measured));
  const v1::Layout tuned = import_layout_file(kSeeds + "own.yaml").layout;
  EXPECT_EQ(to_json(imported(export_layout(tuned, "yaml")).layout), to_json(tuned));
}

TEST(LayoutFiles, RealSamplesGiveTheirLoudspeakers) {
  const std::string folder = SECTORD_SOURCE_DIR "/../shared/data/layouts/";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << folder << " is absent";
  for (const auto& [file, count] : std::map<std::string, std::size_t>{{"9plus10plus3.json", 22},
                                                                      {"CUBE.json", 25},
                                                                      {"test2.json", 84},
                                                                      {"Dome_29.json", 20},
                                                                      {"Partial_frontal.json", 9},
                                                                      {"hexagon.ambdec", 6},
                                                                      {"3D7.1.ambdec", 7},
                                                                      {"bbc_listening_room.yaml", 34},
                                                                      {"2.1.asd", 3},
                                                                      {"circle.asd", 56}}) {
    EXPECT_EQ(speakers_in(folder + file).size(), count) << file;
  }
  EXPECT_EQ(speakers_in(folder + "Dome_29.json")[0], (Loudspeaker{"1", 1, -18, 0}));
  EXPECT_EQ(speakers_in(folder + "3D7.1.ambdec")[3], (Loudspeaker{"AUX0", 4, 180, 55, 1.8288}));
  EXPECT_EQ(speakers_in(folder + "bbc_listening_room.yaml")[27],
            (Loudspeaker{"U+180", 28, 180, 40, 1.91029}));
  EXPECT_NEAR(speakers_in(folder + "2.1.asd")[0].azimuth_deg, 30, 0.1);
  expect_refusals(speakers_in, {{folder + "22_2_NHK.json", "has no loudspeaker positions"},
                                {folder + "2051_layouts.yaml", "lists 10 layouts"}});
}

}  // namespace
}  // namespace sectord::config
