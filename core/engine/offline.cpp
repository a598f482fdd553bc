#include "core/engine/offline.hpp"

#include <array>

namespace sectord {

void process_period(Engine& engine, const Signals& inputs, Signals& outputs, int first_frame, int frames,
                    int spots, Bus bus) {
  std::array<const float*, kInputRows> from{};
  std::array<float*, kMaxOutputChannels> to{};
  for (std::size_t c = 0; c < inputs.size(); ++c) from.at(c) = inputs[c].data() + first_frame;
  for (std::size_t c = 0; c < outputs.size(); ++c) to.at(c) = outputs[c].data() + first_frame;
  PerBus<std::span<float* const>> buses;
  buses[bus] = std::span(to).first(outputs.size());
  const std::span all = std::span(from).first(inputs.size());
  engine.process_buses(all.first(all.size() - spots), buses, frames, all.last(spots));
}

Signals render(const RenderSettings& settings, int sample_rate, const Signals& inputs,
               const OutputSettings& output, Bus bus) {
  const auto plan = design_plan(settings, sample_rate);
  const PlanSummary& design = summary(*plan);
  const int frames = static_cast<int>(inputs.at(0).size());
  const int latency = design.latency_frames;
  const int spots = std::max(static_cast<int>(inputs.size()) - design.input_channels, 0);
  Engine engine(plan, output);
  Signals outputs(design.bus_channels()[bus], std::vector<float>(frames + latency));
  process_period(engine, inputs, outputs, 0, frames, spots, bus);
  process_period(engine, {}, outputs, frames, latency, 0, bus);
  for (std::vector<float>& channel : outputs) channel.erase(channel.begin(), channel.begin() + latency);
  return outputs;
}

}  // namespace sectord
