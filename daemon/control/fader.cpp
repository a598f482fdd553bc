#include "daemon/control/fader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "config/schema/between.hpp"

namespace sectord::control {
namespace {

/// Sets the gain beside each mute that ends to its lowest, and returns those gains' keys.
config::Keys silence_unmuted(v1::Settings& from, const config::Keys& changed) {
  config::Keys gains;
  for (const std::string& key : changed) {
    if (!key.ends_with("mute")) continue;
    const config::Slot mute = config::find_slot({&from}, key, "");
    if (!mute.message->GetReflection()->GetBool(*mute.message, mute.field)) continue;
    const config::Slot gain = config::find_slot({&from}, key.substr(0, key.rfind("mute")) + "gain_db", "");
    gain.message->GetReflection()->SetDouble(gain.message, gain.field, config::rule_of(*gain.field).min());
    gains.insert(gain.key);
  }
  return gains;
}

/// Makes the edits from `present` to `next` act at once, by making them to the fade's start too.
template <typename List>
bool adopt_edits(List& start, const List& present, const List& next) {
  if (present.size() != next.size()) return false;
  for (int i = 0; i < next.size(); ++i) {
    if (i == start.size()) (*start.Add() = present[i]).set_mute(true);
    const auto& was = present[i];
    const auto& now = next[i];
    if (now.azimuth_deg() != was.azimuth_deg()) start[i].set_azimuth_deg(now.azimuth_deg());
    if (now.elevation_deg() != was.elevation_deg()) start[i].set_elevation_deg(now.elevation_deg());
    if constexpr (requires { now.width_deg(); }) {
      if (now.width_deg() != was.width_deg()) start[i].set_width_deg(now.width_deg());
    }
    if (now.gain_db() == was.gain_db()) continue;
    start[i].set_gain_db(now.gain_db());
    start[i].set_mute(false);
  }
  return true;
}

}  // namespace

void check_fade(double fade_s) {
  if (fade_s >= 0 && fade_s <= kLongestFadeS) return;
  throw config::KeyError("fade_s",
                         fmt::format("{} is not allowed; give a number from 0 to {}", fade_s, kLongestFadeS));
}

double Fader::Span::remaining_s(Clock::time_point now) const {
  return std::clamp(total_s - std::chrono::duration<double>(now - start).count(), 0.0, total_s);
}

config::Keys Fader::taken_over(const v1::Settings& present, const v1::Settings& next,
                               const config::Keys& named) const {
  config::Keys keys = config::differing_keys(present, next);
  for (const auto& entry : moves_) {
    if (config::covers(named, entry.first)) keys.insert(entry.first);
  }
  return keys;
}

v1::Settings Fader::origin(const v1::Settings& present, const v1::Settings& next, const config::Keys& named,
                           Clock::time_point now) const {
  if (moves_.empty()) return present;
  return config::with_keys(present, sounding(present, now), taken_over(present, next, named));
}

void Fader::change(const v1::Settings& present, const v1::Settings& next, const config::Keys& named,
                   double fade_s, Clock::time_point now) {
  if (fade_s == 0 && moves_.empty() && crossfade_.remaining_s(now) == 0) return;
  v1::Settings from = sounding(present, now);
  config::Keys keys = taken_over(present, next, named);
  const auto rebuilds = [](const std::string& key) {
    return !config::is_moving_key(key) && !config::is_mute_key(key);
  };
  if (std::ranges::any_of(keys, rebuilds)) crossfade_ = {now, fade_s};
  if (fade_s > 0) keys.merge(silence_unmuted(from, keys));
  for (const std::string& key : keys) {
    if (fade_s == 0 && !named.contains(key) && goes_on_beside_edits(key, present, next)) continue;
    moves_.erase(key);
    if (fade_s > 0 && config::is_moving_key(key))
      moves_[key] = {config::with_keys({}, from, {key}), {now, fade_s}};
  }
  // One microphone's trims must never meet another's capsules.
  if (keys.contains("input") || keys.contains("custom_array")) moves_.erase("capsule_trims_db");
}

bool Fader::goes_on_beside_edits(const std::string& key, const v1::Settings& present,
                                 const v1::Settings& next) {
  const auto move = moves_.find(key);
  if (move == moves_.end()) return false;
  v1::Settings& start = move->second.from;
  return (key == "spots" && adopt_edits(*start.mutable_spots(), present.spots(), next.spots())) ||
         (key == "beams" && adopt_edits(*start.mutable_beams(), present.beams(), next.beams()));
}

v1::Settings Fader::sounding(const v1::Settings& settings, Clock::time_point now) const {
  v1::Settings result = settings;
  for (const auto& [key, move] : moves_) {
    const double remaining_s = move.span.remaining_s(now);
    if (remaining_s > 0) config::move_between(move.from, result, key, 1 - remaining_s / move.span.total_s);
  }
  return result;
}

std::optional<v1::Fade> Fader::report(const v1::Settings& settings, Clock::time_point now) const {
  Span last = crossfade_;
  config::Keys keys;
  for (const auto& [key, move] : moves_) {
    if (move.span.remaining_s(now) > last.remaining_s(now)) last = move.span;
    keys.insert(key);
  }
  if (last.remaining_s(now) == 0 && moves_.empty()) return std::nullopt;
  v1::Fade fade;
  fade.set_total_s(last.total_s);
  fade.set_remaining_s(last.remaining_s(now));
  *fade.mutable_sounding() = config::with_keys({}, sounding(settings, now), keys);
  return fade;
}

void Fader::forget_finished(Clock::time_point now) {
  std::erase_if(moves_, [now](const auto& entry) { return entry.second.span.remaining_s(now) == 0; });
}

}  // namespace sectord::control
