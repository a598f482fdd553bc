// What is on the disk after a recording, also a troubled one.

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>

#include "outside_clients.hpp"
#include "sound_files.hpp"
#include "traps.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

constexpr int kRate = 48000;
constexpr int kCycle = 50021;
const Command kSmall{"--set", "layout=stereo"};

float counted(std::size_t frame, std::size_t channel) {
  return static_cast<float>(1 + frame % kCycle + channel * 65536) / (1 << 24);
}

/// Every sample tells its frame and channel.
Channels counting() {
  Channels channels(32, std::vector<float>(kCycle));
  for (std::size_t c = 0; c < channels.size(); ++c) {
    for (std::size_t frame = 0; frame < kCycle; ++frame) channels[c][frame] = counted(frame, c);
  }
  return channels;
}

struct Count {
  int exact = 0, silent = 0, wrong = 0;
};

/// Silence must take up just the time of what it replaces.
Count check_count(const Channels& take) {
  Count count;
  const auto first = static_cast<std::size_t>(std::lround(take.at(0).at(0) * (1 << 24)) - 1);
  for (std::size_t frame = 0; frame < take[0].size(); ++frame) {
    bool exact = take.size() == 32;
    for (std::size_t c = 0; c < take.size(); ++c)
      exact = exact && take[c][frame] == counted(first + frame, c);
    ++(exact ? count.exact : take[0][frame] == 0 ? count.silent : count.wrong);
  }
  return count;
}

std::string path_of(const Daemon& daemon, const std::string& name) {
  return daemon.state_folder.path("state/recordings/" + name + ".wav");
}

std::string head_of(const std::string& path) {
  std::string bytes(65536, '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

void start(Rig& rig, const Command& words) {
  rig.probe.play(counting());
  rig.probe.advance(4096);
  rig.daemon.ctl(joined({"record", "start"}, words));
}

TEST(Recording, IsExactAcrossSwapsAndAKill) {
  Rig rig({}, kSmall);
  rig.daemon.ctl({"set", "mounting.yaw_deg=30"});
  start(rig, {"Concert"});
  for (const char* layout : {"5.1", "22.2", "stereo"}) {
    rig.daemon.ctl({"set", std::string("layout=") + layout});
    rig.daemon.ctl({"record", "mark", std::string("Now on ") + layout});
    rig.probe.advance(kRate / 2);
  }
  rig.probe.advance(kRate);
  const double length_s = rig.daemon.client.status().recording().length_s();
  rig.daemon.process.signal(SIGKILL);
  rig.daemon.process.wait();

  const std::string path = path_of(rig.daemon, "Concert");
  const Count count = check_count(read_sound_file(path));
  EXPECT_GT(count.exact, (length_s - 1) * kRate);
  EXPECT_EQ(count.wrong + count.silent, 0);
  const std::string seen = run({"ffprobe", "-hide_banner", path}).output;
  for (const char* text : {"32 channels", "time_reference", "Now on 22.2"})
    EXPECT_THAT(seen, HasSubstr(text));
  EXPECT_THAT(head_of(path), HasSubstr("yaw_deg"));
}

TEST(Recording, OutlastsAStalledDiskAndMarksWhatALongStallCosts) {
  const Traps traps;
  Rig rig({}, kSmall, traps.environment());
  start(rig, {"Stalls"});
  const auto stall = [&](int seconds) {
    traps.set("fdatasync");
    EXPECT_GT(lowest_power(rig.probe.listen(static_cast<std::size_t>(seconds) * kRate), 0, 4800), 0);
    traps.lift("fdatasync");
    wait_for("the disk", [&] { return !rig.daemon.warns("not keeping up"); });
    rig.probe.advance(kRate);
    return rig.daemon.client.status().recording().lost_s();
  };
  EXPECT_EQ(stall(5), 0);
  const double lost_s = stall(8);
  EXPECT_GT(lost_s, 0);
  EXPECT_TRUE(rig.daemon.warns("of the recording are lost"));
  rig.daemon.ctl({"record", "stop"});
  const Count count = check_count(read_sound_file(path_of(rig.daemon, "Stalls")));
  EXPECT_EQ(count.wrong, 0);
  EXPECT_NEAR(count.silent, lost_s * kRate, 1);
  EXPECT_THAT(head_of(path_of(rig.daemon, "Stalls")), HasSubstr("lost: the disk stalled"));
}

TEST(Recording, EndsWithAWarningAndAMarkWhenTheDiskTakesNoMore) {
  Rig rig({}, kSmall);
  const rlimit limit{4'000'000, 4'000'000};
  ASSERT_EQ(prlimit(rig.daemon.process.id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  start(rig, {"Full"});
  ASSERT_TRUE(eventually([&] { return rig.daemon.warns("has ended early: File too large"); }));
  EXPECT_GT(power(rig.probe.listen(4800), 0, 4800), 0);
  const Count count = check_count(read_sound_file(path_of(rig.daemon, "Full")));
  EXPECT_GT(count.exact, 30000);
  EXPECT_EQ(count.wrong + count.silent, 0);
  EXPECT_THAT(head_of(path_of(rig.daemon, "Full")), HasSubstr("Ended early"));
}

TEST(Recording, MayBeStartedLateAndHoldTheOutputsToo) {
  Rig rig({}, joined(kSmall, {"--set", "pre_record_s=2", "--set", "ambix_output=true"}));
  rig.probe.play(counting());
  rig.probe.advance(3UL * kRate);
  rig.daemon.ctl({"record", "start", "Late", "--with-ambix", "--with-loudspeakers"});
  rig.probe.advance(kRate / 4);
  rig.daemon.ctl({"record", "stop"});
  const Count count = check_count(read_sound_file(path_of(rig.daemon, "Late")));
  EXPECT_GT(count.exact, 2.2 * kRate);
  EXPECT_EQ(count.wrong + count.silent, 0);
  for (const auto& [name, channels] : {std::pair("Late (AmbiX)", 25U), {"Late (loudspeakers)", 2U}}) {
    const Channels sound = read_sound_file(path_of(rig.daemon, name));
    EXPECT_EQ(sound.size(), channels);
    EXPECT_GT(power(sound, 0, kRate / 4), 0);
  }
  EXPECT_THAT(rig.daemon.try_ctl({"play", "Late (loudspeakers)"}).output,
              HasSubstr("holds loudspeaker signals"));
}

TEST(Recording, KeepsEveryMarkerThatItAccepts) {
  Rig rig({}, kSmall);
  start(rig, {"Marked"});
  const auto text = [](int number) { return std::string(77, 'x') + std::to_string(100 + number); };
  for (int number = 1; number <= 300; ++number) rig.daemon.ctl({"record", "mark", text(number)});
  EXPECT_THAT(rig.daemon.try_ctl({"record", "mark", "More"}).output, HasSubstr("300 of your markers"));
  rig.daemon.ctl({"record", "stop"});
  EXPECT_THAT(run({"ffprobe", "-show_chapters", path_of(rig.daemon, "Marked")}).output, HasSubstr(text(300)));
  rig.daemon.ctl({"play", "Marked"});
}

TEST(Recording, GoesOnInANewPartWhenItsFileIsDeleted) {
  Rig rig({}, kSmall);
  start(rig, {"Gone"});
  std::filesystem::remove(path_of(rig.daemon, "Gone"));
  EXPECT_TRUE(eventually([&] { return rig.daemon.client.status().recording().name() == "Gone (part 2)"; }));
  EXPECT_TRUE(rig.daemon.warns("was deleted"));
  rig.probe.advance(kRate / 2);
  rig.daemon.ctl({"record", "stop"});
  EXPECT_GT(check_count(read_sound_file(path_of(rig.daemon, "Gone (part 2)"))).exact, kRate / 4);
}

TEST(Recording, GoesOnInANewPartWhenJackReturnsAtAnotherRate) {
  std::optional<JackServer> jack(std::in_place);
  const Daemon daemon(kSmall);
  daemon.wait_for_state(v1::JACK_STATE_RUNNING);
  daemon.ctl({"record", "start", "Night"});
  jack->process().signal(SIGKILL);
  ASSERT_TRUE(eventually([&] { return daemon.warns("the recording waits for JACK"); }));
  jack.emplace(JackSetup{.sample_rate = 44100});
  ASSERT_TRUE(eventually([&] { return daemon.client.status().recording().name() == "Night (part 2)"; }));
  daemon.ctl({"record", "stop"});
  EXPECT_EQ(SndfileHandle(path_of(daemon, "Night")).samplerate(), 48000);
  EXPECT_EQ(SndfileHandle(path_of(daemon, "Night (part 2)")).samplerate(), 44100);
}

TEST(Recording, LosesNothingBetweenPartsWhenTheLayoutGrowsOnAStalledDisk) {
  const Traps traps;
  Rig rig({}, kSmall, traps.environment());
  start(rig, {"Night", "--with-loudspeakers"});
  rig.daemon.ctl({"set", "layout=5.1"});
  traps.set("fdatasync");
  rig.probe.advance(kRate);
  traps.lift("fdatasync");
  ASSERT_TRUE(eventually([&] { return rig.daemon.client.status().recording().name() == "Night (part 2)"; }));
  rig.daemon.ctl({"record", "stop"});
  Channels whole = read_sound_file(path_of(rig.daemon, "Night"));
  const Channels rest = read_sound_file(path_of(rig.daemon, "Night (part 2)"));
  for (std::size_t c = 0; c < whole.size(); ++c)
    whole[c].insert(whole[c].end(), rest[c].begin(), rest[c].end());
  const Count count = check_count(whole);
  EXPECT_EQ(count.wrong + count.silent, 0);
  EXPECT_EQ(SndfileHandle(path_of(rig.daemon, "Night (part 2) (loudspeakers)")).channels(), 6);
}

TEST(Recording, HasANameThatIsNoPathAndIsNeverOverwritten) {
  Rig rig({}, joined(kSmall, {"--http", "127.0.0.1:0"}));
  Daemon& daemon = rig.daemon;
  start(rig, {"../up"});
  EXPECT_THAT(daemon.try_ctl({"take", "delete", "../up"}).output, HasSubstr("being recorded"));
  daemon.ctl({"record", "stop"});
  EXPECT_TRUE(std::filesystem::exists(path_of(daemon, "%2E.%2Fup")));
  EXPECT_THAT(daemon.try_ctl({"record", "start", "../up"}).output, HasSubstr("already"));
  EXPECT_THAT(daemon.try_ctl({"take", "delete", "../state.json"}).output, HasSubstr("there is no take"));
  EXPECT_THAT(daemon.try_ctl({"take", "delete", "%2E.%2Fup.wav"}).output, HasSubstr("there is no take"));
  // Only the second file's name is too long for the disk.
  EXPECT_NE(daemon.try_ctl({"record", "start", std::string(80, '/'), "--with-loudspeakers"}).exit_code, 0);
  EXPECT_THAT(daemon.try_ctl({"take", "list"}).output, testing::Not(HasSubstr("////")));
  start(rig, {"%2E.%2Fup 5%"});
  EXPECT_THAT(daemon.try_ctl({"take", "delete", "%2E.%2Fup 5%"}).output, HasSubstr("being recorded"));
  daemon.ctl({"record", "stop"});

  const std::string link = run(buf_curl(daemon, "GetTakeLink", {"-d", R"({"name": "../up"})"})).output;
  std::smatch path;
  ASSERT_TRUE(std::regex_search(link, path, std::regex("take/[0-9a-f]+"))) << link;
  EXPECT_THAT(fetch(daemon, path[0]), HasSubstr("RIFF"));
  EXPECT_THAT(fetch(daemon, path[0]), HasSubstr("HTTP/1.1 404"));
}

}  // namespace
}  // namespace sectord::harness
