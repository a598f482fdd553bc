#pragma once

#include <arpa/inet.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <deque>
#include <random>
#include <thread>

namespace sectord::harness {

/// Passes UDP packets on to a port of loopback, in order and each up to 5 ms late. It stands in for netem,
/// which not every kernel has.
class PoorLink {
 public:
  PoorLink(std::uint16_t from_port, std::uint16_t to_port)
      : to_{AF_INET, htons(to_port), {htonl(INADDR_LOOPBACK)}, {}} {
    const sockaddr_in own{AF_INET, htons(from_port), {htonl(INADDR_ANY)}, {}};
    if (bind(socket_, reinterpret_cast<const sockaddr*>(&own), sizeof own) != 0)
      throw std::runtime_error("cannot bind");
    const int room_bytes = 4 << 20;
    setsockopt(socket_, SOL_SOCKET, SO_RCVBUFFORCE, &room_bytes, sizeof room_bytes);
    thread_ = std::jthread([this](const std::stop_token& stop) {
      // A busy machine must not add its own loss and jitter. Where this is refused, it may.
      const sched_param priority{.sched_priority = 1};
      pthread_setschedparam(pthread_self(), SCHED_FIFO, &priority);
      while (!stop.stop_requested()) step();
      close(socket_);
    });
  }

  std::atomic<double> loss = 0;  ///< A share of the packets.
  std::atomic<long> bytes = 0;
  std::atomic<long> lost = 0;  ///< Packets.

 private:
  using Clock = std::chrono::steady_clock;

  void step() {
    if (pollfd waiting{socket_, POLLIN, 0}; poll(&waiting, 1, 1) > 0) {
      std::string packet(2048, '\0');
      packet.resize(std::max<ssize_t>(recv(socket_, packet.data(), packet.size(), 0), 0));
      bytes += std::ssize(packet);
      if (std::bernoulli_distribution(loss)(random_))
        ++lost;
      else
        queue_.emplace_back(Clock::now() + std::chrono::microseconds(random_() % 5000), std::move(packet));
    }
    for (; !queue_.empty() && queue_.front().first <= Clock::now(); queue_.pop_front()) {
      const std::string& packet = queue_.front().second;
      sendto(socket_, packet.data(), packet.size(), 0, reinterpret_cast<const sockaddr*>(&to_), sizeof to_);
    }
  }

  int socket_ = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  sockaddr_in to_;
  std::mt19937 random_{1};
  std::deque<std::pair<Clock::time_point, std::string>> queue_;
  std::jthread thread_;
};

}  // namespace sectord::harness
