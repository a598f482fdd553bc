#include <gtest/gtest.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "tests/harness/daemon.hpp"

namespace sectord::harness {
namespace {

constexpr int kWatchdogMs = 800;

/// systemd's end of the protocol of sd_notify(3).
class NotifySocket {
 public:
  explicit NotifySocket(const std::string& path) {
    sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    if (bind(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0)
      throw std::runtime_error("cannot bind " + path);
  }
  ~NotifySocket() { close(socket_); }
  NotifySocket(const NotifySocket&) = delete;
  NotifySocket& operator=(const NotifySocket&) = delete;

  /// Empty if no message comes in time.
  [[nodiscard]] std::string next(int patience_ms) const {
    pollfd request{.fd = socket_, .events = POLLIN, .revents = 0};
    if (poll(&request, 1, patience_ms) != 1) return "";
    std::array<char, 512> message{};
    return recv(socket_, message.data(), message.size() - 1, 0) > 0 ? message.data() : "";
  }

  /// Passes over other messages.
  [[nodiscard]] bool gets(const std::string& start) const {
    return eventually([&] { return next(100).starts_with(start); });
  }

 private:
  int socket_ = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
};

class Systemd : public ::testing::Test {
 protected:
  [[nodiscard]] bool watchdog_is_fed() const {
    for (int feeding = 0; feeding < 4; ++feeding) {
      if (!systemd.gets("WATCHDOG=1")) return false;
    }
    return true;
  }

  Folder folder;
  NotifySocket systemd{folder.path("notify")};
  Daemon daemon{
      {"--config", folder.write("sectord.yaml", "layout: stereo\n")},
      {"NOTIFY_SOCKET=" + folder.path("notify"), "WATCHDOG_USEC=" + std::to_string(kWatchdogMs * 1000),
       "LD_PRELOAD=" SECTORD_CALLBACK_TRAP, "SECTORD_TRAP_FILE=" + folder.path("trap-")}};
};

TEST_F(Systemd, IsReadyWithoutJackAndAnnouncesItsStop) {
  ASSERT_TRUE(systemd.gets("STATUS=Waiting for JACK"));
  ASSERT_TRUE(systemd.gets("READY=1"));
  EXPECT_EQ(daemon.client.status().jack_state(), v1::JACK_STATE_WAITING);
  EXPECT_TRUE(watchdog_is_fed());
  daemon.process.signal(SIGTERM);
  EXPECT_TRUE(systemd.gets("STOPPING=1"));
  EXPECT_EQ(daemon.process.wait(), 0);
}

TEST_F(Systemd, IsReadyAgainAfterAGoodOrABadReload) {
  ASSERT_TRUE(systemd.gets("READY=1"));
  for (const char* config : {"layout: stereo\ngain_db: -7\n", "gain_db: loud\n"}) {
    std::ignore = folder.write("sectord.yaml", config);
    daemon.process.signal(SIGHUP);
    ASSERT_TRUE(systemd.gets("RELOADING=1"));
    ASSERT_TRUE(systemd.gets("READY=1"));
    EXPECT_EQ(daemon.client.settings().settings().gain_db(), -7);
  }
}

TEST_F(Systemd, FeedsTheWatchdogWhileJackIsFrozen) {
  JackServer jack;
  ASSERT_TRUE(systemd.gets("STATUS=Playing at 48000 Hz with a period of 256"));
  jack.process().signal(SIGSTOP);
  EXPECT_TRUE(systemd.gets("STATUS=No sound: the JACK server runs no cycles"));
  EXPECT_TRUE(watchdog_is_fed());
  jack.process().signal(SIGCONT);
  EXPECT_TRUE(systemd.gets("STATUS=Playing"));
}

TEST_F(Systemd, StarvesTheWatchdogWhileTheAudioThreadIsStuckEvenIfJackGoes) {
  JackServer jack;
  ASSERT_TRUE(systemd.gets("STATUS=Playing"));
  const std::string trap = folder.write("trap-jack_port_get_buffer", "");
  ASSERT_TRUE(systemd.gets("STATUS=No sound: the audio thread is stuck"));
  EXPECT_EQ(systemd.next(kWatchdogMs), "");
  jack.process().signal(SIGKILL);
  EXPECT_EQ(systemd.next(2 * kWatchdogMs), "");
  EXPECT_NE(daemon.process.output().find("the audio thread is stuck"), std::string::npos);
}

}  // namespace
}  // namespace sectord::harness
