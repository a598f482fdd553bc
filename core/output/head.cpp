#include "core/output/head.hpp"

#include <array>
#include <set>
#include <stdexcept>

#include "core/simd/algebra.hpp"
#include "core/simd/elements.hpp"

namespace sectord {
namespace {

using Complex = std::complex<double>;

/// A measuring loudspeaker gives little outside this range, so the responses there say nothing of the head.
constexpr double kLowestMeasuredHz = 250;
constexpr double kHighestMeasuredHz = 15000;
/// A set that is denser than about 4 degrees is thinned, which bounds the time to design and to search.
constexpr int kMostDirections = 2400;
constexpr int kNeighbours = 4;
/// Half the length of the filter that delays by a fraction of a sample.
constexpr int kSincTaps = 8;

int nearest(const std::vector<Vec3>& directions, Vec3 wanted) {
  const auto closeness = [&](Vec3 direction) { return dot(direction, wanted); };
  return static_cast<int>(std::ranges::max_element(directions, {}, closeness) - directions.begin());
}

ImpulseResponses thinned(const ImpulseResponses& head) {
  std::set<int> kept;
  for (const Vec3 direction : spiral_grid(kMostDirections)) kept.insert(nearest(head.directions, direction));
  ImpulseResponses chosen{head.sample_rate, head.capsule_count, head.tap_count, {}, {}, {}};
  const int size = head.capsule_count * head.tap_count;
  for (const int index : kept) {
    chosen.directions.push_back(head.directions[index]);
    const auto first = head.samples.begin() + static_cast<std::ptrdiff_t>(index) * size;
    chosen.samples.insert(chosen.samples.end(), first, first + size);
  }
  return chosen;
}

/// The filter with these gains, from 0 Hz to Nyquist, that is over soonest: by folding the cepstrum.
std::vector<Complex> minimum_phase(const std::vector<double>& gains) {
  const int last = static_cast<int>(gains.size()) - 1;
  std::vector<Complex> turns(2 * last);
  for (int i = 0; i < 2 * last; ++i) turns[i] = std::polar(1.0, -kPi * i / last);
  const auto weight = [&](int i) { return i == 0 || i == last ? 1.0 : 2.0; };
  std::vector<Complex> response(gains.size());
  std::vector<double> logarithms(gains.size());
  std::ranges::transform(gains, logarithms.begin(), [](double gain) { return std::log(gain); });
  for (int t = 0; t <= last; ++t) {
    double cepstrum = 0;
    for (int bin = 0; bin <= last; ++bin)
      cepstrum += weight(bin) * logarithms[bin] * turns[bin * t % (2 * last)].real() / (2 * last);
    for (int bin = 0; bin <= last; ++bin) response[bin] += weight(t) * cepstrum * turns[bin * t % (2 * last)];
  }
  for (Complex& value : response) value = std::exp(value);
  return response;
}

/// For each bin, what makes the two ears together hear a diffuse field at its own level.
std::vector<Complex> diffuse_equaliser(const std::vector<ComplexMatrix>& responses,
                                       const std::vector<Vec3>& directions, int lowest, int highest) {
  std::vector<int> around;
  for (const Vec3 direction : spiral_grid(60)) around.push_back(nearest(directions, direction));
  std::vector<double> gains;
  for (int bin = 0; bin < std::ssize(responses); ++bin) {
    const ComplexMatrix& field = responses[std::clamp(bin, lowest, highest)];
    double power = 1e-30;
    for (const int index : around) power += std::norm(field(index, 0)) + std::norm(field(index, 1));
    gains.push_back(std::sqrt(static_cast<double>(around.size()) / power));
  }
  return minimum_phase(gains);
}

/// Replaces the bass, of which the measurement says nothing, by a plain delay. The phase that all directions
/// share just above it is the measuring loudspeaker's, and is taken out.
void extend_bass(ComplexMatrix& responses, int lowest) {
  Complex common;
  for (const Complex value : responses.row(lowest)) common += value;
  for (int bin = lowest; bin < responses.rows(); ++bin) {
    const Complex turn = std::polar(1.0, -std::arg(common) * lowest / bin);
    for (Complex& value : responses.row(bin)) value *= turn;
  }
  for (int bin = 0; bin < lowest; ++bin) {
    for (int c = 0; c < responses.cols(); ++c)
      responses(bin, c) =
          std::polar(std::abs(responses(lowest, c)), std::arg(responses(lowest, c)) * bin / lowest);
  }
}

}  // namespace

double onset_of(std::span<const float> response) {
  const auto magnitude = [](float sample) { return std::abs(sample); };
  const float threshold = 0.2F * std::abs(std::ranges::max(response, {}, magnitude));
  const auto first =
      std::ranges::find_if(response, [&](float sample) { return std::abs(sample) > threshold; });
  if (first == response.begin() || first == response.end()) return 0;
  const float before = std::abs(first[-1]);
  return static_cast<double>(first - response.begin()) -
         (std::abs(*first) - threshold) / (std::abs(*first) - before);
}

Head::Head(const MeasuredResponses& measured, const Framing& framing)
    : hop_(framing.hop), tap_count_(2 * framing.hop) {
  if (const int receivers = measured.responses().capsule_count; receivers != 2)
    throw std::invalid_argument("a head has 2 receivers, but these responses have " +
                                std::to_string(receivers));
  const ImpulseResponses head = thinned(measured.responses());
  directions_ = head.directions;
  for (std::size_t first = 0; first < head.samples.size(); first += head.tap_count)
    delays_.push_back(onset_of(std::span(head.samples).subspan(first, head.tap_count)) * framing.sample_rate /
                      head.sample_rate);

  const std::vector<ComplexMatrix> raw = spectra(head, 0, framing.bin_hz(), framing.bins());
  const int lowest = framing.bin_from(kLowestMeasuredHz);
  const int highest = framing.bin_from(std::min(kHighestMeasuredHz, 0.4 * head.sample_rate)) - 1;
  const std::vector<Complex> equaliser = diffuse_equaliser(raw, directions_, lowest, highest);
  const int end = framing.bin_from(head.sample_rate / 2);
  ComplexMatrix responses(framing.bins(), static_cast<int>(delays_.size()));
  for (int c = 0; c < responses.cols(); ++c) {
    const Complex step = std::polar(1.0, 2 * kPi * delays_[c] / framing.window);
    Complex advance = 1;
    for (int bin = 0; bin < end; ++bin, advance *= step)
      responses(bin, c) = advance * equaliser[bin] * raw[bin].values()[c];
  }
  extend_bass(responses, lowest);

  // A little of what comes before the onset is kept, and room is left for the longest delay.
  const int lead = hop_ / 16;
  const double earliest = std::ranges::min(delays_);
  for (double& delay : delays_) delay = std::min(delay - earliest, hop_ / 2.0);
  const simd::Matrix taps = filter_taps(responses, lead, tap_count_ - hop_ / 4 - lead);
  aligned_ = simd::Matrix(taps.cols(), tap_count_);
  simd::transpose(aligned_.view().columns(0, taps.rows()), taps);
}

void Head::interpolate(simd::View ears, simd::View scratch, Vec3 direction) const {
  // The one beyond the neighbours sets the distance at which a weight vanishes (Franke and Little).
  std::array<std::pair<double, int>, kNeighbours + 1> near;
  near.fill({5, 0});
  for (int i = 0; i < std::ssize(directions_); ++i) {
    const Vec3 offset = directions_[i] - direction;
    std::pair entry(dot(offset, offset), i);
    if (entry.first >= near.back().first) continue;
    for (auto& place : near) {
      if (entry.first < place.first) std::swap(entry, place);
    }
  }
  std::array<double, kNeighbours> weights{};
  double total = 0;
  for (int i = 0; i < kNeighbours; ++i) {
    weights[i] = 1 / std::sqrt(near[i].first + 1e-12) - 1 / std::sqrt(near.back().first + 1e-12) + 1e-9;
    total += weights[i];
  }
  for (int ear = 0; ear < 2; ++ear) {
    const simd::View sum = scratch.slice(ear, 1);
    double delay = 0;
    double energy = 0;
    for (int i = 0; i < kNeighbours; ++i) {
      const int row = 2 * near[i].second + ear;
      simd::combine(sum, i == 0 ? 0 : 1, sum, static_cast<float>(weights[i] / total),
                    aligned_.view().slice(row, 1));
      energy += weights[i] / total * simd::sum_of_squares(aligned_.view().slice(row, 1));
      delay += weights[i] / total * delays_[row];
    }
    // What the neighbours do not share partly cancels.
    simd::scale(sum, static_cast<float>(std::sqrt(energy / (simd::sum_of_squares(sum) + 1e-30))), sum);
    std::fill_n(ears[ear], tap_count_, 0.0F);
    const int whole = static_cast<int>(delay);
    for (int shift = whole + 1 - kSincTaps; shift <= whole + kSincTaps; ++shift) {
      const double angle = kPi * (shift - delay);
      const auto gain = static_cast<float>((angle == 0 ? 1 : std::sin(angle) / angle) *
                                           (1 + std::cos(angle / kSincTaps)) / 2);
      for (int t = std::max(shift, 0); t < tap_count_ + std::min(shift, 0); ++t)
        ears[ear][t] += gain * sum[0][t - shift];
    }
  }
}

Partitions Head::filters(const std::vector<Vec3>& loudspeakers) const {
  const int count = static_cast<int>(loudspeakers.size());
  simd::Matrix ears(2, tap_count_);
  simd::Matrix scratch(ears);
  std::array<simd::Matrix, 2> taps;
  taps.fill(simd::Matrix(tap_count_, count));
  for (int l = 0; l < count; ++l) {
    interpolate(ears, scratch, loudspeakers[l]);
    for (int t = 0; t < 2 * tap_count_; ++t) taps[t % 2][t / 2][l] = ears[t % 2][t / 2];
  }
  Partitions result(hop_);
  for (int ear = 0; ear < 2; ++ear) {
    RealMatrix to_ear(count, 2);
    for (int l = 0; l < count; ++l) to_ear(l, ear) = 1;
    result.add_branch(taps[ear], to_ear);
  }
  return result;
}

}  // namespace sectord
