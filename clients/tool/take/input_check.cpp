#include "clients/tool/take/input_check.hpp"

#include <fmt/format.h>

#include <numeric>

#include "core/math/decibels.hpp"

namespace sectord::tool {
namespace {

/// About 4 s. A verdict takes half of that, so a shorter take is heard over again.
constexpr int kLeastFrames = 200;
/// The order of the channels shows within seconds, and the covariance is costly.
constexpr int kFramesForOrder = 3000;
constexpr double kScalingToleranceDb = 0.85;

}  // namespace

InputCheck::InputCheck(const RenderSettings& settings) : settings_(settings) {
  const auto* array = std::get_if<Array>(&settings.input);
  if (array == nullptr) return;
  monitor_.emplace(*array).set_trims(settings.microphone.trims_db);
  worst_ = monitor_->health();
  bass_covariance_ = RealMatrix(channel_count(settings.input), channel_count(settings.input));
}

void InputCheck::add(const MeterFrame& frame) {
  if (!monitor_) {
    omni_power_ += frame.inputs[0].mean_square;
    for (int c = 1; c < 4; ++c) first_order_power_ += frame.inputs[c].mean_square;
    return;
  }
  if (++frames_ <= kLeastFrames) first_frames_.push_back(frame);
  for (int hop = 0; frames_ <= kFramesForOrder && hop < kMeterHops; ++hop) {
    for (int a = 0; a < bass_covariance_.rows(); ++a) {
      for (int b = 0; b < bass_covariance_.cols(); ++b)
        bass_covariance_(a, b) += static_cast<double>(frame.bass[hop][a]) * frame.bass[hop][b];
    }
  }
  judge(frame);
}

void InputCheck::judge(const MeterFrame& frame) {
  monitor_->add(frame);
  for (std::size_t c = 0; c < worst_.capsules.size(); ++c) {
    const CapsuleHealth& now = monitor_->health().capsules[c];
    CapsuleHealth& worst = worst_.capsules[c];
    if (is_fault(now.state) && !is_fault(worst.state))
      std::tie(worst.state, worst.symptom) = std::pair(now.state, now.symptom);
    worst.clipping = worst.clipping || now.clipping;
    worst.rumbling = worst.rumbling || now.rumbling;
    worst.mispatched = worst.mispatched || now.mispatched;
  }
}

// As when mono files are merged by a shell's pattern.
bool InputCheck::is_in_order_of_names() const {
  Patch by_name(worst_.capsules.size());
  std::iota(by_name.begin(), by_name.end(), 0);
  std::ranges::sort(by_name, {}, [](int capsule) { return std::to_string(capsule + 1); });
  std::vector<int> dead;
  for (int c = 0; c < std::ssize(worst_.capsules); ++c) {
    if (worst_.capsules[c].state == CapsuleState::kDead ||
        worst_.capsules[c].state == CapsuleState::kInverted)
      dead.push_back(c + 1);
  }
  return PatchEvidence(std::get<Array>(settings_.input), bass_covariance_, dead).prefers(by_name, {});
}

// Wherever the sound comes from, the first order has once the power of W in AmbiX, twice in FuMa and thrice
// in N3D.
std::vector<std::string> InputCheck::scaling_hint(AmbisonicFormat format) const {
  struct Scaling {
    AmbisonicFormat format;
    const char* name;
    double ratio;
  };
  constexpr std::array kScalings{Scaling{AmbisonicFormat::kAmbix, "ambix", 1},
                                 Scaling{AmbisonicFormat::kFuma, "fuma", 2},
                                 Scaling{AmbisonicFormat::kN3d, "n3d", 3}};
  if (omni_power_ == 0) return {};
  const double ratio_db = power_to_db(first_order_power_ / omni_power_);
  const Scaling& set = *std::ranges::find(kScalings, format, &Scaling::format);
  for (const Scaling& other : kScalings) {
    if (other.format == format || std::abs(ratio_db - power_to_db(other.ratio)) > kScalingToleranceDb)
      continue;
    return {
        fmt::format("its first order is {:+.1f} dB against W, which fits {} and not {}; if it is that, add "
                    "--set input={}",
                    ratio_db, other.name, set.name, other.name)};
  }
  return {};
}

std::vector<std::string> InputCheck::findings() {
  if (const auto* ambisonics = std::get_if<Ambisonics>(&settings_.input))
    return scaling_hint(ambisonics->format);
  for (std::int64_t more = 0; frames_ > 0 && frames_ + more < kLeastFrames; ++more)
    judge(first_frames_[more % frames_]);
  if (frames_ > 0 && is_in_order_of_names()) {
    return {
        "its channels seem to be in the order 1, 10, 11 and so on, as when mono files are merged by their "
        "names, so "
        "directions are wrong; give the folder of those files as IN"};
  }
  for (const int capsule : settings_.microphone.excluded) worst_.capsules[capsule - 1] = {};
  const CapsuleReport report{worst_};
  std::vector<std::string> lines = warnings(report);
  if (std::vector<int> unfit = report.harmful(); !unfit.empty()) {
    unfit.insert(unfit.end(), settings_.microphone.excluded.begin(), settings_.microphone.excluded.end());
    lines.push_back(fmt::format("to do without the faulty capsules, add --set 'excluded_capsules=[{}]'",
                                fmt::join(unfit, ", ")));
  }
  return lines;
}

}  // namespace sectord::tool
