#include "core/measurement/faults.hpp"

namespace sectord::measurement {
namespace {

constexpr double kInPlaceDeg = 5;
constexpr double kSameLoudspeakerDeg = 15;
constexpr double kOtherKindDeg = 360;

double miss_deg(const Finding& finding, const Loudspeaker& speaker) {
  if (finding.subwoofer != speaker.subwoofer) return kOtherKindDeg;
  if (finding.subwoofer || !finding.direction) return 0;
  return angle_between_deg(*finding.direction, unit_vector(speaker.azimuth_deg, speaker.elevation_deg));
}

/// For each channel that sounds: the channel of the layout's loudspeaker that it plays. The best fits go
/// first.
std::map<int, int> match(const std::vector<Finding>& findings, const Layout& layout) {
  std::vector<std::tuple<double, int, int>> pairs;
  for (const Finding& finding : findings) {
    for (const Loudspeaker& speaker : layout.speakers) {
      const auto own = std::ranges::find(findings, speaker.channel, &Finding::channel);
      const bool is_known = own != findings.end() && own->trust >= 0.5;
      const double miss = miss_deg(finding, speaker);
      // Where two fit about as well, the cable is more likely right.
      if (finding.is_usable() && is_known && miss < kSameLoudspeakerDeg)
        pairs.emplace_back(miss + (speaker.channel == finding.channel ? 0 : kInPlaceDeg), finding.channel,
                           speaker.channel);
    }
  }
  std::ranges::sort(pairs);
  std::map<int, int> plays;
  for (const auto& [miss, channel, speaker] : pairs) {
    if (std::ranges::count(plays, speaker, &std::pair<const int, int>::second) == 0)
      plays.emplace(channel, speaker);
  }
  return plays;
}

std::map<int, int> repatch(const std::map<int, int>& plays) {
  std::map<int, int> cables;
  for (const auto& [channel, speaker] : plays) {
    if (channel != speaker) cables[speaker] = channel;
  }
  // A channel that has only given its cable away gets the one that is left over at the end of its chain.
  for (const auto& [channel, speaker] : plays) {
    if (channel == speaker || cables.contains(channel)) continue;
    int last = speaker;
    while (plays.contains(last)) last = plays.at(last);
    cables[channel] = last;
  }
  return cables;
}

}  // namespace

Comparison compare(const std::vector<Finding>& findings, const Layout& layout) {
  const std::map<int, int> plays = match(findings, layout);
  Comparison result{{}, repatch(plays)};
  int count = 0;
  for (const Finding& finding : findings) {
    const int channel = finding.channel;
    const auto speaker = std::ranges::find(
        layout.speakers, plays.contains(channel) ? plays.at(channel) : channel, &Loudspeaker::channel);
    const bool in_layout = speaker != layout.speakers.end();
    if (finding.trust < 0.5 || (!finding.found && !in_layout)) continue;
    ++count;
    if (!finding.found || !in_layout) {
      result.faults.push_back({finding.found ? Fault::Kind::kUnknown : Fault::Kind::kDead, channel});
      continue;
    }
    if (speaker->channel != channel)
      result.faults.push_back({Fault::Kind::kSwapped, channel, speaker->channel});
    if (const double miss = miss_deg(finding, *speaker); miss > kInPlaceDeg)
      result.faults.push_back({Fault::Kind::kMisplaced, channel, 0, miss == kOtherKindDeg ? 0 : miss});
    if (finding.inverted != speaker->inverted) result.faults.push_back({Fault::Kind::kInverted, channel});
  }
  result.is_this_room =
      3 * std::ssize(plays) >= 2L * count || std::ranges::count_if(findings, &Finding::is_main) < 2;
  return result;
}

}  // namespace sectord::measurement
