#include "config/survey/proposal.hpp"

#include <fmt/core.h>

#include "config/mapping/core_settings.hpp"
#include "config/schema/layouts.hpp"
#include "config/schema/outputs.hpp"
#include "config/schema/settings.hpp"
#include "config/survey/curves.hpp"
#include "core/measurement/tuning.hpp"
#include "core/output/room.hpp"

namespace sectord::config {
namespace {

using measurement::Finding;
using measurement::Tuning;

template <typename Items>
auto& item_for(Items& items, int channel) {
  const auto found = std::ranges::find_if(items, [&](const auto& item) { return item.channel() == channel; });
  if (found != items.end()) return *found;
  auto& added = *items.Add();
  added.set_channel(channel);
  return added;
}

/// Mutes stay, and so do high-passes and low-passes, which may protect a loudspeaker.
void clear_tuning(v1::Output& output) {
  output.clear_gain_db();
  output.clear_delay_ms();
  output.clear_invert();
  auto& bands = *output.mutable_eq();
  bands.erase(std::remove_if(bands.begin(), bands.end(),
                             [](const v1::EqBand& band) { return !band.type().ends_with("_pass"); }),
              bands.end());
}

/// The layout with all that the settings do to its gains and delays.
Layout totals(const v1::Settings& settings) {
  Layout layout = tuned_layout(settings);
  for (Loudspeaker& speaker : layout.speakers) {
    const Alignment added = settings.align_distances() ? distance_alignment(speaker, layout) : Alignment{};
    speaker.gain_db += added.gain_db;
    speaker.delay_ms += added.delay_ms;
    if (speaker.subwoofer && settings.bass_management().enabled())
      speaker.gain_db += settings.bass_management().subwoofer_gain_db();
  }
  return layout;
}

Loudspeaker on_channel(const Layout& layout, int channel) {
  const auto found = std::ranges::find(layout.speakers, channel, &Loudspeaker::channel);
  return found != layout.speakers.end() ? *found : Loudspeaker();
}

void lay_out(v1::Settings& settings, const v1::Measurement& result,
             const measurement::Comparison& comparison) {
  v1::Layout layout;
  layout.set_name("Measured room");
  for (const v1::MeasuredSpeaker& measured : result.speakers()) {
    if (!measured.found() || measured.trust() < 0.5) continue;
    v1::Speaker& speaker = *layout.add_speakers();
    const v1::Speaker* known = find_speaker(active_layout(settings), measured.channel());
    if (known != nullptr && comparison.is_this_room && !comparison.repatch.contains(measured.channel()))
      speaker.set_name(known->name());
    speaker.set_channel(measured.channel());
    speaker.set_subwoofer(measured.subwoofer());
    if (measured.subwoofer()) settings.mutable_bass_management()->set_enabled(true);
    if (measured.has_distance_m()) speaker.set_distance_m(std::clamp(measured.distance_m(), 0.1, 200.0));
    if (!measured.located()) continue;
    speaker.set_azimuth_deg(rounded_to(measured.azimuth_deg(), 1));
    speaker.set_elevation_deg(rounded_to(measured.elevation_deg(), 1));
  }
  *settings.mutable_custom_layout() = std::move(layout);
  settings.set_layout(std::string(kCustomLayout));
  for (v1::Output& output : *settings.mutable_outputs()) clear_tuning(output);
}

/// Also moves the findings to the channels that their cables get.
void repatch(v1::Settings& settings, std::vector<Finding>& findings, const std::map<int, int>& cables,
             const Wiring& wiring) {
  for (Finding& finding : findings) {
    const auto taker = std::ranges::find(cables, finding.channel, &std::pair<const int, int>::second);
    if (taker != cables.end()) finding.channel = taker->first;
  }
  if (wiring.empty()) return;
  for (const auto& [channel, giver] : cables) {
    auto& ports = *item_for(*settings.mutable_patch()->mutable_outputs(), channel).mutable_ports();
    const std::vector<std::string> names =
        wiring.contains(giver) ? wiring.at(giver) : std::vector<std::string>{""};
    ports.Assign(names.begin(), names.end());
  }
}

/// What `outputs` must add to `bare` so that the totals are the tunings. The room stays as loud as `before`.
/// It stays as late too, if it has loudspeakers that were not measured.
void write_outputs(v1::Settings& settings, const std::vector<Tuning>& tunings, const Layout& bare,
                   const Layout& before, bool is_whole) {
  std::vector<double> gains_db;
  std::vector<double> delays_ms;
  double least_ms = -kMaxSpeakerDelayMs;
  const bool has_mains = std::ranges::any_of(
      tunings, [&](const Tuning& tuning) { return !on_channel(bare, tuning.channel).subwoofer; });
  for (const Tuning& tuning : tunings) {
    least_ms = std::max(least_ms, on_channel(bare, tuning.channel).delay_ms - tuning.delay_ms);
    if (has_mains && on_channel(bare, tuning.channel).subwoofer) continue;
    gains_db.push_back(on_channel(before, tuning.channel).gain_db - tuning.gain_db);
    delays_ms.push_back(on_channel(before, tuning.channel).delay_ms - tuning.delay_ms);
  }
  const double common_ms = is_whole ? least_ms : std::max(least_ms, quantile(delays_ms));
  for (const Loudspeaker& speaker : bare.speakers) {
    v1::Output& output = item_for(*settings.mutable_outputs(), speaker.channel);
    const auto tuning = std::ranges::find(tunings, speaker.channel, &Tuning::channel);
    if (tuning == tunings.end()) {
      if (!is_whole) output.set_delay_ms(rounded_to(output.delay_ms() + common_ms - quantile(delays_ms), 3));
      continue;
    }
    output.set_gain_db(
        std::clamp(rounded_to(tuning->gain_db + quantile(gains_db) - speaker.gain_db, 1), -60.0, 20.0));
    output.set_delay_ms(rounded_to(tuning->delay_ms + common_ms - speaker.delay_ms, 3));
    output.set_invert(tuning->inverted != speaker.inverted);
    for (const EqBand& band : tuning->eq) {
      v1::EqBand& added = *output.add_eq();
      added.set_frequency_hz(band.frequency_hz);
      added.set_gain_db(band.gain_db);
      added.set_q(band.q);
    }
  }
}

void add_notes(v1::RoomProposal& proposal, const std::vector<Finding>& findings,
               const std::vector<Tuning>& tunings) {
  std::vector<int> doubtful;
  std::vector<int> quiet;
  for (const Finding& finding : findings) {
    if (finding.trust < 0.5) doubtful.push_back(finding.channel);
  }
  for (const Tuning& tuning : tunings) {
    if (tuning.is_too_quiet) quiet.push_back(tuning.channel);
  }
  if (!doubtful.empty())
    proposal.add_notes(channels_text(doubtful) + (proposal.new_room() ? ": left out" : ": left as before") +
                       ", as the result is not sure");
  if (!quiet.empty())
    proposal.add_notes(channels_text(quiet) +
                       ": over 10 dB too quiet; turn the amplifier up, and measure again");
}

void make_room(v1::Measurement& result, const Survey& survey, const measurement::Comparison& comparison,
               v1::Settings settings) {
  v1::RoomProposal& proposal = *result.mutable_proposal();
  const v1::RoomOptions& options = result.options();
  const Layout before = totals(settings);
  std::vector<Finding> findings = survey.findings;
  if (proposal.new_room()) {
    lay_out(settings, result, comparison);
  } else if (options.repatch() && !comparison.repatch.empty()) {
    repatch(settings, findings, comparison.repatch, survey.wiring);
    proposal.add_notes(survey.wiring.empty() ? "the tuning holds once the swapped cables are put right"
                                             : "the patch puts the swapped cables right");
  }
  settings = updated(settings, {});
  std::vector<Finding> in_layout;
  for (const Finding& finding : findings) {
    if (find_speaker(active_layout(settings), finding.channel) == nullptr || finding.trust < 0.5) continue;
    in_layout.push_back(finding);
    if (finding.found) clear_tuning(item_for(*settings.mutable_outputs(), finding.channel));
  }
  const Layout bare = totals(settings = updated(settings, {}));
  const std::vector<Tuning> tunings =
      measurement::tune(in_layout, bare,
                        {options.equalise(), options.tilt_db_per_octave(),
                         settings.bass_management().crossover_hz(), survey.sample_rate});
  if (tunings.empty()) throw Error("no loudspeaker of the layout was measured");
  write_outputs(settings, tunings, bare, before, in_layout.size() == bare.speakers.size());
  *proposal.mutable_settings() = updated(settings, {});
  add_notes(proposal, findings, tunings);
  for (const Tuning& tuning : tunings) {
    const auto place = std::ranges::find(findings, tuning.channel, &Finding::channel) - findings.begin();
    v1::MeasuredSpeaker& speaker = *result.mutable_speakers(static_cast<int>(place));
    store(*speaker.mutable_target_db(), tuning.target_db);
    store(*speaker.mutable_expected_db(), measurement::smoothed_db(tuning.powers));
  }
}

}  // namespace

void propose(v1::Measurement& result, const Survey& survey, const measurement::Comparison& comparison,
             const v1::Settings& present) {
  const std::string& room = result.options().room();
  result.mutable_proposal()->set_new_room(room == "auto" ? !comparison.is_this_room : room == "new");
  try {
    make_room(result, survey, comparison, present);
  } catch (const Error& failure) {
    result.mutable_proposal()->set_problem(failure.what());
  }
}

}  // namespace sectord::config
