#pragma once

#include <deque>

#include "core/engine/offline.hpp"
#include "core/handover/feed.hpp"
#include "daemon/takes/item.hpp"
#include "io/sound/resampler.hpp"
#include "io/sound/sound_reader.hpp"

namespace sectord::takes {

struct Place {
  int item = 0;  ///< From 0.
  double position_s = 0;
};

/// Reads a playlist into a feed, from one place on, at the engine's rate and without gaps. One thread at a
/// time fills it, and any may call the rest, which never waits for the disk.
class Reel {
 public:
  /// The items have equally many channels. Throws std::invalid_argument if the first to play cannot be read.
  Reel(std::vector<Item> items, Place start, bool loop, bool paused, int sample_rate);

  /// An item that fails is left, with a warning, for the next.
  void fill();

  [[nodiscard]] const std::vector<Item>& items() const { return items_; }
  [[nodiscard]] const std::shared_ptr<Feed>& feed() const { return feed_; }
  void set_loop(bool loop) { loop_ = loop; }
  [[nodiscard]] bool loops() const { return loop_; }
  /// Whether it has read all that it ever will.
  [[nodiscard]] bool is_read() const { return read_; }
  [[nodiscard]] bool has_ended() const { return read_ && feed_->is_empty(); }
  /// Whether it was to loop, and none of its items could be read.
  [[nodiscard]] bool has_given_up() const { return given_up_; }
  /// Of what is heard now.
  [[nodiscard]] Place place() const;
  [[nodiscard]] std::string warning() const;

 private:
  struct Start {
    double feed_s;
    Place place;
  };

  void open(int item);
  [[nodiscard]] Signals read(int frames);
  void go_on();
  void hand_on(int frames);
  void flush();
  void warn(const std::string& text);

  const std::vector<Item> items_;
  const std::shared_ptr<Feed> feed_;
  std::atomic<bool> loop_, read_ = false, given_up_ = false;

  int item_;
  std::unique_ptr<io::SoundReader> reader_;
  int rate_ = 0;  // Of the resampler's input.
  std::optional<io::Resampler> resampler_;
  Signals held_;  // The end of what has been read waits here, for a seam.
  double handed_s_ = 0;
  std::optional<int> skipped_item_;  // The last that could not be opened, until it can.
  int fruitless_ = 0;                // Items in a row that gave no sound.

  mutable std::mutex mutex_;  // Guards the next two.
  std::deque<Start> starts_;
  std::string warning_;
};

}  // namespace sectord::takes
