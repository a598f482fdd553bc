#include "tests/harness/client.hpp"

#include <google/protobuf/util/json_util.h>
#include <grpcpp/create_channel.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/security/credentials.h>

#include <array>
#include <future>
#include <list>

#include "sectord/v1/renderer.grpc.pb.h"
#include "tests/harness/eventually.hpp"

namespace sectord::harness {
namespace {

using Stub = v1::Renderer::Stub;

template <typename Message>
Message from_json(const std::string& json) {
  Message message;
  const auto status = google::protobuf::util::JsonStringToMessage(json, &message);
  if (!status.ok()) throw std::invalid_argument(json + ": " + status.ToString());
  return message;
}

CallEnd call_end(const grpc::Status& status) {
  static constexpr std::array kNames{
      "OK",        "CANCELLED",      "UNKNOWN",           "INVALID_ARGUMENT",   "DEADLINE_EXCEEDED",
      "NOT_FOUND", "ALREADY_EXISTS", "PERMISSION_DENIED", "RESOURCE_EXHAUSTED", "FAILED_PRECONDITION",
      "ABORTED",   "OUT_OF_RANGE",   "UNIMPLEMENTED",     "INTERNAL",           "UNAVAILABLE",
      "DATA_LOSS", "UNAUTHENTICATED"};
  return {kNames.at(status.error_code()), status.error_message()};
}

struct Context : grpc::ClientContext {
  Context() { set_deadline(std::chrono::system_clock::now() + 2 * kPatience); }
};

template <typename Request, typename Response>
Response ask(Stub&& stub, grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&, Response*)) {
  Context context;
  Response response;
  const grpc::Status status = (stub.*method)(&context, {}, &response);
  if (!status.ok()) throw std::runtime_error(status.error_message());
  return response;
}

template <typename Message>
struct Call {
  Context context;
  std::unique_ptr<grpc::ClientReader<Message>> reader;

  ~Call() { context.TryCancel(); }
};

template <typename Request, typename Message>
Subscription<Message> watch(Stub&& stub,
                            std::unique_ptr<grpc::ClientReader<Message>> (Stub::*method)(grpc::ClientContext*,
                                                                                         const Request&),
                            const std::string& request) {
  const auto call = std::make_shared<Call<Message>>();
  call->reader = (stub.*method)(&call->context, from_json<Request>(request));
  const auto read = [call]() -> std::optional<Message> {
    Message message;
    if (!call->reader->Read(&message)) return std::nullopt;
    return message;
  };
  const auto finish = [call, read] {
    while (read()) {
    }
    return call_end(call->reader->Finish());
  };
  return {read, finish};
}

std::shared_ptr<grpc::Channel> open_channel(const std::string& address, bool narrow) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  if (narrow) arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  return grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments);
}

}  // namespace

Client::Client(const std::string& address, bool narrow) : channel_(open_channel(address, narrow)) {}

v1::GetStatusResponse Client::status() const { return ask(Stub(channel_), &Stub::GetStatus); }
v1::GetSettingsResponse Client::settings() const { return ask(Stub(channel_), &Stub::GetSettings); }
v1::ListLayoutsResponse Client::layouts() const { return ask(Stub(channel_), &Stub::ListLayouts); }

UpdateResult Client::try_update(const std::string& request) const {
  return try_update(from_json<v1::UpdateSettingsRequest>(request));
}

UpdateResult Client::try_update(const v1::UpdateSettingsRequest& request) const {
  Context context;
  v1::UpdateSettingsResponse response;
  const grpc::Status status = Stub(channel_).UpdateSettings(&context, request, &response);
  return {call_end(status), response};
}

v1::UpdateSettingsResponse Client::set(const std::string& settings) const {
  const UpdateResult result = try_update(R"({"settings": )" + settings + "}");
  if (result.code != "OK") throw std::runtime_error(settings + ": " + result.code + ": " + result.message);
  return result.response;
}

CallEnd Client::try_noise(const std::string& request) const {
  Context context;
  v1::PlayTestNoiseResponse response;
  return call_end(
      Stub(channel_).PlayTestNoise(&context, from_json<v1::PlayTestNoiseRequest>(request), &response));
}

CallEnd Client::try_bytes(const std::string& path, const std::string& bytes, bool packed) const {
  Context context;
  if (packed) context.set_compression_algorithm(GRPC_COMPRESS_GZIP);
  const grpc::Slice slice(bytes);
  const grpc::ByteBuffer request(&slice, 1);
  grpc::ByteBuffer response;
  std::promise<grpc::Status> end;
  grpc::GenericStub(channel_).UnaryCall(&context, path, {}, &request, &response,
                                        [&end](const grpc::Status& status) { end.set_value(status); });
  return call_end(end.get_future().get());
}

std::shared_ptr<void> Client::open_idle_calls(const std::string& path, int count) const {
  struct Calls {
    grpc::CompletionQueue queue;
    std::list<Context> contexts;
    std::vector<std::unique_ptr<grpc::GenericClientAsyncReaderWriter>> streams;
  };
  const auto calls = std::make_shared<Calls>();
  for (int i = 0; i < count; ++i) {
    calls->streams.push_back(
        grpc::GenericStub(channel_).PrepareCall(&calls->contexts.emplace_back(), path, &calls->queue));
    void* tag = calls.get();
    bool sent = false;
    calls->streams.back()->StartCall(tag);
    if (!calls->queue.Next(&tag, &sent) || !sent) throw std::runtime_error("cannot call " + path);
  }
  return calls;
}

void Client::stop_noise() const { ask(Stub(channel_), &Stub::StopTestNoise); }

Subscription<v1::WatchAnalysisResponse> Client::watch_analysis(const std::string& request) const {
  return watch(Stub(channel_), &Stub::WatchAnalysis, request);
}

Subscription<v1::WatchMetersResponse> Client::watch_meters(const std::string& request) const {
  return watch(Stub(channel_), &Stub::WatchMeters, request);
}

Subscription<v1::WatchSettingsResponse> Client::watch_settings() const {
  return watch(Stub(channel_), &Stub::WatchSettings, "{}");
}

}  // namespace sectord::harness
