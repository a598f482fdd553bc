#include <sstream>

#include "core/sphere/direction.hpp"
#include "tool.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

class Calibrate : public ToolTest {
 protected:
  SoundFile diffuse_field() {
    Command simulate{"simulate", "field.wav", "--seconds", "2"};
    for (const Vec3 direction : spiral_grid(24)) {
      simulate.insert(simulate.end(),
                      {"--source", "noise@" + std::to_string(azimuth_deg(direction)) + "," +
                                       std::to_string(elevation_deg(direction)) + ",gain_db=-20"});
    }
    succeed(simulate);
    return read("field.wav");
  }
};

TEST_F(Calibrate, RecoversMismatchFromADiffuseFieldAndNamesADeadCapsule) {
  SoundFile field = diffuse_field();
  for (int capsule = 0; capsule < 30; ++capsule) {
    for (float& sample : field.channels[capsule])
      sample *= static_cast<float>(std::pow(10, (capsule % 5 - 2) / 20.0));
  }
  std::ranges::fill(field.channels[31], 0);
  write("field.wav", field);

  const std::string json = succeed({"calibrate", "field.wav", "--json"});
  EXPECT_THAT(json, HasSubstr(R"("excluded_capsules":[32],"dead_capsules":[32])"));
  EXPECT_THAT(json, HasSubstr(R"("warnings":["capsule 32 is dead, or far from the others' level"])"));
  std::istringstream trims(json.substr(json.find('[')));
  for (int capsule = 0; capsule < 30; ++capsule) {
    double trim_db = 9;
    trims.ignore() >> trim_db;
    EXPECT_NEAR(trim_db, 2 - capsule % 5, 0.2) << capsule;
  }
  succeed({"calibrate", "field.wav"}, "exec >trims.yaml;");
  EXPECT_THAT(succeed({"calibrate", "field.wav", "--config", "trims.yaml"}),
              HasSubstr("excluded_capsules: [32]"));
}

TEST_F(Calibrate, NamesCapsulesThatChangeHalfwayAndExchangedChannels) {
  SoundFile field = diffuse_field();
  for (std::size_t n = field.channels[0].size() / 2; n < field.channels[0].size(); ++n) {
    field.channels[0][n] = 0;
    field.channels[1][n] *= 1.5F;
  }
  std::swap(field.channels[3], field.channels[20]);
  write("field.wav", field);
  const std::string output = succeed({"calibrate", "field.wav"});
  EXPECT_THAT(output, HasSubstr("capsule 1 drops out or changes its level"));
  EXPECT_THAT(output, HasSubstr("capsule 2 drops out or changes its level"));
  EXPECT_THAT(output, HasSubstr("capsule_trims_db: [0.00, 0.00, "));
  EXPECT_THAT(output, HasSubstr("channels 4, 21 are probably patched in the wrong order"));
}

TEST_F(Calibrate, FindsTheRadiusAndWarnsIfItIsNotTheArrays) {
  const auto array_file = [&](const std::string& radius_m) {
    std::string text = "radius_m: " + radius_m + "\ncapsules:\n";
    for (const Vec3 direction : spiral_grid(20)) {
      text += "  - {azimuth_deg: " + std::to_string(azimuth_deg(direction)) +
              ", elevation_deg: " + std::to_string(elevation_deg(direction)) + "}\n";
    }
    return "input=" + folder.write(radius_m + ".yaml", text);
  };
  succeed({"simulate", "room.wav", "--seconds", "2", "--source", "noise@40", "--room", "8x6x3",
           "--mismatch-db", "1", "--noise-db", "-60", "--set", array_file("0.049")});
  const std::string json = succeed({"calibrate", "room.wav", "--json", "--set", array_file("0.056")});
  const std::string key = R"("radius_m":)";
  ASSERT_THAT(json, HasSubstr(key));
  EXPECT_NEAR(std::stod(json.substr(json.find(key) + key.size())), 0.049, 0.0015);
  EXPECT_THAT(json, HasSubstr("has 56.0 mm"));
  const std::string lines = succeed({"calibrate", "room.wav", "--set", array_file("0.049")});
  EXPECT_THAT(lines, HasSubstr("# radius_m: 0.0"));
  EXPECT_THAT(lines, testing::Not(HasSubstr("fits a radius")));
}

TEST_F(Calibrate, SaysSoWhenItCannotTellTheRadius) {
  const std::string input = "input=" + folder.write("tetrahedron.yaml", R"(radius_m: 0.02
capsules:
  - {azimuth_deg: 45, elevation_deg: 35.26}
  - {azimuth_deg: -45, elevation_deg: -35.26}
  - {azimuth_deg: 135, elevation_deg: -35.26}
  - {azimuth_deg: -135, elevation_deg: 35.26}
)");
  succeed({"simulate", "four.wav", "--seconds", "1", "--source", "noise@40", "--set", input});
  const std::string json = succeed({"calibrate", "four.wav", "--json", "--set", input});
  EXPECT_THAT(json, HasSubstr(R"("radius_m":null)"));
  EXPECT_THAT(json, HasSubstr("cannot tell the array's radius"));
}

TEST_F(Calibrate, RefusesATone) {
  for (const char* source : {"tone:200@30", "tone:700@30", "tone:3000@30"}) {
    succeed({"simulate", "tone.wav", "--seconds", "1", "--source", source});
    expect_refusal({"calibrate", "tone.wav"}, "mostly tones");
  }
}

TEST_F(Calibrate, WarnsOfALoneSourceAndRefusesWhatItCannotUse) {
  succeed({"simulate", "lone.wav", "--seconds", "1", "--source", "noise@40"});
  const std::string output = succeed({"calibrate", "lone.wav"});
  EXPECT_THAT(output, HasSubstr("not diffuse enough"));
  EXPECT_THAT(output, testing::Not(HasSubstr("dead")));
  expect_refusal({"calibrate", "lone.wav", "--set", "input=zm1"}, R"(has 32 channels, but "zm1" has 19)");
  expect_refusal({"calibrate", "lone.wav", "--set", "input=ambix"}, "no capsules");
  write("silence.wav", {Channels(32, std::vector<float>(9000))});
  expect_refusal({"calibrate", "silence.wav"}, "most capsules are silent");
  write("short.wav", {Channels(32, std::vector<float>(100))});
  expect_refusal({"calibrate", "short.wav"}, "too short");
}

}  // namespace
}  // namespace sectord::harness
