#include "daemon/rpc/status_board.hpp"

#include "daemon/rpc/status.hpp"

namespace sectord::rpc {

StatusBoard::StatusBoard(state::Keeper& keeper, const control::WarningList& port_warnings)
    : keeper_(keeper), controller_(keeper.controller()), port_warnings_(port_warnings) {
  controller_.telemetry().meters().subscribe(*this);
}

StatusBoard::~StatusBoard() { controller_.telemetry().meters().unsubscribe(*this); }

void StatusBoard::on_event(const control::Timed<MeterFrame>& timed) {
  const auto clips = [](const Level& level) {
    return level.peak >= 0.9999F;
  };  // 16 bits end a step short of 1.
  if (std::ranges::any_of(timed.frame.inputs, clips)) ++input_clips_;
  if (std::ranges::any_of(timed.frame.outputs, clips)) ++output_clips_;
}

v1::GetStatusResponse StatusBoard::current() const {
  v1::GetStatusResponse status = to_message(controller_.status(), controller_.capsules(), controller_.howl());
  status.set_revision(controller_.current().revision);

  status.set_max_gain_db(controller_.max_gain_db());
  status.set_swaps(controller_.swaps());
  status.set_input_clips(input_clips_);
  status.set_output_clips(output_clips_);
  status.set_uptime_s(uptime_s());
  status.set_refusals(log::refusal_count());
  keeper_.report(status);
  for (const std::string& warning : port_warnings_.get()) status.add_warnings(warning);
  return status;
}

}  // namespace sectord::rpc
