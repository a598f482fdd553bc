// Tables that say little of themselves, and files with likely slips.

#include <map>

#include "layout_support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string iem(const std::string& elements) {
  return R"({"LoudspeakerLayout": {"Loudspeakers": [)" + elements + "]}}";
}

std::map<int, double> azimuths_by_channel(const std::string& text) {
  std::map<int, double> azimuths;
  for (const Loudspeaker& speaker : speakers_of(text)) azimuths[speaker.channel] = speaker.azimuth_deg;
  return azimuths;
}

TEST(LayoutTables, LoudspeakerNumbersAreChannels) {
  for (const char* text : {"Speaker No.,Az\n5,110\n1,30\n2,-30", "#;az\n#5;110\n#1;30\n#2;-30",
                           "name,az\n5,110\n1,30\n2,-30", "ID,Name,Az\n5,a,110\n1,b,30\n2,c,-30",
                           "Nr.;Az\n5,0;110\n1,0;30\n2,0;-30", "index az\n4 110\n0 30\n1 -30"}) {
    EXPECT_EQ(azimuths_by_channel(text), (std::map<int, double>{{1, 30}, {2, -30}, {5, 110}})) << text;
    EXPECT_THAT(imported(text).warnings, ElementsAre(HasSubstr("numbers are taken for their channels")))
        << text;
  }
  EXPECT_EQ(azimuths_by_channel("speaker,channel,az\n2,1,30\n1,2,-30"),
            (std::map<int, double>{{1, 30}, {2, -30}}));
  EXPECT_THAT(imported("No,az\n1,30\n2,-30").warnings, ElementsAre());
}

TEST(LayoutTables, NumbersThatCannotBeChannelsGetAWarning) {
  for (const char* text : {"name,az\nS2,30\nS1,-30", "name,az\n101,30\n102,-30", "speaker,az\n2,30\n2,-30"}) {
    EXPECT_EQ(azimuths_by_channel(text), (std::map<int, double>{{1, 30}, {2, -30}})) << text;
    EXPECT_THAT(imported(text).warnings, ElementsAre(HasSubstr("the channels follow the rows"))) << text;
  }
}

TEST(LayoutTables, AHeadingMayBeAComment) {
  for (const char* text : {"# elevation,azimuth\n5,30\n0,-30", "# Hall\n## el az\n# in degrees\n5 30\n0 -30",
                           "% Hall\n% el az\n5 30\n0 -30", "// el;az\n5;30\n0;-30",
                           "# el,az\ndeg,deg\n5,30\n0,-30", "# azimuth,elevation\nel,az\n5,30\n0,-30"}) {
    EXPECT_EQ(speakers_of(text), (Speakers{{"1", 1, 30, 5}, {"2", 2, -30}})) << text;
    EXPECT_THAT(imported(text).warnings, ElementsAre()) << text;
  }
}

TEST(LayoutTables, PlainNumbersNeedNoHeading) {
  for (const char* text :
       {"22.5 0\n-30 45", "22.5, 0\n-30, 45\n", "Hall\n22,5;0;\n-30;45;", "2\t-30\t45\n1\t22.5\t0"}) {
    EXPECT_THAT(speakers_of(text),
                testing::UnorderedElementsAre(Loudspeaker{"1", 1, 22.5}, Loudspeaker{"2", 2, -30, 45}))
        << text;
    EXPECT_THAT(imported(text).warnings, testing::Contains(HasSubstr("there is no heading"))) << text;
  }
  EXPECT_EQ(speakers_of("30\n-30"), (Speakers{{"1", 1, 30}, {"2", 2, -30}}));
  EXPECT_EQ(speakers_of("L,30,0,2\nR,-30,0,3"), (Speakers{{"L", 1, 30, 0, 2}, {"R", 2, -30, 0, 3}}));
}

TEST(LayoutTables, NumbersThatMayMeanOtherThingsNeedOne) {
  const std::string unclear = "f:1: has no heading, and its numbers do not show what they are";
  expect_refusals(imported, {{"2 1 0\n2 -1 0\n-2 0 1", unclear},
                             {"200 150 10\n200 -150 10", unclear},
                             {"30 2.5\n-30 2.5", unclear},
                             {"0 30\n45 135", unclear},
                             {"30 2 10\n-30 2 40", unclear},
                             {"0.52 0\n-0.52 0", unclear},
                             {"30 0\n-30 0 2", "f:2: has 3 values, but line 1 has 2"},
                             {"30 0\n-3O 0\n90 0", "f:2: \"-3O\" stands among numbers"},
                             {"theta,phi\n30,0\n-30,0", "has no loudspeaker positions"}});
}

TEST(LayoutSlips, LikelyUnitsAreNamed) {
  for (const auto& [text, unit] : std::map<std::string, std::string>{
           {"az,el\n0.52,0\n5.76,0.6", "radians"},
           {"az,el\n0.52,0\n3.14,30", "radians"},
           {iem(R"({"Azimuth": 0.52, "Elevation": 0}, {"Azimuth": -0.52, "Elevation": 0})"), "radians"},
           {"az,r\n30,120\n-30,95", "centimetres"},
           {"az,r\n30,1.8\n-30,1.8\n0,170", "centimetres"},
           {"[{x_m: 90, y_m: 60}, {x_m: 90, y_m: -60}]", "centimetres"}})
    EXPECT_THAT(imported(text).warnings, ElementsAre(HasSubstr("likely in " + unit))) << text;
  for (const char* text : {"az,el\n1,0\n-1,30", "az,r\n30,12\n-30,12\n0,70", "front,right\n20,1\n20,-1"})
    EXPECT_THAT(imported(text).warnings, ElementsAre()) << text;
  expect_refusals(imported,
                  {{"az,r\n30,180\n-30,240",
                    "f:3: speakers[2].distance_m: 240 is not allowed (if it is in centimetres, write 2.4)"},
                   {"az,r\n30,2400\n-30,2400", "in millimetres, write 2.4"},
                   {"x,y\n300,200\n300,-200", "likely in centimetres or millimetres"}});
}

TEST(LayoutSlips, FoldedAnglesGetAWarningWithTheirLine) {
  EXPECT_THAT(imported(iem(R"({"Azimuth": 30, "Elevation": 0}, {"Azimuth": 0,)"
                           "\n"
                           R"("Elevation": -170})"))
                  .warnings,
              ElementsAre(HasSubstr("f:2: an elevation of -170 is past the pole, and is taken as -10")));
  EXPECT_THAT(imported("add_spkr A 1 30 0\nadd_spkr B 1 1100 0").warnings,
              ElementsAre(HasSubstr("f:2: an azimuth of 1100 is more than a full turn, and is taken as 20")));
}

TEST(LayoutSlips, WordsAfterJsonAreIgnoredButNoFurtherLoudspeakers) {
  const std::string pair = iem(R"({"Azimuth": 30, "Elevation": 0}, {"Azimuth": -30, "Elevation": 0})");
  for (const char* tail : {"\nnull;", "\n\nundefined\n", ";", ","})
    EXPECT_THAT(imported(pair + tail).warnings, ElementsAre(HasSubstr("after the end of the JSON"))) << tail;
  expect_refusals(imported,
                  {{pair + "\n" + pair, "not valid YAML"}, {pair + R"(, {"Azimuth": 9)", "not valid YAML"}});
}

TEST(LayoutSlips, AMissingLevelOfJsonIsNamed) {
  const std::string list = R"([{"Azimuth": 30, "Elevation": 0}])";
  expect_refusals(
      imported,
      {{R"({"LoudspeakerLayout": )" + list + "}", "lacks the list \"Loudspeakers\""},
       {R"({"GenericLayout": {"Items": )" + list + "}}", "lacks the list \"Elements\""},
       {R"({"Loudspeakers": )" + list + "}", "the key \"LoudspeakerLayout\" is missing"},
       {R"({"Decoder": )" + iem(R"({"Azimuth": 30})") + "}", "the key \"LoudspeakerLayout\" is missing"},
       {list, "the key \"LoudspeakerLayout\" is missing"}});
}

TEST(LayoutSlips, AFaultIsBlamedOnThePlaceInTheFile) {
  const auto on = [](int channel) {
    return R"({"Azimuth": 30, "Elevation": 0, "Channel": )" + std::to_string(channel) + "},";
  };
  const std::string imaginary = R"({"IsImaginary": true},)";
  expect_refusals(imported,
                  {{iem(on(999) + on(1) + on(2)), "speakers[1].channel"},
                   {iem(imaginary + on(2) + on(0)), "speakers[3].channel"},
                   {iem(on(5) + on(5) + on(1)), "speakers[2].channel: channel 5 is already taken"}});
}

}  // namespace
}  // namespace sectord::config
