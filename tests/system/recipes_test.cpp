#include <gmock/gmock.h>
#include <google/protobuf/util/json_util.h>

#include <set>

#include "outside_clients.hpp"

namespace sectord::harness {
namespace {

using testing::HasSubstr;

const std::string kExamples = SECTORD_SOURCE_DIR "/clients/examples/";

TEST(Recipes, CoverEveryMethodAndWork) {
  Rig rig;
  rig.probe.play(em32_tones(90, 0, {1000}, 0.05));
  const auto& service = *v1::GetSettingsRequest::descriptor()->file()->service(0);
  const std::regex recipe(
      R"( +grpcurl -plaintext (?:-d '([^']*)' )?127\.0\.0\.1:50051 sectord\.v1\.Renderer/(\w+)(  # after .*)?)");
  std::set<std::string> covered;
  std::ifstream page(SECTORD_SOURCE_DIR "/docs/recipes.md");
  for (std::string line; std::getline(page, line);) {
    if (!line.starts_with("    grpcurl")) continue;
    std::smatch parts;
    ASSERT_TRUE(std::regex_match(line, parts, recipe)) << line;
    const std::string method = parts[2];
    const std::string json = parts[1].matched ? parts[1].str() : "{}";
    // buf drops unknown fields, where grpcurl refuses them.
    const std::unique_ptr<google::protobuf::Message> request(
        google::protobuf::MessageFactory::generated_factory()
            ->GetPrototype(service.FindMethodByName(method)->input_type())
            ->New());
    EXPECT_TRUE(google::protobuf::util::JsonStringToMessage(json, request.get()).ok()) << line;
    Process call(buf_curl(rig.daemon, method, {"-d", json}));
    if (service.FindMethodByName(method)->server_streaming()) {
      call.wait_for_line("}");
      EXPECT_THAT(call.output(), testing::Not(HasSubstr("\"code\""))) << line;
    } else if (parts[3].matched) {
      call.wait();
      EXPECT_THAT(call.output(), HasSubstr("failed_precondition")) << line;
    } else {
      EXPECT_EQ(call.wait(), 0) << line << call.output();
    }
    covered.insert(method);
  }
  EXPECT_EQ(covered.size(), service.method_count());
}

TEST(Examples, TheSubscriberPrintsTheSourcesDirection) {
  Rig rig;
  rig.probe.play(em32_tones(90, 0, {1000}, 0.05));
  const Folder generated;
  ASSERT_EQ(run({"bash", "-c", R"(protoc -I "$0" --python_out="$1" "$0"/sectord/v1/*.proto)", kProtoFolder,
                 generated.path("")})
                .exit_code,
            0);
  Process subscriber({"env", "PYTHONPATH=" + generated.path(""), "/usr/bin/python3",
                      kExamples + "follow_source.py", rig.daemon.address});
  EXPECT_THAT(subscriber.wait_for_line("azimuth  +90"), HasSubstr("diffuseness 0.0"));
}

}  // namespace
}  // namespace sectord::harness
