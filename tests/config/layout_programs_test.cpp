// The files of SpatGRIS, VISR, ICST, Spat and vbap, and SPARTA's arrays.

#include "config/schema/arrays.hpp"
#include "config/schema/text.hpp"
#include "layout_support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

ImportedLayout seed(const std::string& name) { return import_layout_file(kSeeds + name); }

/// The mapped loudspeakers of a seed, without the tuning that the tests read from the message.
Speakers placed(const std::string& name) {
  Speakers speakers;
  for (const Loudspeaker& one : speakers_in(kSeeds + name))
    speakers.push_back({one.name, one.channel, one.azimuth_deg, one.elevation_deg, one.distance_m,
                        one.gain_db, one.subwoofer});
  return speakers;
}

TEST(SpatGris, OldFilesCountAzimuthClockwise) {
  EXPECT_EQ(placed("spatgris2.xml"),
            (Speakers{{"3", 3, 40, 0, {}, -2}, {"1", 1, -100, 35}, {"7", 7, 0, 0, {}, 0, true}}));
  EXPECT_THAT(seed("spatgris2.xml").warnings, ElementsAre(HasSubstr(":6: a direct output")));
}

TEST(SpatGris, AnOldCubeHasItsRadiusOnTheFloorAndItsCeilingAt90) {
  EXPECT_EQ(
      speakers_of(
          R"(<SpeakerSetup SpatMode="1"><Ring><Speaker Azimuth="90" Zenith="90" Radius="1" OutputPatch="1"/>
      <Speaker Azimuth="0" Zenith="45" Radius="0.5" OutputPatch="2"/></Ring></SpeakerSetup>)"),
      (Speakers{{"1", 1, -90, 45}, {"2", 2, 0, 45}}));
}

TEST(SpatGris, Version3HasXToTheRightAndNoMetres) {
  EXPECT_EQ(placed("spatgris3.xml"),
            (Speakers{{"2", 2, 45, 0, {}, -3}, {"1", 1, -90, 45}, {"9", 9, 0, 0, {}, 0, true}}));
  const ImportedLayout room = seed("spatgris3.xml");
  EXPECT_THAT(room.warnings, ElementsAre(HasSubstr("\"muted\" is ignored"), HasSubstr("a direct output"),
                                         HasSubstr("not in metres")));
  ASSERT_EQ(room.layout.speakers(0).eq_size(), 2);
  for (const v1::EqBand& band : room.layout.speakers(0).eq()) {
    EXPECT_EQ(band.type(), "high_pass");
    EXPECT_EQ(band.frequency_hz(), 70);
    EXPECT_NEAR(band.q(), 1 / kRootTwo, 1e-5);
  }
}

TEST(SpatGris, Version4MovesAndTurnsItsGroups) {
  EXPECT_EQ(placed("spatgris4.xml"), (Speakers{{"4", 4, 180}, {"5", 5, 45}, {"6", 6, -90, 45}}));
}

TEST(Visr, HasOurAxesAndDelaysInSeconds) {
  EXPECT_EQ(
      placed("visr.xml"),
      (Speakers{{"Side", 2, 90, 0, 3, kHalfDb}, {"High", 1, -40, 25, 3, -1.5}, {"6", 6, 0, 0, {}, 0, true}}));
  EXPECT_EQ(seed("visr.xml").layout.speakers(1).delay_ms(), 2);
  EXPECT_THAT(seed("visr.xml").warnings, ElementsAre(HasSubstr(":2: a filter"), HasSubstr(":4: a virtual"),
                                                     HasSubstr(":6: a subwoofer's")));
  EXPECT_EQ(speakers_of(R"(<panningConfiguration dimension="2" infinite="true">
      <loudspeaker channel="1"><cart x="2" y="2" z="1"/></loudspeaker>
      <loudspeaker channel="2"><polar az="-45" el="10" r="4"/></loudspeaker></panningConfiguration>)"),
            (Speakers{{"1", 1, 45}, {"2", 2, -45}}));
}

TEST(Icst, APresetKeepsItsChannelsAndActiveFilters) {
  EXPECT_EQ(placed("icst.xml"),
            (Speakers{{"A", 1, 90, 0, 2, kHalfDb}, {"B", 3, 0, 53.13, 5}, {"C", 4, -90, 0, 2, 0, true}}));
  const v1::Layout layout = seed("icst.xml").layout;
  ASSERT_EQ(layout.speakers(0).eq_size(), 1);
  const v1::EqBand& band = layout.speakers(0).eq(0);
  EXPECT_EQ(std::tuple(band.type(), band.frequency_hz(), band.q(), band.gain_db()),
            std::tuple("peak", 400, 2, -20));
  EXPECT_EQ(layout.speakers(1).eq_size() + layout.speakers(2).eq_size(), 0);
}

TEST(Icst, ASnapshotGivesDirections) {
  EXPECT_EQ(placed("ambiscore.xml"), (Speakers{{"2", 2, -45}, {"Top", 1, 60, 40}}));
}

TEST(Spat, CountsAzimuthClockwise) {
  EXPECT_EQ(placed("spat.txt"),
            (Speakers{{"Front left", 1, 35, 0, 2.5}, {"2", 2, -35, 0, 2.5, -4}, {"3", 3, -120, 20, 2.5}}));
  EXPECT_EQ(seed("spat.txt").layout.speakers(2).delay_ms(), 1.5);
  EXPECT_EQ(imported("/speakers/correction/delay \"auto\"\n/speakers/az -30 30\n/speaker/1/delay 3")
                .layout.speakers(0)
                .delay_ms(),
            0);
}

TEST(SpatAndVbap, MessagesAreFoundWhereverTheyAreKept) {
  for (const char* text : {
           "/speakers/aed -45 0 1 90 0 1",
           "/speakers/aed\n-45. 0. 1.\n90. 0. 1.\n",
           "# Our speakers:\n/speakers/aed -45 0 1, 90 0 1",
           "# /speakers/aed 1 2 3\n/speaker/number 2, /speakers/ae -45 0 90 0;",
           "/bus/2/speakers/xy -0.7071068 0.7071068 1 0\n/bus/2/speakers/directions/xyz 0 1 0 0 1 0",
           "/speaker/2/xyz 1 0 0\n/speaker/1/aed -45 0 1",
           R"({"/speaker/number" : 2, "/speakers/aed" : [ -45.0,0,1, 90,0,1 ]})",
           R"({"patcher": {"boxes": [{"text": "spat5.pan~ @initwith \"/speakers/az -45 90\""}]}})",
           "{\\rtf1\\ansi\n\\f0\\fs24 \\cf0 /speaker/number 2\\\n/speakers/aed -45 0 1 90 0 1}",
           "define_loudspeakers 2 -45 90",
           "define_loudspeakers 3 315 0 90 0;\n",
           "#N canvas 0 0 9 9 12;\n#X obj 5 5 define_loudspeakers 2 -45 90, f 30;",
           R"({"patcher": {"boxes": [{"text": "define_loudspeakers 2 -45 90", "id": "a"}]}})",
           "description: /speakers/az 10 20\nspeakers: [{azimuth_deg: 45}, {azimuth_deg: -90}]",
       }) {
    EXPECT_EQ(speakers_of(text), (Speakers{{"1", 1, 45}, {"2", 2, -90}})) << text;
  }
  EXPECT_EQ(placed("vbap.pd"), (Speakers{{"1", 1, 50}, {"2", 2, -50}, {"3", 3, -180, 40}}));
}

TEST(OtherPrograms, FaultsNameTheLineAndTheCause) {
  expect_refusals(
      imported,
      {
          {"/speakers/aed -30 0 1 30 0", "f:1: \"/speakers/aed\": has 5 numbers; give 3"},
          {"/speakers/aed -30 0 1 22,5 0 1", "\"22,5\" is not allowed"},
          {"/speakers/az -30 30 9O 120", "\"9O\" is not allowed"},
          {"/speaker/number 3\n/speakers/az -30 30", "f:1: /speaker/number is 3, but 2"},
          {"/bus/1/speakers/az -30 30\n/bus/2/speakers/az -45 45", "f:2: \"/bus/2/speakers/az\" gives other"},
          {"define_loudspeakers -30 30", "give the dimensions first"},
          {"define_loudspeakers 3 -30 0 30", "has 3 angles"},
          {"define_loudspeakers 2 -30 30\ndefine_loudspeakers 2 -45 45", "f:2: define_loudspeakers differs"},
          {"<SPEAKER_SETUP>\n<SPEAKER_1><POSITION X='0' Y='0' Z='0'/></SPEAKER_1></SPEAKER_SETUP>",
           "f:2: a loudspeaker stands where the listener is"},
          {"<panningConfiguration>\n<loudspeaker channel='1'/></panningConfiguration>",
           "f:2: loudspeaker: give either"},
          {"<ambiscore><trajectory/></ambiscore>", "with 0 snapshots"},
      });
}

TEST(OtherPrograms, AKnownFileWithoutPositionsIsNamed) {
  expect_refusals(imported,
                  {
                      {"// A pair\n#DECODERMATRIX\n0.7 0.7\n0.7 -0.7\n#END", "an ambix decoder preset"},
                      {"<SPAT_GRIS_PROJECT_DATA/>", "a SpatGRIS project"},
                      {"<arrayconfiguration/>", "a VISR file of gains and delays"},
                      {"<shopping/>", "its root is \"shopping\""},
                      {"#N canvas 0 0 9 9 12;\n#X obj 5 5 dac~;", "a Pd patch"},
                      {R"({"patcher": {"boxes": []}})", "a Max patch"},
                      {"\n<!DOCTYPE html>\n<html><br>", "a web page"},
                      {"\x89HDF\r\n", "a SOFA or other HDF5 file"},
                      {"radius_m: 0.1\ncapsules: []", "a microphone array"},
                  });
}

TEST(SpartaArray, IsSortedByChannelAndNeedsARadius) {
  const std::string text = read_text_file(kSeeds + "../array/sparta.json");
  const v1::MicrophoneArray array = parse_array(text, "f");
  EXPECT_EQ(array.radius_m(), 0.02);
  EXPECT_EQ(array.capsules(0).azimuth_deg(), 45);
  EXPECT_EQ(array.capsules(1).elevation_deg(), -35);
  const std::string bare = "{" + text.substr(text.find("\"Name\""));
  std::string measured = bare;
  for (std::size_t at = 0; (at = measured.find("\"Radius\": 1", at)) != std::string::npos;)
    measured.replace(at, 11, "\"Radius\": 0.03");
  EXPECT_EQ(parse_array(measured, "f").radius_m(), 0.03);
  expect_refusals([](const std::string& json) { return parse_array(json, "f"); },
                  {{bare, "SPARTA's capsule directions, but not the sphere's radius"},
                   {std::string(text).replace(text.find("\"Channel\": 3"), 12, "\"Channel\": 7"),
                    "is 4 where 3 is due"}});
}

}  // namespace
}  // namespace sectord::config
