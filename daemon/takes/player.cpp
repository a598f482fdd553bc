#include "daemon/takes/player.hpp"

#include <fmt/core.h>

#include <fstream>
#include <set>

#include "config/mapping/take_settings.hpp"
#include "config/schema/text.hpp"
#include "daemon/control/log.hpp"
#include "daemon/state/files.hpp"
#include "daemon/takes/reel.hpp"

namespace sectord::takes {
namespace {

using namespace std::chrono_literals;

constexpr unsigned kFormatVersion = 1;
constexpr const char* kFileName = "playback.json";
constexpr int kMostItems = 256;
constexpr int kTicksPerRetry = 20;
constexpr int kTicksPerSave = 100;

/// The renderer follows an item's microphone only once it is heard, too late to keep a bad capsule quiet.
void share_exclusions(std::vector<Item>& items, const v1::Settings& present) {
  std::set<int> excluded;
  for (const Item& item : items)
    excluded.insert(item.microphone.excluded_capsules().begin(), item.microphone.excluded_capsules().end());
  if (excluded.empty()) return;
  for (Item& item : items) {
    if (!item.microphone.has_input())
      item.microphone = config::without_rotation(config::microphone_of(present));
    item.microphone.mutable_excluded_capsules()->Assign(excluded.begin(), excluded.end());
  }
}

std::vector<Item> open_items(const v1::PlayRequest& request, const Library& library,
                             const v1::Settings& present) {
  if (request.names().empty() || request.names_size() > kMostItems)
    throw config::KeyError("names", "give 1 to 256 takes");
  std::vector<Item> items;
  const auto input_of = [&](const Item& item) {
    return std::tuple(item.channels, item.spots, config::with_microphone(present, item.microphone).input());
  };
  for (const std::string& name : request.names()) {
    items.push_back(open_item(library.find(name), present, request.present_microphone()));
    if (input_of(items.back()) != input_of(items.front())) {
      throw config::KeyError(
          "names",
          fmt::format("{} and {} are of different inputs, and cannot follow each other without a gap",
                      config::excerpt(request.names(0)), config::excerpt(name)));
    }
  }
  share_exclusions(items, present);
  return items;
}

control::Source source_of(const Reel& reel, int item, bool present_rotation) {
  control::Source source{reel.feed(), reel.items()[item].microphone};
  if (present_rotation) source.microphone = config::without_rotation(source.microphone);
  return source;
}

}  // namespace

bool Player::will_play(const std::filesystem::path& state_dir, const std::vector<std::string>& playlist) {
  std::error_code ignored;
  return !playlist.empty() || std::filesystem::exists(state_dir / kFileName, ignored);
}

Player::Player(control::Controller& controller, Library& library, const std::filesystem::path& state_dir,
               std::vector<std::string> playlist)
    : controller_(controller),
      library_(library),
      file_(state_dir / kFileName),
      playlist_(std::move(playlist)) {
  if (!controller.is_live()) {
    v1::StoredPlayback saved;
    try {
      if (std::error_code ignored; std::filesystem::exists(file_, ignored))
        state::load(file_, saved, kFormatVersion);
    } catch (const state::Unreadable& failure) {
      log::error(warning_ =
                     std::string("nothing plays, and the microphone stays shut, because ") + failure.what());
      saved.Clear();
    }
    if (!playlist_.empty() && (saved.ended() || !std::ranges::equal(saved.configured(), playlist_))) {
      saved.Clear();
      saved.mutable_request()->mutable_names()->Add(playlist_.begin(), playlist_.end());
      saved.mutable_request()->set_loop(true);
    }
    wanted_ = std::move(saved);
  }
  filler_.emplace(100ms, [this] {
    if (const std::shared_ptr<Reel> playing = reel()) playing->fill();
  });
  supervisor_.emplace(100ms, [this] { supervise(); });
}

Player::~Player() {
  supervisor_.reset();
  if (wanted_ && !wanted_->request().names().empty()) save();
}

std::shared_ptr<Reel> Player::reel() const {
  const std::lock_guard lock(mutex_);
  return reel_;
}

std::optional<v1::StoredPlayback> Player::state() const {
  const bool has_own_rotation = controller_.has_rotation_of_take();
  const std::lock_guard lock(mutex_);
  std::optional<v1::StoredPlayback> now = wanted_;
  if (!now || !reel_) return now;
  const Place place = reel_->place();
  now->set_item(place.item);
  now->set_position_s(place.position_s);
  now->set_paused(reel_->feed()->paused());
  now->set_ended(reel_->has_ended());
  now->mutable_request()->set_loop(reel_->loops());
  if (reel_->items()[place.item].microphone.mounting().has_yaw_deg())
    now->set_present_rotation(!has_own_rotation);
  return now;
}

void Player::cue(v1::StoredPlayback wanted, const Author& author) {
  std::vector<Item> items = open_items(wanted.request(), library_, controller_.current().settings);
  for (int i = 0; i < std::ssize(items); ++i) wanted.mutable_request()->set_names(i, items[i].file.name);
  Place place{std::clamp(wanted.item(), 0, static_cast<int>(items.size()) - 1)};
  if (wanted.position_s() > 0) place.position_s = std::min(wanted.position_s(), items[place.item].length_s);
  const auto next = std::make_shared<Reel>(std::move(items), place, wanted.request().loop(), wanted.paused(),
                                           controller_.status().plan.sample_rate);
  next->fill();
  const auto take_over = [&] {
    const std::lock_guard lock(mutex_);
    wanted_ = wanted;
    reel_ = next;
    warning_.clear();
  };
  const bool was_live = controller_.is_live();
  if (was_live) keep_microphone_shut_at_start();
  try {
    controller_.apply({.update = {},
                       .author = author.name,
                       .abandoned = author.abandoned,
                       .on_commit = take_over,
                       .source = source_of(*next, place.item, wanted.present_rotation())});
  } catch (const std::exception&) {
    if (was_live) save();
    throw;
  }
  item_ = place.item;
  had_ended_ = false;
  save();
}

// An empty file does that too, and fits on a full disk.
void Player::keep_microphone_shut_at_start() { const std::ofstream file(file_, std::ios::app); }

void Player::save() {
  try {
    std::optional<v1::StoredPlayback> now = state();
    if (std::error_code ignored; !now && std::filesystem::exists(file_, ignored)) state::remove_file(file_);
    if (!now) return;
    now->set_format_version(kFormatVersion);
    now->mutable_configured()->Assign(playlist_.begin(), playlist_.end());
    state::store(file_, *now);
  } catch (const state::DiskError& failure) {
    const bool would_be_live = !will_play(file_.parent_path(), playlist_);
    const std::lock_guard lock(mutex_);
    warning_ = std::string(would_be_live ? "a restart would open the microphone: "
                                         : "a restart would not go on with what plays now: ") +
               failure.what();
  }
}

void Player::play(const v1::PlayRequest& request, bool present_rotation, const Author& author) {
  v1::StoredPlayback wanted;
  *wanted.mutable_request() = request;
  wanted.set_present_rotation(present_rotation);
  const std::lock_guard turn(turn_mutex_);
  cue(wanted, author);
  log::info("Playing " + config::escaped(request.names(0)) + (request.names_size() > 1 ? " and more" : "") +
            ", for " + author.name);
}

void Player::control(const v1::ControlPlaybackRequest& request, const Author& author) {
  const std::lock_guard turn(turn_mutex_);
  const std::shared_ptr<Reel> playing = reel();
  if (!playing) throw control::Busy("no take is playing");
  v1::StoredPlayback wanted = state().value_or(v1::StoredPlayback());
  const bool restarts = wanted.ended() && request.has_paused() && !request.paused();
  if (request.has_item() && (request.item() < 1 || request.item() > wanted.request().names_size()))
    throw config::KeyError("item", fmt::format("{} is not allowed; give 1 to {}", request.item(),
                                               wanted.request().names_size()));
  if (request.has_item() || (restarts && !request.has_position_s()))
    wanted.set_item(std::max(request.item() - 1, 0));
  if (const double length_s = playing->items()[wanted.item()].length_s;
      !(request.position_s() >= 0 && request.position_s() <= length_s))
    throw config::KeyError(
        "position_s", fmt::format("{} is not allowed; give 0 to {:.1f}", request.position_s(), length_s));
  const bool jumps = request.has_item() || request.has_position_s() || restarts;
  if (jumps) wanted.set_position_s(request.position_s());
  if (request.has_paused()) wanted.set_paused(request.paused());
  if (request.has_loop()) wanted.mutable_request()->set_loop(request.loop());
  // A reel that has been read to its end cannot take the loop any more.
  if (jumps || (request.loop() && playing->is_read() && !wanted.ended())) return cue(wanted, author);
  playing->feed()->set_paused(wanted.paused());
  playing->set_loop(wanted.request().loop());
  save();
}

void Player::go_live(const Author& author) {
  const std::lock_guard turn(turn_mutex_);
  if (controller_.is_live()) return;
  const auto forget = [this] {
    const std::lock_guard lock(mutex_);
    wanted_.reset();
    reel_.reset();
    warning_.clear();
  };
  controller_.apply({.update = {},
                     .author = author.name,
                     .abandoned = author.abandoned,
                     .on_commit = forget,
                     .source = control::Source()});
  save();
  log::info("The microphone is live, for " + author.name);
}

void Player::follow_item(const Reel& playing) {
  const int item = playing.place().item;
  const auto microphone = [&](int of) { return playing.items()[of].microphone.SerializeAsString(); };
  if (microphone(std::exchange(item_, item)) == microphone(item)) return;
  const bool present_rotation = state().value_or(v1::StoredPlayback()).present_rotation();
  controller_.apply(
      {.update = {}, .author = "the playlist", .source = source_of(playing, item, present_rotation)});
}

void Player::supervise() {
  const std::lock_guard turn(turn_mutex_);
  const std::optional<v1::StoredPlayback> now = state();
  const std::shared_ptr<Reel> playing = reel();
  if (!now || now->request().names().empty()) return;
  const int tick = ticks_++;
  try {
    // A disk may be mounted late, and JACK may return at another rate.
    if (!playing || playing->feed()->sample_rate() != controller_.status().plan.sample_rate) {
      if (playing || tick % kTicksPerRetry == 0) cue(*now, {"resuming the playback"});
      return;
    }
    if (now->ended() && playing->has_given_up()) throw std::runtime_error(playing->warning());
    follow_item(*playing);
    const bool ends_now = !std::exchange(had_ended_, now->ended()) && now->ended();
    if (ends_now || (tick % kTicksPerSave == 0 && !now->paused() && !now->ended())) save();
  } catch (const std::exception& failure) {
    const std::string text =
        std::string("the playlist cannot go on, and the microphone stays shut: ") + failure.what();
    const std::lock_guard lock(mutex_);
    wanted_ = now;
    wanted_->set_ended(false);
    reel_.reset();
    if (std::exchange(warning_, text) != text) log::warning(text);
  }
}

bool Player::has_in_playlist(const std::string& name) const {
  const std::lock_guard lock(mutex_);
  return reel_ && !reel_->has_ended() && wanted_ && std::ranges::count(wanted_->request().names(), name) > 0;
}

std::optional<v1::Playback> Player::playback() const {
  const std::optional<v1::StoredPlayback> now = state();
  if (!now) return std::nullopt;
  const std::shared_ptr<Reel> playing = reel();
  v1::Playback result;
  *result.mutable_names() = now->request().names();
  result.set_item(now->item() + 1);
  result.set_position_s(now->position_s());
  if (playing && now->item() < std::ssize(playing->items()))
    result.set_length_s(playing->items()[now->item()].length_s);
  result.set_paused(now->paused());
  result.set_loop(now->request().loop());
  result.set_ended(now->ended() || !playing);
  return result;
}

void Player::report(v1::GetStatusResponse& status) const {
  if (auto now = playback()) *status.mutable_playback() = std::move(*now);
  const std::lock_guard lock(mutex_);
  if (!warning_.empty()) status.add_warnings(warning_);
  if (!reel_) return;
  if (const std::string text = reel_->warning(); !text.empty()) status.add_warnings(text);
  if (reel_->feed()->is_empty() && !reel_->is_read())
    status.add_warnings("the disk is too slow, and the take waits for it");
}

}  // namespace sectord::takes
