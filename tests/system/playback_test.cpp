// Takes in place of the microphone.

#include <gmock/gmock.h>

#include <csignal>
#include <random>

#include "core/math/decibels.hpp"
#include "sound_files.hpp"
#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

constexpr int kRate = 48000;
constexpr int kLeft = 1, kRight = 2, kCentre = 3;

/// Its takes are a second of 1 kHz from a loudspeaker's direction.
struct Shelf {
  Shelf() {
    write_sound_file(folder.path("left.wav"), em32_tones(30, 0, {1000}, 0.1));
    write_sound_file(folder.path("right.wav"), em32_tones(-30, 0, {1000}, 0.1, 44100), 44100);
  }
  [[nodiscard]] Command arguments(const Command& more = {}) const {
    return joined({"--set", "layout=5.1", "--set", "recordings_dir=" + folder.path(""), "--state-dir",
                   folder.path("state"), "--set", "jack.inputs=player:out_{1..32}", "--set",
                   "jack.outputs=recorder:in_{1..6}"},
                  more);
  }

  Folder folder;
};

bool comes_from(Probe& probe, int channel) {
  return eventually([&] {
    const Channels sound = probe.listen(4800);
    return mean_square(sound[channel - 1]) > std::max(1e-3, 0.95 * power(sound, 0, 4800));
  });
}

TEST(Playback, OfATakeEqualsItsOfflineRender) {
  const Shelf shelf;
  const std::string take = shelf.folder.path("take.wav"), offline_path = shelf.folder.path("offline.wav");
  Rig rig({.period_frames = 8192}, shelf.arguments());
  rig.daemon.ctl({"set", "mounting.yaw_deg=-60"});
  rig.daemon.ctl({"record", "start", "take"});
  ASSERT_EQ(run({program("sectortool"), "simulate", shelf.folder.path("scene.wav"), "--source", "voice@90",
                 "--source", "noise@-50", "--seconds", "2"})
                .exit_code,
            0);
  rig.probe.advance(kRate / 2);
  rig.probe.play(read_sound_file(shelf.folder.path("scene.wav")), Probe::Repeat::kOnce);
  rig.probe.advance(5 * kRate / 2);
  rig.daemon.ctl({"record", "stop"});
  rig.daemon.ctl({"set", "mounting.yaw_deg=0"});
  ASSERT_EQ(run({program("sectortool"), "render", take, offline_path, "--set", "layout=5.1"}).exit_code, 0);
  const Channels offline = read_sound_file(offline_path);

  rig.probe.play(Channels(32, std::vector<float>(1)));
  rig.daemon.ctl({"play", "take"});
  wait_for("its end", [&] { return rig.daemon.client.status().playback().ended(); });
  const Channels live = rig.probe.recording();
  const auto peak_frame = [](const Channels& sound) {
    return std::ranges::max_element(sound[0]) - sound[0].begin();
  };
  const std::ptrdiff_t lag = peak_frame(live) - peak_frame(offline);
  Channels difference = offline;
  for (std::size_t c = 0; c < offline.size(); ++c) {
    for (std::ptrdiff_t frame = std::max(-lag, 0L); frame < std::ssize(offline[c]); ++frame)
      difference[c][frame] -= frame + lag < std::ssize(live[c]) ? live[c][frame + lag] : 0;
  }
  const std::size_t frames = offline[0].size();
  EXPECT_LT(power_to_db(power(difference, 0, frames) / power(offline, 0, frames)), -60);
}

TEST(Playback, ReplacesTheMicrophoneUntilItIsAskedBack) {
  const Shelf shelf;
  Rig rig({}, shelf.arguments({"--set", "osc=127.0.0.1:0"}));
  const Daemon& daemon = rig.daemon;
  rig.probe.play(em32_tones(0, 0, {1000}, 0.1));
  ASSERT_TRUE(comes_from(rig.probe, kCentre));
  daemon.ctl({"play", "left", "right", "--loop"});
  for (const int channel : {kLeft, kRight, kLeft}) EXPECT_TRUE(comes_from(rig.probe, channel));
  const Channels looping = rig.probe.listen(5 * kRate / 2);
  EXPECT_GT(lowest_power(looping, 0, 960), 0.3 * power(looping, 0, 2UL * kRate));

  daemon.ctl({"pause"});
  daemon.ctl({"seek", "0.5", "--item", "2"});
  EXPECT_EQ(daemon.client.status().playback().item(), 2);
  EXPECT_NEAR(daemon.client.status().playback().position_s(), 0.5, 1e-3);
  daemon.ctl({"resume", "--no-loop"});
  wait_for("its end", [&] { return daemon.client.status().playback().ended(); });
  rig.probe.advance(kRate / 2);
  EXPECT_LT(power(rig.probe.listen(4800), 0, 4800), 1e-10);

  daemon.ctl({"scene", "save", "Rain", "--take", "right", "--loop"});
  daemon.ctl({"scene", "recall", "Rain"});
  EXPECT_TRUE(comes_from(rig.probe, kRight));
  const std::string osc = rig.daemon.process.wait_for_line("Taking OSC on 127.0.0.1:");
  ASSERT_EQ(run({"oscsend", "127.0.0.1", osc, "/sectord/play/looped", "s", "left"}).exit_code, 0);
  EXPECT_TRUE(comes_from(rig.probe, kLeft));
  daemon.ctl({"live"});
  EXPECT_TRUE(comes_from(rig.probe, kCentre));
}

TEST(Playback, TakesAmbixAndRefusesBadFilesWhileTheSoundGoesOn) {
  const Shelf shelf;
  const std::vector<float> tone = em32_tones(0, 0, {1000}, 0.1)[0];
  Channels ambix{tone, tone, std::vector<float>(kRate), tone};
  for (float& sample : ambix[1]) sample *= -0.5F;
  for (float& sample : ambix[3]) sample *= std::sqrt(0.75F);
  write_sound_file(shelf.folder.path("ambix.wav"), ambix);
  write_sound_file(shelf.folder.path("stereo.wav"), {tone, tone});
  std::ignore = shelf.folder.write("damaged.wav", "RIFF....WAVEfmt ");
  Rig rig({}, shelf.arguments());
  rig.daemon.ctl({"play", "ambix", "--loop"});
  EXPECT_THAT(rig.daemon.try_ctl({"play", "stereo"}).output, HasSubstr("has 2 channels"));
  EXPECT_THAT(rig.daemon.try_ctl({"play", "damaged"}).output, HasSubstr("damaged.wav"));
  EXPECT_THAT(rig.daemon.try_ctl({"play", "lefd"}).output, HasSubstr("left"));
  EXPECT_THAT(rig.daemon.try_ctl({"seek", "99"}).output, HasSubstr("give 0 to 1.0"));
  EXPECT_TRUE(comes_from(rig.probe, kRight));
  rig.probe.advance(kRate);
  EXPECT_LT(largest_click(rig.probe.listen(3 * kRate / 2), 0, 1000), 1e-3);
  EXPECT_EQ(rig.daemon.client.settings().settings().input(), "em32");
}

TEST(Playback, OfAnInstallationOutlastsRestartsAndNeverOpensTheMicrophone) {
  const Shelf shelf;
  std::optional<JackServer> jack(std::in_place);
  std::optional<Probe> probe(std::in_place, 32, 6);
  probe->play(em32_tones(0, 0, {1000}, 0.1));
  const Command arguments = shelf.arguments({"--set", "playlist=[left]"});
  std::optional<Daemon> daemon(std::in_place, arguments);
  EXPECT_TRUE(comes_from(*probe, kLeft));
  daemon->ctl({"play", "right", "--loop"});
  daemon->process.signal(SIGKILL);
  daemon.emplace(arguments);
  EXPECT_TRUE(comes_from(*probe, kRight));
  const Channels all = probe->recording();
  EXPECT_LT(mean_square(all[kCentre - 1]), 0.05 * power(all, 0, all[0].size()));

  probe.reset();
  jack->process().signal(SIGKILL);
  daemon->wait_for_state(v1::JACK_STATE_WAITING);
  jack.emplace(JackSetup{.sample_rate = 44100});
  probe.emplace(32, 6);
  EXPECT_TRUE(comes_from(*probe, kRight));
}

TEST(Playback, OfALoopGoesOnWhenItsFileIsBack) {
  const Shelf shelf;
  Rig rig({}, shelf.arguments());
  rig.daemon.ctl({"play", "left", "--loop"});
  std::filesystem::rename(shelf.folder.path("left.wav"), shelf.folder.path("away"));
  ASSERT_TRUE(eventually([&] { return rig.daemon.warns("the playlist cannot go on"); }));
  rig.probe.advance(kRate / 2);
  std::filesystem::rename(shelf.folder.path("away"), shelf.folder.path("left.wav"));
  EXPECT_TRUE(comes_from(rig.probe, kLeft));
}

/// A tone from the left, with a far louder fault in capsule 7.
Channels with_bad_capsule() {
  Channels capsules = em32_tones(30, 0, {1000}, 0.01);
  capsules[6] = em32_tones(0, 0, {300, 700}, 0.4)[0];
  return capsules;
}

float peak_of(const Channels& sound) {
  float peak = 0;
  for (const auto& channel : sound)
    peak = std::max({peak, std::ranges::max(channel), -std::ranges::min(channel)});
  return peak;
}

TEST(Playback, KeepsABadCapsuleQuietAtASeamAndAfterALateExclusion) {
  const Shelf shelf;
  write_sound_file(shelf.folder.path("quiet.wav"), em32_tones(30, 0, {1000}, 0.01));
  Rig rig({}, shelf.arguments());
  const auto record = [&](const std::string& name) {
    rig.daemon.ctl({"record", "start", name});
    rig.probe.advance(kRate);
    rig.daemon.ctl({"record", "stop"});
  };
  const auto peak_when_playing = [&](const Command& names) {
    rig.daemon.ctl(joined({"play", "--loop"}, names));
    rig.probe.advance(kRate / 4);
    return peak_of(rig.probe.listen(3UL * kRate));
  };
  rig.probe.play(with_bad_capsule());
  record("unnoticed");
  rig.daemon.ctl({"set", "excluded_capsules=[7]"});
  record("noted");
  EXPECT_LT(peak_when_playing({"unnoticed"}), 0.02);
  rig.daemon.ctl({"set", "excluded_capsules=[]"});
  EXPECT_GT(peak_when_playing({"unnoticed"}), 0.05);
  EXPECT_LT(peak_when_playing({"quiet", "noted"}), 0.02);

  const auto peak_when_rendered = [&](const Command& more) {
    const std::string out = shelf.folder.path("out" + std::to_string(more.size()) + ".wav");
    const Command render{program("sectortool"), "render", shelf.folder.path("noted.wav"), out, "--set",
                         "layout=5.1"};
    EXPECT_EQ(run(joined(render, more)).exit_code, 0);
    return peak_of(read_sound_file(out));
  };
  EXPECT_LT(peak_when_rendered({}), 0.02);
  EXPECT_GT(peak_when_rendered({"--set", "excluded_capsules=[]"}), 0.05);
}

TEST(Playback, SilencesRandomBytesInATake) {
  const Shelf shelf;
  std::fstream file(shelf.folder.path("left.wav"), std::ios::in | std::ios::out | std::ios::binary);
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  std::generate_n(std::ostreambuf_iterator(file.seekp(2'000'000)), 1'000'000,
                  [&] { return static_cast<char>(random()); });
  file.close();
  Rig rig({}, shelf.arguments());
  rig.probe.play({{0}});
  rig.daemon.ctl({"play", "left", "--loop"});
  EXPECT_NEAR(peak_of(rig.probe.listen(2UL * kRate)), 0.14, 0.06);
  EXPECT_TRUE(rig.daemon.warns("is damaged"));
}

TEST(Playback, SkipsAMissingFileUntilItIsBack) {
  const Shelf shelf;
  Rig rig({}, shelf.arguments());
  rig.probe.play({{0}});
  rig.daemon.ctl({"play", "left", "right", "--loop"});
  std::filesystem::rename(shelf.folder.path("right.wav"), shelf.folder.path("away"));
  ASSERT_TRUE(eventually([&] { return rig.daemon.warns("right.wav"); }));
  EXPECT_TRUE(comes_from(rig.probe, kLeft));
  std::filesystem::rename(shelf.folder.path("away"), shelf.folder.path("right.wav"));
  EXPECT_TRUE(eventually([&] { return !rig.daemon.warns("right.wav"); }));
  EXPECT_TRUE(comes_from(rig.probe, kRight));
}

TEST(Playback, ThatHasEndedIsSavedSo) {
  const Shelf shelf;
  const Rig rig({}, shelf.arguments());
  rig.daemon.ctl({"play", "left"});
  EXPECT_TRUE(eventually([&] {
    return run({"grep", "-q", "ended.*true", shelf.folder.path("state/playback.json")}).exit_code == 0;
  }));
}

TEST(Playback, ASceneDoesNotRaiseTheMicrophoneForATakeThatIsGone) {
  const Shelf shelf;
  const Rig rig({}, shelf.arguments());
  rig.daemon.ctl({"scene", "save", "Whisper", "--with-master", "--take", "left"});
  rig.daemon.ctl({"set", "gain_db=-15"});
  rig.daemon.ctl({"take", "rename", "left", "other"});
  EXPECT_THAT(rig.daemon.try_ctl({"scene", "recall", "Whisper"}).output,
              HasSubstr("15 dB louder without its take"));
  EXPECT_EQ(rig.daemon.client.settings().settings().gain_db(), -15);
  rig.daemon.ctl({"take", "rename", "other", "left"});
  rig.daemon.ctl({"scene", "recall", "Whisper"});
  EXPECT_TRUE(rig.daemon.client.status().has_playback());
  EXPECT_EQ(rig.daemon.client.settings().settings().gain_db(), 0);
}

TEST(Playback, OpensTheFirstFormatsOfItsStateAndOfATakesTag) {
  const Shelf shelf;
  const std::string fixtures = SECTORD_SOURCE_DIR "/tests/fixtures/";
  std::filesystem::create_directory(shelf.folder.path("state"));
  std::filesystem::copy_file(fixtures + "playback_v1.json", shelf.folder.path("state/playback.json"));
  std::string tag(512, ' ');
  std::ifstream(fixtures + "take_v1.json").read(tag.data(), std::ssize(tag));
  std::fstream file(shelf.folder.path("left.wav"),
                    std::ios::in | std::ios::out | std::ios::binary | std::ios::ate);
  file << "sctd" << std::string("\0\2\0\0", 4) << tag;
  const auto size = static_cast<std::uint32_t>(file.tellp()) - 8;
  file.seekp(4).write(reinterpret_cast<const char*>(&size), 4).flush();

  Rig rig({}, shelf.arguments());
  wait_for("the playlist", [&] { return !rig.daemon.client.status().playback().ended(); });
  const v1::Playback playback = rig.daemon.client.status().playback();
  EXPECT_THAT(playback.names(), testing::ElementsAre("right", "left"));
  EXPECT_TRUE(playback.item() == 2 && playback.position_s() == 0.25 && playback.paused() && playback.loop());
  rig.daemon.ctl({"play", "left", "--loop"});
  EXPECT_TRUE(comes_from(rig.probe, kCentre));  // Its microphone was turned by 30 degrees.
}

TEST(Playback, BySectortoolReturnsWithTheDaemon) {
  const Shelf shelf;
  const JackServer jack;
  Probe probe(1, 6);
  std::optional<Daemon> daemon(std::in_place, shelf.arguments());
  const Process player(
      {program("sectortool"), "play", "--wait-s", "60", "--loop", shelf.folder.path("left.wav")});
  EXPECT_TRUE(comes_from(probe, kLeft));
  daemon.emplace(shelf.arguments());
  EXPECT_TRUE(comes_from(probe, kLeft));
}

}  // namespace
}  // namespace sectord::harness
