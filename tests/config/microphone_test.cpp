// The microphone's settings, array files, and the files that a client may name.

#include "config/schema/microphone.hpp"

#include "config/mapping/core_settings.hpp"
#include "config/schema/data_dirs.hpp"
#include "config/schema/print.hpp"
#include "support.hpp"

namespace sectord::config {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

const std::string kArrays = SECTORD_SOURCE_DIR "/config/arrays/";
const std::string kTable =
    "capsule,colatitude_deg,azimuth_deg,radius_m\n1,54.5,45,0.02\n2,125.5,-45,0.02\n3,125.5,135,0.02\n";
const std::string kLastRow = "4,54.5,-135,0.02\n";

Array array_named(const std::string& name) {
  return std::get<Array>(render_settings(assigned({"input=" + name})).input);
}
Array array_in(const std::string& name, const std::string& text) {
  return array_named(Folder().write(name, text));
}

std::string array_text(const std::string& start, const std::vector<Vec3>& directions) {
  std::string text = start + "\ncapsules:\n";
  for (const Vec3 direction : directions) {
    text += "- {azimuth_deg: " + std::to_string(azimuth_deg(direction)) +
            ", elevation_deg: " + std::to_string(elevation_deg(direction)) + "}\n";
  }
  return text;
}

TEST(Microphone, EveryKeyReachesTheCore) {
  const RenderSettings render = render_settings(load_text(R"(
input: zm1
zotter_cut_on_hz: [50, 500, 1400]
capsule_eq: em32
capsule_trims_db: [0.5, -1]
excluded_capsules: [19, 3, 3]
mounting: {position: end_fire, yaw_deg: 10, pitch_deg: 20, roll_deg: 30}
decoder: mode_matching
decoder_weighting: in_phase
direction_gains: [{azimuth_deg: 180, elevation_deg: 5, width_deg: 90, gain_db: -120}]
ambix_output: true
sector_output: energy
)")
                                                    .settings);
  EXPECT_EQ(render.microphone, (MicrophoneSettings{Encoding::kZotter,
                                                   {50, 500, 1400},
                                                   nullptr,
                                                   true,
                                                   {0.5, -1},
                                                   {3, 19},
                                                   {Mounting::Position::kEndFire, 10, 20, 30}}));
  EXPECT_EQ(render.decoder, DecoderMethod::kModeMatching);
  EXPECT_EQ(render.decoder_weighting, DecoderWeighting::kInPhase);
  EXPECT_THAT(render.direction_gains, ElementsAre(DirectionGain{180, 5, 90, -120}));
  EXPECT_TRUE(render.ambix_output);
  EXPECT_EQ(render.sector_output, Preserve::kEnergy);
  EXPECT_EQ(render_settings(assigned({"input=fuma"})).input, Input(Ambisonics{1, AmbisonicFormat::kFuma}));
}

TEST(Microphone, OneAngleOfTheMountingLeavesTheOthers) {
  const v1::Settings hung = assigned({"mounting={position: upside_down, pitch_deg: 15}"});
  EXPECT_EQ(render_settings(assigned({"mounting.yaw_deg=90"}, hung)).microphone.mounting,
            (Mounting{Mounting::Position::kUpsideDown, 90, 15, 0}));
  EXPECT_EQ(render_settings(assigned({"mounting=default"}, hung)).microphone.mounting, Mounting{});
}

TEST(Microphone, AnEncodersOwnKeySelectsIt) {
  const v1::Settings preset = assigned({"zotter_preset=20"}, assigned({"zotter_cut_on_hz=[1, 2, 3, 4]"}));
  EXPECT_THAT(render_settings(preset).microphone.cut_on_hz, ElementsAre(90, 680, 1650, 2600));
  EXPECT_EQ(render_settings(assigned({"encoder=tikhonov"}, preset)).microphone, MicrophoneSettings{});
  const v1::Settings measured = assigned({"responses_file=a.sofa"}, preset);
  EXPECT_EQ(measured.encoder(), "measured");
  EXPECT_EQ(assigned({"responses_file=default"}, measured).encoder(), "tikhonov");
}

TEST(Microphone, AnArraysKeysWaitThroughAmbisonicsButDoNotPassToAnother) {
  const v1::Settings first =
      assigned({"capsule_trims_db=[1]", "excluded_capsules=[30]", "mounting.yaw_deg=5"});
  const v1::Settings ambisonic = assigned({"input=n3d"}, assigned({"input=ambix"}, first));
  EXPECT_EQ(render_settings(ambisonic).microphone, (MicrophoneSettings{.mounting = {.yaw_deg = 5}}));
  EXPECT_EQ(to_json(assigned({"input=em32"}, ambisonic)), to_json(first));
  for (const v1::Settings& before : {first, ambisonic}) {
    const v1::Settings other = assigned({"input=zm1", "capsule_trims_db=[2]"}, before);
    EXPECT_EQ(render_settings(other).microphone,
              (MicrophoneSettings{.trims_db = {2}, .mounting = {.yaw_deg = 5}}));
    EXPECT_THAT(dropped_array_keys(before, other), ElementsAre("excluded_capsules"));
  }
  EXPECT_EQ(assigned({"input=em64"}, assigned({"responses_file=a.sofa"})).encoder(), "tikhonov");
  EXPECT_THAT(
      assigned({"input=default"}, assigned({"input=em64", "excluded_capsules=9"})).excluded_capsules(),
      IsEmpty());
  EXPECT_THAT(load_text("input: em32\nexcluded_capsules: 9", {"input=em64"}).settings.excluded_capsules(),
              IsEmpty());
}

TEST(Microphone, KeysThatDoNotFitTogetherAreRefused) {
  const std::string tetrahedron = "input: " + kArrays + "tetrahedron.yaml\n";
  expect_refusals(
      [](const std::string& text) { return render_settings(load_text(text).settings); },
      {
          {"input: em23", "(did you mean em32?); give em32, em64, zm1, ambix, n3d, fuma or an array file"},
          {"input: custom", "there is no custom_array"},
          {"input: em32.sofa", "give a SOFA file as responses_file"},
          {"input: fuma\ninput_order: 4", "show.yaml:2: input_order: FuMa has no order 4"},
          {"input: zm1\nexcluded_capsules: [20]",
           R"(show.yaml:2: excluded_capsules: there is no capsule 20; "zm1" has 19)"},
          {"excluded_capsules: [0]", "from 1 to 64"},
          {tetrahedron + "excluded_capsules: 1", "leaves 3 of 4"},
          {tetrahedron + "capsule_trims_db: [0, 0, 0, 0, 0]", "has 5 trims"},
          {tetrahedron + "sector_order: 2", "above the input's order"},
          {"encoder: measured", "give a SOFA file as responses_file"},
          {"zotter_preset: 7", "give 0, 5, 10, 15 or 20"},
          {"input: em64\nzotter_preset: 5", "this array has order 6"},
          {"zotter_preset: 5\nzotter_cut_on_hz: [1, 2, 3, 4]", "give either"},
          {"zotter_cut_on_hz: [90, 80, 700, 900]", "zotter_cut_on_hz[2]: 80 is not above 90"},
          {"zotter_cut_on_hz: [90, 800]", "has 2 frequencies; give 4"},
          {"direction_gains: [{azimuth_deg: 0}]", "direction_gains[1].gain_db: is missing"},
      });
}

TEST(Arrays, TheShippedOnesAgreeWithTheCoreAndTheMakersTables) {
  EXPECT_EQ(array_named("em32"), em32());
  const Array tetrahedron = array_named(kArrays + "tetrahedron.yaml");
  EXPECT_EQ(std::tuple(tetrahedron.order, tetrahedron.baffle, tetrahedron.directivity),
            std::tuple(1, Baffle::kOpen, 0.5));
  const std::string tables = SECTORD_SOURCE_DIR "/../shared/data/arrays/";
  if (!std::filesystem::exists(tables)) GTEST_SKIP() << tables << " is absent";
  for (const auto& [name, file] :
       {std::pair{"em32", "em32.csv"}, {"em64", "em64.csv"}, {"zm1", "zylia_zm1.csv"}}) {
    const Array shipped = array_named(name);
    const Array table = array_named(tables + file);
    EXPECT_EQ(table.order, shipped.order) << name;
    // The ZM-1's table has a radius that measurements contradict.
    EXPECT_EQ(shipped.radius_m, shipped.name == "zm1" ? 0.056 : table.radius_m) << name;
    ASSERT_EQ(table.capsules.size(), shipped.capsules.size());
    for (std::size_t i = 0; i < table.capsules.size(); ++i)
      EXPECT_LT(angle_between_deg(capsule_directions(table)[i], capsule_directions(shipped)[i]), 0.01)
          << name;
  }
}

TEST(Arrays, TheOrderFollowsFromTheGeometry) {
  EXPECT_EQ(array_in("a.yaml", array_text("radius_m: 0.042", capsule_directions(em32()))).order, 4);
  std::vector<Vec3> dome = spiral_grid(64);
  std::erase_if(dome, [](Vec3 direction) { return direction.z < 0; });
  EXPECT_EQ(array_in("a.yaml", array_text("radius_m: 0.042", dome)).order, 1);
  std::vector<Vec3> ring(16);
  for (int i = 0; i < 16; ++i) ring[i] = unit_vector(22.5 * i, 0);
  expect_refusals(
      [](const std::string& text) { return array_in("a.yaml", text); },
      {{array_text("radius_m: 0.042\norder: 4", dome), "too unevenly for order 4; give an order of at most"},
       {array_text("radius_m: 0.042", ring), "must not lie in one plane"}});
}

TEST(Arrays, ATableIsReadAsSpreadsheetsWriteItAndTravelsAsContent) {
  const Array expected{"a", 0.02, 1, {{45, 35.5}, {-45, -35.5}, {135, -35.5}, {-135, 35.5}}};
  EXPECT_EQ(array_in("a.csv", kTable + kLastRow), expected);
  EXPECT_EQ(array_in("a.txt",
                     "sep=;\r\n\"Radius_m\"; azimuth_deg;Elevation deg;remarks\r\n0,02;45;35,5;new\r\n;;;\r\n"
                     "0,02;-45;-35,5;\r\n0,02;135;-35,5;\r\n0,02;-135;35,5;"),
            expected);
  const v1::Settings settings = assigned({"input=" + Folder().write("a.csv", kTable + kLastRow)});
  EXPECT_EQ(render_settings(load_text(to_yaml(settings)).settings).input, Input(expected));
}

TEST(Arrays, AFileGivesItsCapsulesDiameterInMetres) {
  const auto with = [](const std::string& keys) {
    return array_in("own.yaml", array_text("radius_m: 0.05\n" + keys, spiral_grid(12)));
  };
  EXPECT_EQ(with("capsule_diameter_m: 0.014").capsule_diameter_m, 0.014);
  for (const auto& [keys, cause] :
       {std::pair("capsule_diameter_m: 14", "in millimetres, write 0.014"),
        {"capsule_diameter_m: -0.01", "from 0 to the sphere's radius of 0.05"},
        {"baffle: open\ndirectivity: 0.5\ncapsule_diameter_m: 0.014", "only on a rigid sphere"}}) {
    const std::string text = keys;
    EXPECT_THAT([&] { std::ignore = with(text); }, testing::ThrowsMessage<Error>(testing::HasSubstr(cause)));
  }
  EXPECT_NEAR(array_named("zm1").radius_m, 0.0559, 0.0005);
}

TEST(Microphone, SeparationAndGainLearningReachTheCore) {
  const RenderSettings render =
      render_settings(assigned({"source_separation=0.25", "learn_capsule_gains=true"}));
  EXPECT_EQ(render.source_separation, 0.25);
  EXPECT_TRUE(render.microphone.learn_gains);
}

TEST(Arrays, BadFilesAreRefusedWithTheCause) {
  const auto four = [](const std::string& start) { return array_text(start, spiral_grid(4)); };
  expect_refusals(
      [](const std::string& text) { return array_in("a.txt", text); },
      {
          {four("radius_m: 42"),
           "a.txt:1: radius_m: 42 is not allowed (if it is in millimetres, write 0.042)"},
          {four(""), "radius_m: is missing"},
          {four("radius_m: 0.02\norder: 2"),
           "a.txt:2: order: 4 capsules are too few for order 2, which needs 9"},
          {four("radius_m: 0.02\nbaffle: open"), "directivity: is missing"},
          {four("radius_m: 0.02\ndirectivity: 0.5"), "give baffle: open"},
          {four("radius_m: 0.02") + "- {azimuth_deg: 3}", "a.txt:7: capsules[5]: give either elevation_deg"},
          {kTable, "the array has 3; give 4 to 64"},
          {kTable + "4,125.5,315,0.02", "a.txt:5: capsules[4]: is in the same place as capsule 2"},
          {kTable + "4,54.5,-135,0.03", "a.txt:5: capsules[4].radius_m: 0.03 is off the sphere of 0.02 m"},
          {kTable + "4,54.5,-135,20", "millimetres"},
          {kTable + "4,-35,-135,0.02", "a.txt:5: capsules[4].colatitude_deg"},
          {kTable + "5,54.5,-135,0.02", R"(a.txt:5: capsule "5" stands where 4 is due)"},
          {kTable + "4,54.5", "a.txt:5: has 2 values, but the heading has 4"},
          {"azimuth,elevaton\n", "did you mean elevation_deg?"},
          {"radius_m azimuth_deg colatitude_deg\n.02 .8 1\n.02 5.5 2.2\n.02 2.4 2.2\n.02 3.9 1", "radians"},
      });
}

TEST(DataDirs, AClientNamesOnlyFilesInsideThemOrKeepsThePresentOne) {
  namespace fs = std::filesystem;
  const Folder folder;
  fs::create_directories(folder.path("data/sub"));
  fs::create_directory(folder.path("data2"));
  const std::string inside = fs::canonical(folder.write("data/sub/a.sofa", ""));
  const std::string outside = folder.write("data2/b.sofa", "");
  const std::string present = folder.write("present.sofa", "");
  fs::create_symlink(outside, folder.path("data/link.sofa"));
  fs::create_directory_symlink(folder.path("data2"), folder.path("data/door"));
  DataDirs dirs{folder.path("gone"), folder.path("data/")};
  const auto named = [&](const std::string& name) {
    return confined(parse_update({"responses_file=" + name}), assigned({"responses_file=" + present}), dirs)
        .settings.responses_file();
  };
  EXPECT_EQ(named("sub/a.sofa"), inside);
  EXPECT_EQ(named(inside), inside);
  EXPECT_EQ(named(present), present);
  const std::string refusal = "is not a file in the daemon's data_dirs";
  expect_refusals(named, {{outside, refusal},
                          {"../data2/b.sofa", refusal},
                          {"link.sofa", refusal},
                          {"door/b.sofa", refusal},
                          {"sub", refusal},
                          {"missing.sofa", refusal}});
  dirs.clear();
  expect_refusals(named, {{inside, "the daemon has no data_dirs"}});
}

}  // namespace
}  // namespace sectord::config
