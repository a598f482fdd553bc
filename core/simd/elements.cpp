#include "core/simd/elements.hpp"

#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd/elements.cpp"
#include <hwy/foreach_target.h>

#include "core/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace sectord::simd::HWY_NAMESPACE {

void combine_kernel(View out, float gain_a, ConstView a, float gain_b, ConstView b) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) {
      store(hn::MulAdd(all(gain_a), load(a[r] + c), all(gain_b) * load(b[r] + c)), out[r] + c);
    }
  }
}

void scale_kernel(View out, float gain, ConstView in) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) store(all(gain) * load(in[r] + c), out[r] + c);
  }
}

void scale_and_load_kernel(View out, float gain, ConstView in, float diagonal) {
  const Vec lanes = hn::Iota(Tag(), 0);
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) store(all(gain) * load(in[r] + c), out[r] + c);
    if (r >= out.cols) continue;
    float* place = out[r] + r / kWidth * kWidth;
    store(load(place) + hn::IfThenElseZero(lanes == all(static_cast<float>(r % kWidth)), all(diagonal)),
          place);
  }
}

void scale_columns_kernel(View out, ConstView in, const float* gains) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) store(load(gains + c) * load(in[r] + c), out[r] + c);
  }
}

void add_scaled_columns_kernel(View out, ConstView in, const float* gains) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth)
      store(hn::MulAdd(load(gains + c), load(in[r] + c), load(out[r] + c)), out[r] + c);
  }
}

void multiply_elements_kernel(View out, ConstView a, ConstView b) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) store(load(a[r] + c) * load(b[r] + c), out[r] + c);
  }
}

void scale_bins_kernel(View spectrum, const float* gains) {
  for (int r = 0; r < spectrum.rows; ++r) {
    for (int c = 0; c < spectrum.cols; c += kWidth)
      store(all(gains[r / 2]) * load(spectrum[r] + c), spectrum[r] + c);
  }
}

void bin_energies_kernel(float* out, ConstView spectrum, const float* weights) {
  for (int r = 0; r < spectrum.rows; r += 2) {
    Vec sum = all(0);
    for (int c = 0; c < spectrum.cols; c += kWidth) {
      const Vec re = load(spectrum[r] + c);
      const Vec im = load(spectrum[r + 1] + c);
      sum = hn::MulAdd(load(weights + c), hn::MulAdd(re, re, im * im), sum);
    }
    out[r / 2] = total(sum);
  }
}

void divide_kernel(View out, ConstView a, ConstView b) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) {
      store(hn::IfThenElseZero(load(b[r] + c) > all(0), load(a[r] + c) / load(b[r] + c)), out[r] + c);
    }
  }
}

float sum_kernel(ConstView in) {
  Vec sum = all(0);
  for (int r = 0; r < in.rows; ++r) {
    for (int c = 0; c < in.cols; c += kWidth) sum += load(in[r] + c);
  }
  return total(sum);
}

HWY_INLINE Vec dots_down(ConstView a, ConstView b, int c) {
  Vec even = all(0);
  Vec odd = all(0);
  int r = 0;
  for (; r + 1 < a.rows; r += 2) {
    even = hn::MulAdd(load(a[r] + c), load(b[r] + c), even);
    odd = hn::MulAdd(load(a[r + 1] + c), load(b[r + 1] + c), odd);
  }
  if (r < a.rows) even = hn::MulAdd(load(a[r] + c), load(b[r] + c), even);
  return even + odd;
}

void column_dots_kernel(float* out, ConstView a, ConstView b) {
  for (int c = 0; c < a.cols; c += kWidth) store(dots_down(a, b, c), out + c);
}

float sum_of_squares_kernel(ConstView in) {
  Vec first = all(0), second = all(0), third = all(0), fourth = all(0);
  const auto add = [&](Vec& sum, int r, int c)
                       HWY_ATTR { sum = hn::MulAdd(load(in[r] + c), load(in[r] + c), sum); };
  int r = 0;
  for (; r + 4 <= in.rows; r += 4) {
    for (int c = 0; c < in.cols; c += kWidth) {
      add(first, r, c);
      add(second, r + 1, c);
      add(third, r + 2, c);
      add(fourth, r + 3, c);
    }
  }
  for (; r < in.rows; ++r) {
    for (int c = 0; c < in.cols; c += kWidth) add(first, r, c);
  }
  return total((first + second) + (third + fourth));
}

float weighted_energy_kernel(ConstView in, const float* weights) {
  Vec sum = all(0);
  for (int c = 0; c < in.cols; c += kWidth) sum = hn::MulAdd(load(weights + c), dots_down(in, in, c), sum);
  return total(sum);
}

float peak_kernel(ConstView in) {
  Vec most = all(0);
  for (int r = 0; r < in.rows; ++r) {
    for (int c = 0; c < in.cols; c += kWidth) most = hn::Max(most, hn::Abs(load(in[r] + c)));
  }
  return largest(most);
}

void column_peaks_kernel(float* out, ConstView in) {
  for (int c = 0; c < in.cols; c += kWidth) {
    Vec most = all(0);
    for (int r = 0; r < in.rows; ++r) most = hn::Max(most, hn::Abs(load(in[r] + c)));
    store(most, out + c);
  }
}

void clip_kernel(View values, float limit) {
  for (int r = 0; r < values.rows; ++r) {
    for (int c = 0; c < values.cols; c += kWidth)
      store(hn::Clamp(load(values[r] + c), all(-limit), all(limit)), values[r] + c);
  }
}

int copy_valid_kernel(float* out, const float* in, int count, float limit) {
  Vec valid_lanes = all(0);
  int i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    const Vec samples = hn::LoadU(Tag(), in + i);
    const auto within = hn::Abs(samples) <= all(limit);
    valid_lanes += hn::IfThenElseZero(within, all(1));
    hn::StoreU(hn::IfThenElseZero(within, samples), Tag(), out + i);
  }
  auto valid = static_cast<int>(total(valid_lanes));
  for (; i < count; ++i) {
    const bool within = std::abs(in[i]) <= limit;
    valid += within ? 1 : 0;
    out[i] = within ? in[i] : 0;
  }
  return count - valid;
}

void integrate_kernel(View rows, ConstView in, const float* above, float kept) {
  for (int r = 0; r < rows.rows; above = rows[r++]) {
    for (int c = 0; c < rows.cols; c += kWidth)
      store(hn::MulAdd(all(kept), load(above + c), load(in[r] + c)), rows[r] + c);
  }
}

void multiply_spectra_kernel(View out, ConstView in, ConstView gains) {
  const bool shared = gains.cols == 1;
  for (int r = 0; r < out.rows; r += 2) {
    for (int c = 0; c < out.cols; c += kWidth) {
      const Vec gain_re = shared ? all(gains[r][0]) : load(gains[r] + c);
      const Vec gain_im = shared ? all(gains[r + 1][0]) : load(gains[r + 1] + c);
      const Vec re = load(in[r] + c);
      const Vec im = load(in[r + 1] + c);
      store(hn::NegMulAdd(im, gain_im, re * gain_re), out[r] + c);
      store(hn::MulAdd(re, gain_im, im * gain_re), out[r + 1] + c);
    }
  }
}

void add_spectra_product_kernel(View out, ConstView in, ConstView gains) {
  for (int r = 0; r < out.rows; r += 2) {
    for (int c = 0; c < out.cols; c += kWidth) {
      const Vec gain_re = load(gains[r] + c);
      const Vec gain_im = load(gains[r + 1] + c);
      const Vec re = load(in[r] + c);
      const Vec im = load(in[r + 1] + c);
      store(hn::NegMulAdd(im, gain_im, hn::MulAdd(re, gain_re, load(out[r] + c))), out[r] + c);
      store(hn::MulAdd(re, gain_im, hn::MulAdd(im, gain_re, load(out[r + 1] + c))), out[r + 1] + c);
    }
  }
}

void hann_spectrum_kernel(View out, ConstView in) {
  for (int r = 0; r < out.rows; ++r) {
    for (int c = 0; c < out.cols; c += kWidth) {
      const Vec neighbours = load(in[r] + c) + load(in[r + 4] + c);
      store(hn::NegMulAdd(all(0.25F), neighbours, all(0.5F) * load(in[r + 2] + c)), out[r] + c);
    }
  }
}

void add_gathered_kernel(View out, const float* source, const int* offsets, const float* gains) {
  const hn::RebindToSigned<Tag> integers;
  for (int c = 0; c < out.cols; c += kWidth) {
    const auto places = hn::Load(integers, offsets + c);
    const Vec gain = load(gains + c);
    for (int r = 0; r < out.rows; ++r) {
      const Vec gathered = hn::GatherIndex(Tag(), source + r * padded(out.cols), places);
      store(hn::MulAdd(gain, gathered, load(out[r] + c)), out[r] + c);
    }
  }
}

}  // namespace sectord::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sectord::simd {

HWY_EXPORT(combine_kernel);
HWY_EXPORT(scale_kernel);
HWY_EXPORT(scale_and_load_kernel);
HWY_EXPORT(scale_columns_kernel);
HWY_EXPORT(add_scaled_columns_kernel);
HWY_EXPORT(multiply_elements_kernel);
HWY_EXPORT(scale_bins_kernel);
HWY_EXPORT(bin_energies_kernel);
HWY_EXPORT(weighted_energy_kernel);
HWY_EXPORT(divide_kernel);
HWY_EXPORT(sum_kernel);
HWY_EXPORT(column_dots_kernel);
HWY_EXPORT(sum_of_squares_kernel);
HWY_EXPORT(peak_kernel);
HWY_EXPORT(column_peaks_kernel);
HWY_EXPORT(clip_kernel);
HWY_EXPORT(copy_valid_kernel);
HWY_EXPORT(integrate_kernel);
HWY_EXPORT(multiply_spectra_kernel);
HWY_EXPORT(add_spectra_product_kernel);
HWY_EXPORT(hann_spectrum_kernel);
HWY_EXPORT(add_gathered_kernel);

void scale(View out, float gain, ConstView in) { HWY_DYNAMIC_DISPATCH(scale_kernel)(out, gain, in); }

void combine(View out, float gain_a, ConstView a, float gain_b, ConstView b) {
  HWY_DYNAMIC_DISPATCH(combine_kernel)(out, gain_a, a, gain_b, b);
}

void scale_and_load(View out, float gain, ConstView in, float diagonal) {
  HWY_DYNAMIC_DISPATCH(scale_and_load_kernel)(out, gain, in, diagonal);
}

void scale_columns(View out, ConstView in, const float* gains) {
  HWY_DYNAMIC_DISPATCH(scale_columns_kernel)(out, in, gains);
}

void add_scaled_columns(View out, ConstView in, const float* gains) {
  HWY_DYNAMIC_DISPATCH(add_scaled_columns_kernel)(out, in, gains);
}

void multiply_elements(View out, ConstView a, ConstView b) {
  HWY_DYNAMIC_DISPATCH(multiply_elements_kernel)(out, a, b);
}

void scale_bins(View spectrum, const float* gains) {
  HWY_DYNAMIC_DISPATCH(scale_bins_kernel)(spectrum, gains);
}

void bin_energies(float* out, ConstView spectrum, const float* weights) {
  HWY_DYNAMIC_DISPATCH(bin_energies_kernel)(out, spectrum, weights);
}

float weighted_energy(ConstView in, const float* weights) {
  return HWY_DYNAMIC_DISPATCH(weighted_energy_kernel)(in, weights);
}

void divide(View out, ConstView a, ConstView b) { HWY_DYNAMIC_DISPATCH(divide_kernel)(out, a, b); }

float sum(ConstView in) { return HWY_DYNAMIC_DISPATCH(sum_kernel)(in); }

void column_dots(float* out, ConstView a, ConstView b) {
  HWY_DYNAMIC_DISPATCH(column_dots_kernel)(out, a, b);
}

float sum_of_squares(ConstView in) { return HWY_DYNAMIC_DISPATCH(sum_of_squares_kernel)(in); }

float peak(ConstView in) { return HWY_DYNAMIC_DISPATCH(peak_kernel)(in); }

void column_peaks(float* out, ConstView in) { HWY_DYNAMIC_DISPATCH(column_peaks_kernel)(out, in); }

void clip(View values, float limit) { HWY_DYNAMIC_DISPATCH(clip_kernel)(values, limit); }

int copy_valid(float* out, const float* in, int count, float limit) {
  return HWY_DYNAMIC_DISPATCH(copy_valid_kernel)(out, in, count, limit);
}

void integrate(View rows, ConstView in, const float* above, float kept) {
  HWY_DYNAMIC_DISPATCH(integrate_kernel)(rows, in, above, kept);
}

void multiply_spectra(View out, ConstView in, ConstView gains) {
  HWY_DYNAMIC_DISPATCH(multiply_spectra_kernel)(out, in, gains);
}

void add_spectra_product(View out, ConstView in, ConstView gains) {
  HWY_DYNAMIC_DISPATCH(add_spectra_product_kernel)(out, in, gains);
}

void hann_spectrum(View out, ConstView in) { HWY_DYNAMIC_DISPATCH(hann_spectrum_kernel)(out, in); }

void add_gathered(View out, const float* source, const int* offsets, const float* gains) {
  HWY_DYNAMIC_DISPATCH(add_gathered_kernel)(out, source, offsets, gains);
}

}  // namespace sectord::simd
#endif
