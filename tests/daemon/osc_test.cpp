// OSC's parts. The packets' bytes are laid out by hand, as OSC 1.0 specifies them.

#include <gmock/gmock.h>

#include <random>

#include "config/schema/changes.hpp"
#include "config/schema/load.hpp"
#include "daemon/listen_plan.hpp"
#include "daemon/osc/backlog.hpp"
#include "daemon/osc/values.hpp"

namespace sectord::osc {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Messages = std::vector<Message>;
using Words = std::vector<std::string>;

constexpr std::int64_t kOne = 1;
const std::string kTenth = "/a\0\0,fT\0\x3d\xcc\xcc\xcd"s;
const std::string kBundle = "#bundle\0\0\0\0\0\0\0\0\1"s;

v1::Settings with(const Words& assignments) {
  return config::updated(config::default_settings(), config::parse_update(assignments));
}

Step step_of(const Messages& messages) { return orders_of(messages, 20).steps.at(0); }

v1::Settings after(const Step& step, const v1::Settings& present) {
  const v1::UpdateSettingsRequest request = update_request(step.edits, present);
  return config::updated(present, {request.settings(), {request.reset().begin(), request.reset().end()}});
}

TEST(OscPacket, ReadsMessagesAndNestedBundles) {
  const Message tenth{"/a", {0.1F, true}};
  EXPECT_THAT(read_packet(kTenth), ElementsAre(tenth));
  EXPECT_THAT(read_packet(kBundle + "\0\0\0\x20"s + kBundle + "\0\0\0\x0c"s + kTenth + "\0\0\0\4/b\0\0"s),
              ElementsAre(tenth, Message{"/b"}));
  EXPECT_EQ(write_packet({"/a", {0.1, true, "x"s}}), "/a\0\0,fis\0\0\0\0\x3d\xcc\xcc\xcd\0\0\0\1x\0\0\0"s);
}

TEST(OscPacket, DamageIsRefusedAndNeverWorse) {
  std::string deep = kBundle;
  for (int depth = 0; depth < 9; ++depth)
    deep.insert(0, kBundle + "\0\0\0"s + static_cast<char>(deep.size()));
  for (const std::string& bytes :
       {""s, "hello"s, "/abc"s, kTenth.substr(0, 8), kTenth + "more", "/a\0\0,s\0\0abcd"s, "/a\0\0,b\0\0"s,
        kBundle.substr(0, 12), kBundle + "\xff\xff\xff\xff", kBundle + "\0\0\0\0"s, deep})
    EXPECT_THROW(std::ignore = read_packet(bytes), std::invalid_argument) << testing::PrintToString(bytes);

  const std::string message = write_packet({"/sectord/outputs/2/eq/1", {"peak"s, 100.0, kOne}});
  const std::string good = kBundle + "\0\0\0"s + static_cast<char>(message.size()) + message;
  std::minstd_rand random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same damage in every run
  int refused = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::string bytes = good;
    bytes[random() % bytes.size()] = static_cast<char>(random() % 2 == 0 ? random() : 0);
    try {
      for (const Step& step : orders_of(read_packet(bytes), 20).steps)
        std::ignore = update_request(step.edits, {});
    } catch (const std::invalid_argument&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
}

TEST(OscAddresses, MeanWhatTheSameKeysMeanOnTheCommandLine) {
  const Words start{"direction_gains=[{azimuth_deg: 10, gain_db: -1}]", "outputs.5.delay_ms=2",
                    "sector_order=2"};
  for (const auto& [message, assignment] : std::vector<std::pair<Message, std::string>>{
           {{"/sectord/parametric_blend", {0.1F}}, "parametric_blend=0.1"},
           {{"/sectord/layout", {5.1F}}, "layout=5.1"},
           {{"/sectord/mute", {1.0F}}, "mute=true"},
           {{"/sectord/mounting/yaw_deg", {"-30"s}}, "mounting.yaw_deg=-30"},
           {{"/sectord/sector_order", {"default"s}}, "sector_order=default"},
           {{"/sectord/outputs/5/gain_db", {kOne}}, "outputs.5.gain_db=1"},
           {{"/sectord/outputs/5", {"default"s}}, "outputs.5=default"},
           {{"/sectord/outputs/5/eq/1", {"low_shelf"s, 90.0}},
            "outputs.5.eq=[{type: low_shelf, frequency_hz: 90}]"},
           {{"/sectord/excluded_capsules", {kOne, 7.0F}}, "excluded_capsules=[1, 7]"},
           {{"/sectord/capsule_trims_db/3", {-2.0}}, "capsule_trims_db=[0, 0, -2]"},
           {{"/sectord/direction_gains/1/gain_db", {-9.0}},
            "direction_gains=[{azimuth_deg: 10, gain_db: -9}]"},
           {{"/sectord/direction_gains/1", {"default"s}}, "direction_gains=[]"}}) {
    const v1::Settings wanted = config::updated(with(start), config::parse_update({assignment}));
    EXPECT_THAT(config::describe_changes(after(step_of({message}), with(start)), wanted), testing::IsEmpty())
        << assignment;
  }
  EXPECT_EQ(step_of({{"/sectord/gain_db", {-6.0, 2.5F}}}).fade_s, 2.5);
  EXPECT_EQ(step_of({{"/sectord/scene/next"}, {"/sectord/fade", {kOne}}}).fade_s, 1);
  EXPECT_EQ(step_of({{"/sectord/scene/recall/Act 2", {1.0F}}}).scene, "Act 2");
  EXPECT_TRUE(orders_of({{"/sectord/scene/next", {0.0F}}}, 20).steps.empty());
}

TEST(OscAddresses, RefusalsNameTheCause) {
  const v1::Settings measured = with({"responses_file=/data/em32.sofa"});
  for (const auto& refusal : std::vector<std::pair<Message, std::string>>{
           {{"/sectord/gain_bd", {0.0}}, "did you mean gain_db"},
           {{"/sectordx/mute", {true}}, "unknown address"},
           {{"/sectord/outputs/0/mute", {true}}, "from 1 to 256"},
           {{"/sectord/outputs/3/channel", {kOne}}, "unknown address"},
           {{"/sectord/gain_db", {std::nanf("")}}, "\"nan\" is not allowed"},
           {{"/sectord/gain_db", {30.0}}, "max_gain_db"},
           {{"/sectord/gain_db", {0.0, 601.0}}, "fade time"},
           {{"/sectord/mute", {0.5}}, "true or false"},
           {{"/sectord/direction_gains/3/gain_db", {0.0}}, "has no item 3"},
           {{"/sectord/limiter/enabled", {false}}, "protection"},
           {{"/sectord/limiter", {"default"s}}, "protection"},
           {{"/sectord/howl_duck", {false}}, "protection"},
           {{"/sectord", {"default"s}}, "name a key"},
           {{"/sectord/head_file"}, "files"},
           {{"/sectord/input", {"zm1"s}}, "would also change responses_file"},
           {{"/sectord/patch/outputs/1/ports", {"a:b"s}}, "patch"}}) {
    EXPECT_THAT([&] { std::ignore = after(step_of({refusal.first}), measured); },
                ThrowsMessage<config::Error>(HasSubstr(refusal.second)));
  }
}

TEST(OscValues, HideWhatIsOutOfReachAndTellOfItemsThatHaveGone) {
  const v1::Settings full =
      with({"head_file=/secret.sofa", "patch.inputs.1.ports=secret:1", "outputs.5.mute=true",
            "direction_gains=[{azimuth_deg: 10, gain_db: -1}]", "capsule_trims_db=[1, 2]"});
  v1::Settings copy = config::default_settings();
  for (const Message& message : values_at({}, full)) {
    EXPECT_THAT(write_packet(message), testing::Not(testing::ContainsRegex("secret|limiter|_file")));
  }
  copy = after(step_of(values_at({}, full)), copy);
  EXPECT_THAT(config::describe_changes(copy, full), ElementsAre(HasSubstr("head_file"), HasSubstr("patch")));
  EXPECT_THAT(changed_values(full, config::default_settings()),
              testing::UnorderedElementsAre(Message{"/sectord/outputs/5/mute", {false}},
                                            Message{"/sectord/outputs", {"default"s}},
                                            Message{"/sectord/capsule_trims_db", {"default"s}},
                                            Message{"/sectord/direction_gains", {"default"s}},
                                            Message{"/sectord/direction_gains/1", {"default"s}}));
}

class OscBacklog : public testing::Test {
 protected:
  void add(const std::string& key, Argument value) {
    ASSERT_TRUE(backlog.add(step_of({{"/sectord/" + key, {std::move(value)}}}), "desk", settings));
  }

  /// As the service would, which recalls every scene as a master of +5 dB.
  void make(Backlog::Lane lane) {
    const Step step = backlog.batch(lane).step;
    try {
      settings = after(step.scene ? step_of({{"/sectord/gain_db", {5.0}}}) : step, settings);
      backlog.end(lane, Backlog::Outcome::kMade);
    } catch (const config::Error&) {
      backlog.end(lane, Backlog::Outcome::kRefused);
    }
  }

  /// Returns the number of calls. `check` follows each.
  int drain(const std::function<void()>& check = [] {}) {
    int calls = 0;
    while (!backlog.has_ended_all_up_to(backlog.added())) {
      for (const Backlog::Lane lane : {Backlog::kRest, Backlog::kCuts, Backlog::kMutes}) {
        if (!backlog.begin(lane)) continue;
        make(lane);
        check();
        ++calls;
      }
    }
    return calls;
  }

  Backlog backlog;
  v1::Settings settings = config::default_settings();
};

TEST_F(OscBacklog, AFloodIsOneCallWithTheLatestValues) {
  for (int i = 1; i <= 1000; ++i) {
    add("mounting/yaw_deg", i / 10.0);
    add("gain_db", i / 100.0);
  }
  EXPECT_EQ(drain(), 1);
  EXPECT_EQ(settings.mounting().yaw_deg(), 100);
  EXPECT_EQ(settings.gain_db(), 10);
}

TEST_F(OscBacklog, WhatTheServiceRefusesSpoilsNothingElse) {
  add("sector_order", 2.0);
  add("gain_db", 3.0);
  add("sector_order", 7.0);  // Above the em32's.
  add("layout", "stereo"s);
  add("layout", "nowhere"s);
  drain();
  EXPECT_THAT(config::describe_changes(settings, with({"sector_order=2", "gain_db=3", "layout=stereo"})),
              testing::IsEmpty());
}

TEST_F(OscBacklog, MutesAndCutsOvertakeAndStay) {
  add("layout", "stereo"s);
  ASSERT_TRUE(backlog.begin(Backlog::kRest));
  add("mute", false);
  add("gain_db", 6.0);
  add("outputs", "default"s);
  add("mute", true);
  add("outputs/2/mute", true);
  add("gain_db", -40.0);
  for (const Backlog::Lane lane : {Backlog::kMutes, Backlog::kCuts}) {
    ASSERT_TRUE(backlog.begin(lane));
    make(lane);
  }
  const auto check = [&] {
    EXPECT_TRUE(settings.mute());
    EXPECT_EQ(settings.outputs_size(), 1);
    EXPECT_EQ(settings.gain_db(), -40);
  };
  check();
  make(Backlog::kRest);
  EXPECT_GT(drain(check), 0);
}

TEST_F(OscBacklog, ACallUnderWayIsStoppedAndASceneIsFollowedByTheCut) {
  add("gain_db", 6.0);
  ASSERT_TRUE(backlog.begin(Backlog::kRest));
  add("scene/recall", "Loud"s);
  EXPECT_FALSE(backlog.take_overtaken());
  add("gain_db", -40.0);
  EXPECT_TRUE(backlog.take_overtaken());
  backlog.end(Backlog::kRest, Backlog::Outcome::kAgain);
  drain([&] { EXPECT_TRUE(settings.gain_db() == -40 || backlog.has_repair()); });
  EXPECT_EQ(settings.gain_db(), -40);
}

TEST_F(OscBacklog, ALaterUnmuteWaitsForTheMuteAndAFullBacklogStillTakesOne) {
  add("mute", true);
  add("mute", false);
  EXPECT_FALSE(backlog.begin(Backlog::kRest));
  drain();
  EXPECT_FALSE(settings.mute());
  int taken = 0;
  while (backlog.add({.scene = ""}, "desk", settings)) ASSERT_LE(++taken, 512);
  add("mute", true);
  EXPECT_TRUE(backlog.begin(Backlog::kMutes));
}

TEST(OscSenders, AreNeededBeyondLoopbackAndMatchByTheirLeadingBits) {
  const auto plan = [](const Words& assignments) {
    return ListenPlan({}, config::load_config({}, assignments).daemon);
  };
  EXPECT_FALSE(plan({}).osc);
  EXPECT_TRUE(plan({"osc=127.0.0.1:9000"}).osc);
  for (const Words& bad : std::vector<Words>{{"osc=0.0.0.0:9000"},
                                             {"osc=127.0.0.1:9000", "require_token=true"},
                                             {"osc_senders=desk.local"},
                                             {"osc_senders=12"},
                                             {"osc_senders=192.0.2.0/33"},
                                             {"osc_senders=192.0.2.0/"}})
    EXPECT_THAT([&] { plan(bad); }, ThrowsMessage<std::invalid_argument>(HasSubstr("osc_senders")))
        << bad.back();
  const auto senders =
      plan({"osc=0.0.0.0:9000", "osc_senders=[192.0.2.128/25, '2001:db8::/32', 192.0.2.7]"}).osc_senders;
  EXPECT_TRUE(senders[0].contains("192.0.2.255"));
  EXPECT_FALSE(senders[0].contains("192.0.2.127"));
  EXPECT_TRUE(senders[1].contains("2001:db8:1::5"));
  EXPECT_FALSE(senders[1].contains("2001:db9::5"));
  EXPECT_TRUE(senders[2].contains("192.0.2.7"));
  EXPECT_FALSE(senders[2].contains("192.0.2.6"));
}

}  // namespace
}  // namespace sectord::osc
