#include "daemon/rpc/reporters.hpp"
#include "daemon/rpc/service.hpp"
#include "daemon/rpc/status.hpp"
#include "daemon/rpc/stream.hpp"

namespace sectord::rpc {
namespace {

constexpr int kStatusesPerSecond = 5;

/// `subscribe` takes the request, the caller's role and the stream.
template <typename Request, typename Response, typename Subscribe>
void add(Methods& methods, const std::string& name, Subscribe subscribe) {
  methods.add_stream<Request>(
      kRenderer + name, access::Role::kDisplay,
      [subscribe](const Request& request, const Caller& caller, const std::shared_ptr<Call>& call) {
        auto stream = std::make_shared<Stream<Response>>(call);
        subscribe(request, caller.role, *stream);
        return stream;
      });
}

/// Wraps what `report` makes into the field of a WatchAllResponse.
template <typename Part, typename Report>
auto as_part(Part* (v1::WatchAllResponse::*field)(), Report report) {
  return [field, report](const auto& event) mutable {
    std::optional<v1::WatchAllResponse> message;
    if (std::optional<Part> part = report(event)) *(message.emplace().*field)() = std::move(*part);
    return message;
  };
}

void watch_all(const Backend& backend, const v1::WatchAllRequest& request, access::Role role,
               Stream<v1::WatchAllResponse>& stream) {
  using Response = v1::WatchAllResponse;
  control::Controller& controller = backend.controller;
  const AnalysisReporter analysis(request.analysis());
  const MeterReporter meters(request.meters());
  const auto status = [role, every = request.slow_status() ? kStatusesPerSecond : 1,
                       count = 0LL](const v1::GetStatusResponse& news) mutable {
    return count++ % every == 0 ? std::optional(seen_by(role, news)) : std::nullopt;
  };
  controller.watch(stream.listener(
      controller.changes(), as_part(&Response::mutable_settings, to_message<v1::WatchSettingsResponse>)));
  stream.follow(backend.board.news(), as_part(&Response::mutable_status, status), backend.board.current());
  if (request.has_analysis())
    stream.follow(controller.telemetry().analysis(), as_part(&Response::mutable_analysis, analysis));
  if (request.has_meters())
    stream.follow(controller.telemetry().meters(), as_part(&Response::mutable_meters, meters));
}

}  // namespace

void add_stream_methods(Methods& methods, const Backend& backend) {
  control::Controller& controller = backend.controller;
  add<v1::WatchAnalysisRequest, v1::WatchAnalysisResponse>(
      methods, "WatchAnalysis", [&controller](const auto& request, access::Role /*role*/, auto& stream) {
        stream.follow(controller.telemetry().analysis(), AnalysisReporter(request));
      });
  add<v1::WatchMetersRequest, v1::WatchMetersResponse>(
      methods, "WatchMeters", [&controller](const auto& request, access::Role /*role*/, auto& stream) {
        stream.follow(controller.telemetry().meters(), MeterReporter(request));
      });
  add<v1::WatchSettingsRequest, v1::WatchSettingsResponse>(
      methods, "WatchSettings", [&controller](const auto& /*request*/, access::Role /*role*/, auto& stream) {
        controller.watch(stream.listener(controller.changes(), to_message<v1::WatchSettingsResponse>));
      });
  add<v1::WatchAllRequest, v1::WatchAllResponse>(methods, "WatchAll", std::bind_front(watch_all, backend));
}

}  // namespace sectord::rpc
