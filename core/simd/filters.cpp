#include "core/simd/filters.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/filters.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sectord::simd::HWY_NAMESPACE {

/// `values` has the rows that `FilterRow::set` writes, and then the two states.
void filter_kernel(View samples, View values) {
  for (int c = 0; c < samples.cols; c += kWidth) {
    const Vec held = load(values[0] + c);
    const Vec once = load(values[1] + c);
    const Vec twice = load(values[2] + c);
    const Vec input_gain = load(values[3] + c);
    const Vec band_gain = load(values[4] + c);
    const Vec low_gain = load(values[5] + c);
    Vec band_state = load(values[6] + c);
    Vec low_state = load(values[7] + c);
    for (int t = 0; t < samples.rows; ++t) {
      const Vec input = load(samples[t] + c);
      const Vec drive = input - low_state;
      const Vec band = hn::MulAdd(once, drive, held * band_state);
      const Vec low = hn::MulAdd(twice, drive, hn::MulAdd(once, band_state, low_state));
      band_state = hn::MulSub(all(2), band, band_state);
      low_state = hn::MulSub(all(2), low, low_state);
      store(hn::MulAdd(low_gain, low, hn::MulAdd(band_gain, band, input_gain * input)), samples[t] + c);
    }
    store(band_state, values[6] + c);
    store(low_state, values[7] + c);
  }
}

void convolve_kernel(View out, const float* samples, ConstView taps) {
  for (int t = 0; t < out.cols; t += 2 * kWidth) {
    Vec left_first = all(0), left_second = all(0), right_first = all(0), right_second = all(0);
    for (int k = 0; k < taps.cols; ++k) {
      const Vec first = hn::LoadU(Tag(), samples + t - k);
      const Vec second = hn::LoadU(Tag(), samples + t - k + kWidth);
      left_first = hn::MulAdd(all(taps[0][k]), first, left_first);
      left_second = hn::MulAdd(all(taps[0][k]), second, left_second);
      right_first = hn::MulAdd(all(taps[1][k]), first, right_first);
      right_second = hn::MulAdd(all(taps[1][k]), second, right_second);
    }
    store(left_first, out[0] + t);
    store(left_second, out[0] + t + kWidth);
    store(right_first, out[1] + t);
    store(right_second, out[1] + t + kWidth);
  }
}

}  // namespace sectord::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sectord::simd {

HWY_EXPORT(filter_kernel);
HWY_EXPORT(convolve_kernel);

void convolve(View out, const float* samples, ConstView taps) {
  HWY_DYNAMIC_DISPATCH(convolve_kernel)(out, samples, taps);
}

FilterRow::FilterRow(int channels) : values_(8, channels) {
  for (int channel = 0; channel < channels; ++channel) set(channel, {});
}

void FilterRow::set(int channel, const FilterSection& section) {
  const auto [warped, damping, high, band, low] = section;
  const double held = 1 / (1 + warped * (warped + damping));
  int row = 0;
  for (const double value :
       {held, held * warped, held * warped * warped, high, band - high * damping, low - high})
    values_[row++][channel] = static_cast<float>(value);
}

void FilterRow::clear() { std::fill(values_[6], values_[8], 0.0F); }

void FilterRow::process(View samples) { HWY_DYNAMIC_DISPATCH(filter_kernel)(samples, values_); }

}  // namespace sectord::simd
#endif
