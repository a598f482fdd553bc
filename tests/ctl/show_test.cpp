// Scenes, rooms, undo and backups, as a user of sectorctl meets them.

#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>
#include <google/protobuf/util/message_differencer.h>

#include <csignal>
#include <fstream>

#include "sectorctl.hpp"

namespace sectord::harness {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

const fs::path kFixtures = SECTORD_SOURCE_DIR "/tests/fixtures";
const std::string kHall = "custom_layout={name: Hall, speakers: [{azimuth_deg: 35}, {azimuth_deg: -35}]}";

template <typename Message>
Message parsed(const std::string& json) {
  Message message;
  EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(json, &message).ok()) << json;
  return message;
}

class Show : public testing::Test {
 protected:
  Show() { restart(); }

  void restart(Command arguments = {}) {
    if (daemon) {
      daemon->process.signal(SIGKILL);
      daemon->process.wait();
    }
    arguments.insert(arguments.end(), {"--state-dir", folder.path("state")});
    daemon.emplace(arguments);
  }

  std::string ctl(const Command& words, int exit_code = 0) { return output_of(*daemon, words, exit_code); }
  [[nodiscard]] v1::Settings settings() const { return daemon->client.settings().settings(); }
  [[nodiscard]] v1::ShowStatus show() const { return daemon->client.status().show(); }

  std::vector<std::string> scenes() {
    std::vector<std::string> names;
    const auto list = parsed<v1::ListScenesResponse>(ctl({"scene", "list", "--json"}));
    for (const v1::Scene& scene : list.scenes()) names.push_back(scene.name());
    return names;
  }

  v1::ListRoomsResponse rooms() { return parsed<v1::ListRoomsResponse>(ctl({"room", "list", "--json"})); }

  void install(const std::string& fixture, const std::string& name) {
    const fs::path file = folder.path("state/" + name);
    fs::create_directories(file.parent_path());
    fs::copy(kFixtures / fixture, file, fs::copy_options::overwrite_existing);
  }

  template <typename Stored>
  void expect_all_of(const std::string& fixture) {
    const auto stored =
        parsed<Stored>({std::istreambuf_iterator<char>(std::ifstream(kFixtures / fixture).rdbuf()), {}});
    google::protobuf::util::MessageDifferencer comparison;
    comparison.set_scope(google::protobuf::util::MessageDifferencer::PARTIAL);
    EXPECT_TRUE(comparison.Compare(stored.settings(), settings())) << settings().DebugString();
  }

  Folder folder;
  std::optional<Daemon> daemon;
};

TEST_F(Show, ASceneLeavesTheRoomTheMicrophoneAndProtectionAlone) {
  ctl({"set", "mode=linear", "mounting.yaw_deg=30", "gain_db=-6"});
  ctl({"scene", "save", "Act 1"});
  ctl({"scene", "save", "Quiet", "--with-master"});
  ctl({"set", kHall, "outputs.1.delay_ms=4", "mounting.position=upside_down", "capsule_trims_db=[1]",
       "limiter.ceiling_db=-12", "mute=true", "gain_db=-20", "mode=parametric", "mounting.yaw_deg=0",
       "sector_order=2"});
  const auto recall = parsed<v1::RecallSceneResponse>(ctl({"scene", "recall", "Act 1", "--json"}));
  EXPECT_THAT(recall.effect().keys(), ElementsAre("mode", "mounting.yaw_deg", "sector_order"));
  EXPECT_EQ(settings().mounting().yaw_deg(), 30);
  EXPECT_EQ(settings().gain_db(), -20);

  EXPECT_THAT(ctl({"scene", "recall", "Quiet", "--dry-run"}), HasSubstr("Up to 14.0 dB louder: the master"));
  EXPECT_EQ(show().scene(), "Act 1");
  ctl({"scene", "recall", "Quiet"});
  EXPECT_EQ(settings().gain_db(), -6);
  EXPECT_TRUE(settings().mute());
}

TEST_F(Show, NextFollowsTheOrderThroughEditsUndoAndRestarts) {
  EXPECT_THAT(ctl({"scene", "next"}, 1), HasSubstr("there are no scenes"));
  for (const char* name : {"Overture", "Act 10", "Act 2", "Bows"})
    ctl({"scene", "save", name, "--fade", "3"});
  ctl({"scene", "edit", "Act 2", "--position", "2"});
  EXPECT_THAT(ctl({"scene", "save", "Bows"}, 2), HasSubstr("already"));
  ctl({"scene", "save", "Overture", "--overwrite"});
  EXPECT_THAT(ctl({"scene", "next"}), HasSubstr("Scene \"Overture\", over 3 s"));
  ctl({"scene", "next"});
  ctl({"scene", "edit", "Act 2", "--name", "../Act II"});
  restart();
  EXPECT_THAT(scenes(), ElementsAre("Overture", "../Act II", "Act 10", "Bows"));
  EXPECT_EQ(show().scene(), "../Act II");
  ctl({"undo"});
  EXPECT_EQ(show().next_scene(), "../Act II");
  ctl({"redo"});
  ctl({"scene", "delete", "../Act II"});
  EXPECT_THAT(ctl({"scene", "next"}), HasSubstr("Act 10"));
  ctl({"scene", "next"});
  EXPECT_THAT(ctl({"scene", "next"}, 1), HasSubstr("\"Bows\" is the last scene"));
}

TEST_F(Show, ADamagedSceneKeepsItsPlaceAndChangesNothing) {
  for (const char* name : {"One", "Two"}) ctl({"scene", "save", name});
  ctl({"set", "gain_db=-3"});
  for (const auto& [content, cause] :
       {std::pair(R"({"format_version": 1, "sett)", "is damaged"),
        {R"({"format_version": 2, "settings": {}})", "later release"},
        {R"({"format_version": 1, "settings": {"gain_db": "NaN"}})", "gain_db"},
        {R"({"format_version": 1, "settings": {}, "fade_s": 601})", "fade_s"},
        {R"({"format_version": 1, "settings": {"limiter": {"enabled": false}}})",
         "limiter.enabled, which no scene may"}}) {
    std::ofstream(folder.path("state/scenes/One.json")) << content;
    EXPECT_THAT(ctl({"scene", "next"}, 1), HasSubstr(cause));
    EXPECT_THAT(ctl({"scene", "list"}), HasSubstr(cause));
  }
  EXPECT_EQ(daemon->client.settings().revision(), 2U);
  EXPECT_THAT(ctl({"show", "backup", folder.path("show.json")}), HasSubstr("\"One\" is left out"));

  for (const char* file : {"scene_order", "history"})
    std::ofstream(folder.path("state/") + file + ".json") << "[";
  restart();
  EXPECT_TRUE(daemon->warns("The scenes stand by name"));
  EXPECT_FALSE(settings().mute());
  ctl({"scene", "recall", "Two"});
  EXPECT_TRUE(fs::exists(folder.path("state/history.set-aside-1.json")));
}

TEST_F(Show, ARoomComesBackWithItsTuningAndPatch) {
  ctl({"set", kHall, "outputs.1.gain_db=-9", "outputs.2.mute=true", "patch.outputs.1.ports=[desk:in]"});
  ctl({"room", "save", "Hall 10"});
  ctl({"set", "layout=5.1", "outputs=default", "patch=default", "outputs.3.mute=true", "mounting.yaw_deg=5"});
  ctl({"room", "save", "Hall 2"});
  EXPECT_EQ(rooms().rooms(0).name(), "Hall 2");
  ctl({"room", "use", "Hall 10"});
  EXPECT_EQ(settings().layout(), "custom");
  EXPECT_EQ(settings().patch().outputs(0).ports(0), "desk:in");
  ASSERT_EQ(settings().outputs_size(), 2);
  EXPECT_EQ(settings().outputs(0).gain_db(), -9);
  EXPECT_EQ(settings().outputs(1).channel(), 3);
  EXPECT_EQ(settings().mounting().yaw_deg(), 5);
  EXPECT_EQ(show().room(), "Hall 10");
  EXPECT_EQ(
      parsed<v1::UseRoomResponse>(ctl({"room", "use", "Hall 2", "--dry-run", "--json"})).effect().louder_db(),
      9);
  EXPECT_EQ(rooms().rooms_size(), 2);
}

TEST_F(Show, AnUnsavedRoomIsKeptWhenAnotherTakesItsPlace) {
  ctl({"preset", "save", "Old"});
  ctl({"set", kHall, "outputs.1.delay_ms=4", "patch.inputs.1.ports=[mic:out]"});
  ctl({"set", "custom_layout={name: Hall, speakers: [{azimuth_deg: 35}, {azimuth_deg: -35, gain_db: -1}]}"});
  EXPECT_EQ(rooms().rooms_size(), 0);
  EXPECT_THAT(ctl({"preset", "recall", "Old"}), HasSubstr("is kept as \"Hall (kept "));
  EXPECT_EQ(settings().patch().inputs_size(), 1);
  ctl({"room", "use", rooms().rooms(0).name()});
  EXPECT_EQ(settings().outputs(0).delay_ms(), 4);
  EXPECT_EQ(settings().custom_layout().speakers(1).gain_db(), -1);
  ctl({"preset", "recall", "Old"});
  EXPECT_EQ(rooms().rooms_size(), 1);

  ctl({"set", "custom_layout={name: Attic, speakers: [{azimuth_deg: 60}, {azimuth_deg: -60}]}"});
  ctl({"set", "layout=stereo"});
  EXPECT_THAT(ctl({"set", kHall}), HasSubstr("is kept as \"Attic (kept "));
}

TEST_F(Show, UndoOutlastsAKillAndSaysHowMuchLouderItGets) {
  ctl({"set", "direction_gains=[{azimuth_deg: 90, gain_db: -30}]"});
  ctl({"set", "gain_db=-10", "--fade", "600"});
  ctl({"set", "mute=true"});
  restart();
  EXPECT_THAT(ctl({"undo"}), HasSubstr("Undo gain_db: 0 -> -10"));
  EXPECT_THAT(ctl({"undo", "--dry-run"}), HasSubstr("Up to 30.0 dB louder"));
  EXPECT_EQ(settings().direction_gains_size(), 1);
  restart();
  ctl({"redo"});
  EXPECT_EQ(settings().gain_db(), -10);
  EXPECT_TRUE(settings().mute());
  EXPECT_THAT(ctl({"redo"}, 1), HasSubstr("nothing to redo"));
}

TEST_F(Show, OneFileMovesItToAnotherServer) {
  ctl({"set", kHall, "gain_db=-4", "outputs.2.eq=[{frequency_hz: 90, gain_db: -3}]"});
  for (const Command& save : {Command{"scene", "save", "Zénith", "--fade", "7"},
                              {"scene", "save", "Act 1"},
                              {"room", "save", "Hall"},
                              {"preset", "save", "Check"}})
    ctl(save);
  const std::string file = folder.path("show.json");
  ctl({"show", "backup", file});
  EXPECT_THAT(ctl({"show", "backup", file}, 2), HasSubstr("--overwrite"));

  const Daemon other;
  output_of(other, {"set", "mute=true", "mode=linear"});
  output_of(other, {"scene", "save", "Act 1"});
  EXPECT_THAT(output_of(other, {"show", "restore", folder.write("cut.json", "{\"format_version\": 1")}, 2),
              HasSubstr("damaged"));
  output_of(other, {"show", "restore", file, "--dry-run"});
  EXPECT_EQ(other.client.status().show().next_scene(), "Act 1");
  EXPECT_THAT(output_of(other, {"show", "restore", file}), HasSubstr("kept as \"Act 1 (replaced)\""));
  ctl({"set", "mute=true"});
  EXPECT_EQ(other.client.settings().settings().DebugString(), settings().DebugString());
  EXPECT_THAT(output_of(other, {"scene", "list"}), testing::StartsWith(ctl({"scene", "list"})));
  for (const char* kind : {"room", "preset"})
    EXPECT_EQ(output_of(other, {kind, "list"}), ctl({kind, "list"}));
  EXPECT_THAT(output_of(other, {"show", "restore", file}), testing::Not(HasSubstr("kept as")));
}

TEST_F(Show, FilesOfVersion1AreRead) {
  install("scene_v1.json", "scenes/Storm.json");
  install("scene_v1.json", "scenes/Finale.json");
  install("scene_order_v1.json", "scene_order.json");
  install("room_v1.json", "rooms/Foyer.json");
  install("history_v1.json", "history.json");
  restart();
  EXPECT_EQ(show().next_scene(), "Finale");
  ctl({"redo"});
  EXPECT_EQ(settings().outputs(0).delay_ms(), 7);
  ctl({"undo"});
  ctl({"undo"});
  EXPECT_EQ(settings().noise_boost_db(), 12);
  EXPECT_THAT(ctl({"scene", "next"}), HasSubstr("\"Storm\", over 2.5 s"));
  expect_all_of<v1::StoredScene>("scene_v1.json");
  ctl({"room", "use", "Foyer"});
  expect_all_of<v1::StoredRoom>("room_v1.json");
}

TEST_F(Show, ABackupOfVersion1IsReadAndReachesNoFileOutsideTheDataDirs) {
  const std::string output = ctl({"show", "restore", kFixtures / "show_v1.json"});
  EXPECT_THAT(output, HasSubstr("Scenes: 2, rooms: 1, presets: 1"));
  EXPECT_THAT(output, HasSubstr("head_file is left out"));
  EXPECT_EQ(settings().layout(), "7.1");
  EXPECT_THAT(scenes(), ElementsAre("Storm", "Finale"));
  ctl({"room", "use", "Studio"});
  EXPECT_EQ(settings().outputs(0).gain_db(), -2);
  ctl({"preset", "recall", "Check"});
  EXPECT_FALSE(settings().has_head_file());

  fs::create_directory(folder.path("data"));
  const std::string head = folder.write("data/dummy.sofa", "");
  fs::copy("/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa", head, fs::copy_options::overwrite_existing);
  restart({"--set", "data_dirs=[" + folder.path("data") + "]"});
  ctl({"show", "restore", kFixtures / "show_v1.json"});
  EXPECT_EQ(settings().head_file(), fs::canonical(head));
}

}  // namespace
}  // namespace sectord::harness
