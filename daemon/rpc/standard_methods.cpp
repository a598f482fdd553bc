// gRPC's own health and reflection services. Its built-in ones would take a thread or memory for every stream
// that a stranger opens.

#include <google/protobuf/descriptor.pb.h>

#include <array>
#include <set>

#include "daemon/rpc/errors.hpp"
#include "daemon/rpc/service.hpp"
#include "daemon/rpc/stream.hpp"
#include "grpc/health/v1/health.pb.h"
#include "grpc/reflection/v1alpha/reflection.pb.h"

namespace sectord::rpc {
namespace {

namespace reflection = grpc::reflection::v1alpha;
using google::protobuf::FileDescriptor;
using grpc::health::v1::HealthCheckRequest;
using Health = grpc::health::v1::HealthCheckResponse;

constexpr std::array kServices{"grpc.health.v1.Health", "grpc.reflection.v1alpha.ServerReflection",
                               "sectord.v1.Renderer"};

Health health_of(const std::string& service, const v1::GetStatusResponse& status) {
  Health health;
  health.set_status(!service.empty() && service != kServices.back() ? Health::SERVICE_UNKNOWN
                    : status.jack_state() == v1::JACK_STATE_RUNNING ? Health::SERVING
                                                                    : Health::NOT_SERVING);
  return health;
}

void add_with_imports(const FileDescriptor& file, std::set<const FileDescriptor*>& added,
                      reflection::FileDescriptorResponse& files) {
  if (!added.insert(&file).second) return;
  google::protobuf::FileDescriptorProto schema;
  file.CopyTo(&schema);
  files.add_file_descriptor_proto(schema.SerializeAsString());
  for (int i = 0; i < file.dependency_count(); ++i) add_with_imports(*file.dependency(i), added, files);
}

/// False if it names something unknown.
bool reflect(const reflection::ServerReflectionRequest& request,
             reflection::ServerReflectionResponse& response) {
  const google::protobuf::DescriptorPool& pool = *google::protobuf::DescriptorPool::generated_pool();
  const FileDescriptor* file = nullptr;
  if (request.has_list_services()) {
    for (const char* name : kServices)
      response.mutable_list_services_response()->add_service()->set_name(name);
    return true;
  }
  if (request.has_all_extension_numbers_of_type()) {
    const auto* type = pool.FindMessageTypeByName(request.all_extension_numbers_of_type());
    if (type == nullptr) return false;
    std::vector<const google::protobuf::FieldDescriptor*> extensions;
    pool.FindAllExtensions(type, &extensions);
    reflection::ExtensionNumberResponse& numbers = *response.mutable_all_extension_numbers_response();
    numbers.set_base_type_name(type->full_name());
    for (const auto* extension : extensions) numbers.add_extension_number(extension->number());
    return true;
  }
  if (request.has_file_by_filename()) file = pool.FindFileByName(request.file_by_filename());
  if (request.has_file_containing_symbol())
    file = pool.FindFileContainingSymbol(request.file_containing_symbol());
  if (request.has_file_containing_extension()) {
    const reflection::ExtensionRequest& wanted = request.file_containing_extension();
    const auto* type = pool.FindMessageTypeByName(wanted.containing_type());
    const auto* extension =
        type == nullptr ? nullptr : pool.FindExtensionByNumber(type, wanted.extension_number());
    if (extension != nullptr) file = extension->file();
  }
  if (file == nullptr) return false;
  std::set<const FileDescriptor*> added;
  add_with_imports(*file, added, *response.mutable_file_descriptor_response());
  return true;
}

}  // namespace

void add_standard_methods(Methods& methods, const Backend& backend) {
  StatusBoard& board = backend.board;
  methods.add_unary<HealthCheckRequest>(
      "grpc.health.v1.Health.Check", std::nullopt, [&board](const auto& request, const Caller& /*caller*/) {
        Health health = health_of(request.service(), board.current());
        if (health.status() == Health::SERVICE_UNKNOWN)
          throw Refusal(grpc::StatusCode::NOT_FOUND, "there is no such service");
        return health;
      });
  methods.add_stream<HealthCheckRequest>(
      "grpc.health.v1.Health.Watch", std::nullopt,
      [&board](const HealthCheckRequest& request, const Caller& /*caller*/,
               const std::shared_ptr<Call>& call) {
        const auto on_change = [request,
                                last = Health::UNKNOWN](const v1::GetStatusResponse& status) mutable {
          const Health health = health_of(request.service(), status);
          return std::exchange(last, health.status()) != health.status() ? std::optional(health)
                                                                         : std::nullopt;
        };
        auto stream = std::make_shared<Stream<Health>>(call);
        stream->follow(board.news(), on_change, board.current());
        return stream;
      });
  methods.add_unary<reflection::ServerReflectionRequest>(
      "grpc.reflection.v1alpha.ServerReflection.ServerReflectionInfo", std::nullopt,
      [](const auto& request, const Caller& /*caller*/) {
        reflection::ServerReflectionResponse response;
        response.set_valid_host(request.host());
        *response.mutable_original_request() = request;
        if (!reflect(request, response)) {
          response.mutable_error_response()->set_error_code(grpc::StatusCode::NOT_FOUND);
          response.mutable_error_response()->set_error_message("it is not in the schema");
        }
        return response;
      });
}

}  // namespace sectord::rpc
