#pragma once

#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <map>
#include <memory>

#include "daemon/rpc/call.hpp"

namespace sectord::rpc {

struct Caller {
  access::Role role;
  std::string name;  ///< For the log.
  std::function<bool()> abandoned;
  std::function<void()> committed = [] {};  ///< As Call's.
};

enum class Urgency {
  kOrdinary,
  kCut,   ///< It only makes the room quieter, so it is made even if it is late or given up.
  kMute,  ///< It also waits behind nothing else.
};

struct Method {
  using Message = google::protobuf::Message;

  const google::protobuf::MethodDescriptor* schema = nullptr;
  /// Without one, strangers may call it, and it must not wait.
  std::optional<access::Role> role;
  /// Of a unary method, or for each message of a dialogue.
  std::function<std::string(const Message&, const Caller&)> answer{};
  /// Of a stream, which flows for as long as the result lives.
  std::function<std::shared_ptr<void>(const Message&, const Caller&, const std::shared_ptr<Call>&)>
      subscribe{};
  std::function<Urgency(const Message&)> urgency = [](const Message&) { return Urgency::kOrdinary; };
  bool reads_takes = false;  ///< It waits apart from the other reads, which a stalled disk must not hold up.
};

/// All that the daemon serves, by path.
class Methods {
 public:
  /// `answer` takes a Request and a Caller, and returns the response. `name` is the schema's full name.
  template <typename Request, typename Answer>
  Method& add_unary(const std::string& name, std::optional<access::Role> role, Answer answer) {
    Method& method = add(name, role, Request::descriptor());
    method.answer = [answer](const Method::Message& request, const Caller& caller) {
      return answer(static_cast<const Request&>(request), caller).SerializeAsString();
    };
    return method;
  }

  template <typename Request, typename Subscribe>
  void add_stream(const std::string& name, std::optional<access::Role> role, Subscribe subscribe) {
    add(name, role, Request::descriptor()).subscribe =
        [subscribe](const Method::Message& request, const Caller& caller, const std::shared_ptr<Call>& call) {
          return subscribe(static_cast<const Request&>(request), caller, call);
        };
  }

  /// Null if there is none.
  [[nodiscard]] const Method* find(const std::string& path) const {
    const auto found = by_path_.find(path);
    return found == by_path_.end() ? nullptr : &found->second;
  }

 private:
  Method& add(const std::string& name, std::optional<access::Role> role,
              const google::protobuf::Descriptor* request) {
    const auto* schema = google::protobuf::DescriptorPool::generated_pool()->FindMethodByName(name);
    if (schema == nullptr || schema->input_type() != request)
      throw std::logic_error(name + " is not in the schema");
    return by_path_["/" + schema->service()->full_name() + "/" + schema->name()] = {schema, role};
  }

  std::map<std::string, Method> by_path_;
};

}  // namespace sectord::rpc
