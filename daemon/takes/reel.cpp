#include "daemon/takes/reel.hpp"

#include "core/plan/plan.hpp"
#include "daemon/control/log.hpp"
#include "daemon/takes/seam.hpp"
#include "io/text/fail.hpp"
#include "io/text/words.hpp"

namespace sectord::takes {
namespace {

constexpr double kBufferS = 1.75;
constexpr int kPiecesPerS = 20;
constexpr int kSeamsPerS = 100;
/// A loop of a few frames never fills the feed, and must not keep the thread from the next reel.
constexpr int kMostPiecesPerFill = 1000;
/// 24 dB over full scale. No recording holds that, and nearly half of all random bytes do.
constexpr float kLargestSample = 16;

bool is_damaged(const std::vector<float>& samples) {
  int large = 0;  // Counted to the end, so that the loop vectorises.
  for (const float sample : samples) large += std::abs(sample) > kLargestSample ? 1 : 0;
  return large > 0;
}

}  // namespace

Reel::Reel(std::vector<Item> items, Place start, bool loop, bool paused, int sample_rate)
    : items_(std::move(items)),
      feed_(std::make_shared<Feed>(items_.front().channels, sample_rate, kBufferS * sample_rate, paused,
                                   items_.front().spots)),
      loop_(loop),
      item_(start.item),
      held_(items_.front().channels),
      starts_{{0, start}} {
  open(item_);
  rate_ = reader_->shape().sample_rate;
  resampler_.emplace(held_.size(), rate_, sample_rate);
  reader_->skip(std::llround(start.position_s * rate_));
}

void Reel::warn(const std::string& text) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(warning_, text) != text) log::warning(text);
}

std::string Reel::warning() const {
  const std::lock_guard lock(mutex_);
  return warning_;
}

void Reel::open(int item) {
  reader_.reset();
  auto reader = std::make_unique<io::SoundReader>(
      items_[item].file.path, io::Observer{[this](const std::string& text) { warn(text); }, [] {}});
  const io::Shape shape = reader->shape();
  if (shape.channels != items_[item].channels || shape.sample_rate < kMinSampleRate ||
      shape.sample_rate > kMaxSampleRate)
    io::fail("{} has been replaced by a file of another kind", reader->name());
  reader_ = std::move(reader);
}

Signals Reel::read(int frames) {
  Signals piece(held_.size(), std::vector<float>(frames));
  std::vector<float*> channels;
  for (std::vector<float>& channel : piece) channels.push_back(channel.data());
  int count = 0;
  try {
    if (reader_) count = reader_->read(channels, frames);
  } catch (const std::invalid_argument& failure) {
    warn(failure.what());
    reader_.reset();
  }
  for (std::vector<float>& channel : piece) channel.resize(count);
  if (count > 0) fruitless_ = 0;
  if (std::ranges::any_of(piece, is_damaged)) {
    warn(io::excerpt(items_[item_].file.name) +
         " is damaged: parts with samples far over full scale are silenced");
    for (std::vector<float>& channel : piece) std::ranges::fill(channel, 0.0F);
  }
  return piece;
}

void Reel::hand_on(int frames) {
  if (frames <= 0 || !resampler_) return;
  std::vector<const float*> channels;
  for (const std::vector<float>& channel : held_) channels.push_back(channel.data());
  int count = frames;
  const std::span<const float* const> resampled = resampler_->process(channels, count);
  feed_->ring().write(resampled, std::min(count, feed_->ring().room()));
  for (std::vector<float>& channel : held_) channel.erase(channel.begin(), channel.begin() + frames);
  handed_s_ += static_cast<double>(frames) / rate_;
}

void Reel::flush() {
  hand_on(static_cast<int>(held_.front().size()));
  if (!resampler_) return;
  int count = 0;
  const std::span<const float* const> rest = resampler_->process({}, count);
  feed_->ring().write(rest, std::min(count, feed_->ring().room()));
}

void Reel::go_on() {
  if ((item_ + 1 == std::ssize(items_) && !loop_) || ++fruitless_ > std::ssize(items_)) {
    flush();
    given_up_ = fruitless_ > std::ssize(items_);
    read_ = true;
    return;
  }
  item_ = (item_ + 1) % static_cast<int>(items_.size());
  try {
    open(item_);
  } catch (const std::invalid_argument& failure) {
    skipped_item_ = item_;
    return warn(failure.what());
  }
  if (item_ == skipped_item_) {
    skipped_item_.reset();
    const std::lock_guard lock(mutex_);
    warning_.clear();
  }
  if (reader_->shape().sample_rate != rate_) {
    flush();
    rate_ = reader_->shape().sample_rate;
    resampler_.emplace(held_.size(), rate_, feed_->sample_rate());
  }
  const Signals head = read(rate_ / kSeamsPerS);
  join(held_, head);
  const double start_s = handed_s_ + static_cast<double>(held_.front().size() - head.front().size()) / rate_;
  const double heard_s = static_cast<double>(feed_->ring().taken()) / feed_->sample_rate();
  const std::lock_guard lock(mutex_);
  starts_.push_back({start_s, {item_, 0}});
  while (starts_.size() > 1 && starts_[1].feed_s <= heard_s) starts_.pop_front();
}

void Reel::fill() {
  // Room for a piece, and for all that the resampler holds.
  for (int pieces = 0;
       pieces < kMostPiecesPerFill && !read_ && feed_->ring().room() > feed_->sample_rate() / 2; ++pieces) {
    const Signals piece = read(rate_ / kPiecesPerS);
    if (piece.front().empty()) go_on();
    for (std::size_t c = 0; c < held_.size(); ++c)
      held_[c].insert(held_[c].end(), piece[c].begin(), piece[c].end());
    hand_on(static_cast<int>(held_.front().size()) - rate_ / kSeamsPerS);
  }
}

Place Reel::place() const {
  const double heard_s = static_cast<double>(feed_->ring().taken()) / feed_->sample_rate();
  const std::lock_guard lock(mutex_);
  auto start = starts_.begin();
  while (start + 1 != starts_.end() && start[1].feed_s <= heard_s) ++start;
  return {start->place.item, std::max(start->place.position_s + heard_s - start->feed_s, 0.0)};
}

}  // namespace sectord::takes
