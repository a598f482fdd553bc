#pragma once

#include "core/simd/matrix.hpp"

/// Value-by-value kernels. `out` sets the size, and may be one of the inputs. Vectors are padded rows.
namespace sectord::simd {

void scale(View out, float gain, ConstView in);

/// out = gain_a a + gain_b b.
void combine(View out, float gain_a, ConstView a, float gain_b, ConstView b);

/// out = gain in + diagonal I.
void scale_and_load(View out, float gain, ConstView in, float diagonal);

void scale_columns(View out, ConstView in, const float* gains);

void add_scaled_columns(View out, ConstView in, const float* gains);

void multiply_elements(View out, ConstView a, ConstView b);

/// Gives each bin of a spectrum a gain.
void scale_bins(View spectrum, const float* gains);

/// For each bin of a spectrum, the sum of its channels' squared magnitudes times their weights.
void bin_energies(float* out, ConstView spectrum, const float* weights);

/// The same summed over all rows.
[[nodiscard]] float weighted_energy(ConstView in, const float* weights);

/// out = a / b, and 0 where b is not positive.
void divide(View out, ConstView a, ConstView b);

[[nodiscard]] float sum(ConstView in);

/// For each column, the sum down the rows of a times b.
void column_dots(float* out, ConstView a, ConstView b);

[[nodiscard]] float sum_of_squares(ConstView in);

[[nodiscard]] float peak(ConstView in);

/// For each column, its largest magnitude.
void column_peaks(float* out, ConstView in);

void clip(View values, float limit);

/// Copies any `count` unaligned samples, with zero for those beyond `limit` or NaN. Returns how many those
/// were.
int copy_valid(float* out, const float* in, int count, float limit);

/// A leaky integrator down each column: a row is its input plus `kept` times the row above, and `above`
/// precedes the first.
void integrate(View rows, ConstView in, const float* above, float kept);

/// The product of two spectra. `gains` may have a single column, which then serves all.
void multiply_spectra(View out, ConstView in, ConstView gains);

/// Adds the product of two spectra of equal size.
void add_spectra_product(View out, ConstView in, ConstView gains);

/// Applies a Hann window to the frame behind a spectrum. `in` has one more bin than `out` at either end, and
/// does not overlap it.
void hann_spectrum(View out, ConstView in);

/// out[r][c] += gains[c] * source[offsets[c] + r * padded(out.cols)]: each column comes from a place of its
/// own.
void add_gathered(View out, const float* source, const int* offsets, const float* gains);

}  // namespace sectord::simd
