#include <gmock/gmock.h>

#include <future>

#include "config/schema/load.hpp"
#include "core/render/load.hpp"
#include "daemon/audio/jack_thread.hpp"
#include "daemon/audio/load_meter.hpp"
#include "daemon/audio/missed_cycles.hpp"
#include "daemon/control/load_limit.hpp"
#include "daemon/control/rate_limit.hpp"
#include "daemon/listen_plan.hpp"
#include "daemon/net/address.hpp"
#include "daemon/rpc/report_clock.hpp"

namespace sectord {
namespace {

TEST(PlanCost, TheWorstPeriodCounts) {
  const PlanCost cost{.sample_rate = 1000, .hop_frames = 100, .hop_seconds = {0.03, 0.01, 0.02, 0.04}};
  EXPECT_NEAR(cost.load(25), 1.6, 1e-9);
  EXPECT_NEAR(cost.load(100), 0.4, 1e-9);
  EXPECT_NEAR(cost.load(140), 0.5, 1e-9);
  EXPECT_NEAR(cost.load(200), 0.35, 1e-9);
  EXPECT_NEAR(cost.load(800), 0.25, 1e-9);
  EXPECT_NEAR(cost.load(0), 0.25, 1e-9);
}

TEST(LoadLimit, RefusesOnlyWhatIsOverItAndHeavier) {
  const control::LoadLimit limit(80);
  EXPECT_FALSE(limit.refusal(0.79, 0.1, 64));
  EXPECT_THAT(limit.refusal(0.81, 0.1, 64).value_or(""),
              testing::ContainsRegex("81.0% of a period of 64 .*now 10.0%.* is 80; .*longer JACK period"));
  EXPECT_FALSE(limit.refusal(2, 3, 64));
  EXPECT_FALSE(limit.refusal(2.1, 2, 64)) << "the same work, timed twice";
  EXPECT_TRUE(limit.refusal(3, 2, 64));
  EXPECT_FALSE(control::LoadLimit(0).refusal(3, 0.1, 64));
}

TEST(LoadLimit, WarnsAlsoWhenRefusalIsOff) {
  for (const control::LoadLimit limit : {control::LoadLimit(80), control::LoadLimit(0)}) {
    EXPECT_FALSE(limit.warning(0.59, 128));
    EXPECT_THAT(limit.warning(0.61, 128).value_or(""), testing::HasSubstr("close to the limit of 80%"));
    EXPECT_THAT(limit.warning(0.81, 128).value_or(""), testing::HasSubstr("over the limit of 80%"));
    EXPECT_FALSE(limit.swap_warning(0.44, 0.3));
    EXPECT_THAT(limit.swap_warning(0.44, 0.44).value_or(""), testing::HasSubstr("88.0%"));
  }
}

TEST(JackThread, PassesOnWhatAJobThrows) {
  audio::JackThread jack(std::chrono::minutes(1));
  EXPECT_THROW(jack.run([] { throw std::out_of_range("job"); }), std::out_of_range);
}

TEST(JackThread, GivesUpOnAStuckServerAndNeverRunsTheJobLater) {
  audio::JackThread jack(std::chrono::milliseconds(10));
  std::promise<void> thaw;
  std::promise<void> drained;
  bool ran = false;
  jack.post([thawed = thaw.get_future().share()] { thawed.wait(); });
  EXPECT_THROW(jack.run([&ran] { ran = true; }), audio::JackError);
  jack.post([&drained] { drained.set_value(); });
  thaw.set_value();
  drained.get_future().wait();
  EXPECT_FALSE(ran);
}

TEST(MissedCycles, AreNoticedWithin200MsButNeverOfAServerThatWaits) {
  const auto first_alarm_ms = [](const std::function<std::uint32_t(int)>& server_frame_time) {
    audio::MissedCycles watch;
    for (int ms = 0; ms < 5000; ms += 10) {
      if (watch.left_behind(1, server_frame_time(ms),
                            audio::MissedCycles::Clock::time_point(std::chrono::milliseconds(ms))))
        return ms;
    }
    return -1;
  };
  for (const int period : {64, 1024, 4096})
    EXPECT_THAT(first_alarm_ms([&](int ms) { return ms * 48 / period * period; }),
                testing::AllOf(testing::Gt(0), testing::Lt(200)));
  EXPECT_EQ(first_alarm_ms([](int ms) { return ms > 0 ? 48000 : 0; }), -1);
}

TEST(LoadMeter, ShowsTheLastWholeSecond) {
  audio::LoadMeter meter;
  for (const double busy_s : {0.025, 0.025, 0.125, 0.025}) meter.add(busy_s, 0.25);
  meter.add(0.25, 0.25);
  EXPECT_DOUBLE_EQ(meter.mean(), 0.2);
  EXPECT_DOUBLE_EQ(meter.peak(), 0.5);
  for (int period = 0; period < 3; ++period) meter.add(0, 0.25);
  EXPECT_DOUBLE_EQ(meter.mean(), 0.25);
  EXPECT_DOUBLE_EQ(meter.peak(), 1);
}

TEST(ReportClock, KeepsItsRateWhereFramesDoNotDivideIt) {
  rpc::ReportClock clock(30);
  int reports = 0;
  for (std::uint64_t frame_time = 0; frame_time < 480000; frame_time += 512)
    reports += clock.advance(frame_time, 48000);
  EXPECT_EQ(reports, 300);
}

TEST(ReportClock, StartsAfreshWithANewJackSession) {
  rpc::ReportClock clock(1);
  EXPECT_EQ(clock.advance(1000000, 48000), 1);
  EXPECT_EQ(clock.advance(512, 48000), 1);
  EXPECT_EQ(clock.advance(1024, 48000), 0);
}

TEST(Address, IsAnIpAndAPort) {
  for (const auto& [text, loopback] : {std::pair("127.0.0.1:50051", true),
                                       {"127.0.0.2:0", true},
                                       {"[::1]:65535", true},
                                       {"localhost:1", true},
                                       {"0.0.0.0:1", false},
                                       {"[::]:1", false},
                                       {"192.0.2.1:1", false}}) {
    EXPECT_EQ(net::parse_address("--listen", text).text(), text);
    EXPECT_EQ(net::parse_address("--listen", text).is_loopback(), loopback);
  }
  for (const char* bad : {"", "50051", ":50051", "127.0.0.1.example:1", "127.0.0.1:", "127.0.0.1:65536",
                          "127.0.0.1:-1", "127.0.0.1:80x", "unix:/tmp/x"}) {
    EXPECT_THROW(std::ignore = net::parse_address("--listen", bad), std::invalid_argument) << bad;
  }
}

TEST(Listeners, AreLockedOffLoopbackEachByItself) {
  const v1::DaemonConfig defaults = config::load_config({}, {}).daemon;
  const auto locked = [&](const char* listen, const char* http) {
    CommandLine line;
    line.listen = listen;
    line.http = http;
    const ListenPlan plan(line, defaults);
    return std::pair(plan.locks(access::Port::kGrpc), plan.locks(access::Port::kHttp));
  };
  EXPECT_EQ(locked("127.0.0.1:1", "localhost:2"), std::pair(false, false));
  EXPECT_EQ(locked("127.0.0.1:1", "0.0.0.0:2"), std::pair(false, true));
  EXPECT_EQ(locked("[::]:1", "off"), std::pair(true, false));
}

TEST(RateLimit, AllowsABurstAndThenItsRate) {
  control::RateLimit limit(5);
  int allowed = 0;
  for (int ms = 0; ms <= 10000; ms += 10)
    allowed += limit.allow(control::RateLimit::Clock::time_point(std::chrono::milliseconds(ms))) ? 1 : 0;
  EXPECT_NEAR(allowed, 10 + 50, 1);
}

}  // namespace
}  // namespace sectord
