#include "daemon/rpc/status_board.hpp"

#include "daemon/rpc/status.hpp"
#include "daemon/takes/deck.hpp"

namespace sectord::rpc {

StatusBoard::StatusBoard(state::Keeper& keeper, const state::Show& show, const takes::Deck& deck,
                         const control::WarningList& port_warnings)
    : keeper_(keeper),
      show_(show),
      deck_(deck),
      controller_(keeper.controller()),
      port_warnings_(port_warnings) {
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
  const control::Snapshot present = controller_.current();
  status.set_revision(present.revision);
  if (auto fade = controller_.fade()) *status.mutable_fade() = std::move(*fade);

  v1::ShowStatus& show = *status.mutable_show();
  controller_.history().report(show);
  show.set_next_scene(show_.scenes.after(show.scene()));
  show.set_room(show_.rooms.name_of(present.settings));
  show.set_lists_revision(show_.scenes.edits() + show_.rooms.edits() + show_.presets.edits() +
                          deck_.library.edits());
  if (const std::string warning = show_.scenes.warning(); !warning.empty()) status.add_warnings(warning);

  status.set_measuring(controller_.measurer().running());
  status.set_measurement_revision(controller_.measurer().revision());
  status.set_max_gain_db(controller_.max_gain_db());
  status.set_swaps(controller_.swaps());
  status.set_input_clips(input_clips_);
  status.set_output_clips(output_clips_);
  status.set_uptime_s(uptime_s());
  status.set_refusals(log::refusal_count());
  keeper_.report(status);
  deck_.recorder.report(status);
  deck_.player.report(status);
  for (const std::string& warning : port_warnings_.get()) status.add_warnings(warning);
  return status;
}

}  // namespace sectord::rpc
