#include "config/schema/formats/yaml.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <set>
#include <sstream>

#include "config/schema/text.hpp"

namespace sectord::config {
namespace {

/// Builds from the parser's events, because YAML::Load has no limits and drops a second document in silence.
class TreeBuilder : public YAML::EventHandler {
 public:
  void OnDocumentStart(const YAML::Mark&) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish(paid({.line = mark.line + 1}), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    finish(paid({.kind = Value::Kind::kText, .line = mark.line + 1, .text = text, .quoted = tag == "!"}),
           anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw LineError(mark.line + 1, "an alias stands inside its own anchor");
    budget_.spend(found->second, open_.size(), mark.line + 1);
    finish(found->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open_.push_back({paid({.kind = Value::Kind::kList, .line = mark.line + 1}), anchor, {}});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open_.push_back({paid({.kind = Value::Kind::kMap, .line = mark.line + 1}), anchor, {}});
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    resolve_merge_keys(open_.back().node);
    close();
  }

  [[nodiscard]] Value take() { return std::move(root_); }

 private:
  struct Open {
    Value node;
    YAML::anchor_t anchor;
    std::optional<Value> key;  // That waits for its value.
  };

  static void resolve_merge_keys(Value& map) {
    const auto merge = std::ranges::find(map.children, "<<", &Value::key);
    if (merge == map.children.end() || merge->is_text()) return;
    const std::vector<Value> sources = merge->is_list() ? merge->children : std::vector{*merge};
    map.children.erase(merge);
    std::set<std::string> taken;
    for (const Value& entry : map.children) taken.insert(entry.key);
    for (const Value& source : sources) {
      for (const Value& entry : source.children) {
        if (taken.insert(entry.key).second) map.children.push_back(entry);
      }
    }
  }

  Value paid(Value node) {
    budget_.spend(node, open_.size(), node.line);
    return node;
  }

  void close() {
    Open last = std::move(open_.back());
    open_.pop_back();
    finish(std::move(last.node), last.anchor);
  }

  void finish(Value node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) anchors_[anchor] = paid(node);
    if (open_.empty()) {
      if (node.is_null()) return;
      if (!root_.is_null())
        throw LineError(node.line, "not valid YAML: there is more after the end of the document");
      root_ = std::move(node);
      return;
    }
    Open& parent = open_.back();
    if (parent.node.is_map() && !parent.key) {
      parent.key = std::move(node);
      return;
    }
    if (parent.key) {
      node.key = trimmed(parent.key->text);
      node.line = parent.key->line;
      parent.key.reset();
      // {azimuth_deg: 22,5} is valid YAML, with a key 5.
      if (node.is_null() && to_number(node.key) && !parent.node.children.empty())
        throw LineError(node.line, "a comma stands before " + excerpt(node.key) + "; write a decimal point");
    }
    parent.node.children.push_back(std::move(node));
  }

  Budget budget_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Value> anchors_;
  Value root_;
};

/// The scanner reads to the end of a bracket before the first event. This count takes in comments and
/// strings too, so it leaves a wide margin.
void refuse_runaway_brackets(const std::string& text) {
  constexpr std::size_t kRunaway = 2000;
  std::size_t depth = 0;
  int line = 1;
  for (const char letter : text) {
    if (letter == '\n') ++line;
    if ((letter == ']' || letter == '}') && depth > 0) --depth;
    if ((letter == '[' || letter == '{') && ++depth > kRunaway) Budget().spend({}, depth, line);
  }
}

/// JSON writes a character beyond U+FFFF as two escapes, and YAML as one.
std::string with_joined_surrogates(const std::string& text) {
  const auto escape_at = [&](std::size_t at) {
    unsigned code = 0;
    if (at + 6 <= text.size() && text.compare(at, 2, "\\u") == 0)
      std::from_chars(&text[at + 2], &text[at + 6], code, 16);
    return code;
  };
  std::string joined;
  for (std::size_t at = 0; at < text.size();) {
    if (escape_at(at) >> 10 == 0xD800 >> 10 && escape_at(at + 6) >> 10 == 0xDC00 >> 10) {
      joined +=
          fmt::format("\\U{:08x}", 0x10000 + ((escape_at(at) & 0x3FF) << 10) + (escape_at(at + 6) & 0x3FF));
      at += 12;
    } else {
      const std::size_t length = text[at] == '\\' ? 2 : 1;
      joined.append(text, at, length);
      at += length;
    }
  }
  return joined;
}

}  // namespace

Value parse_yaml(const std::string& text) {
  refuse_runaway_brackets(text);
  try {
    std::istringstream stream(with_joined_surrogates(text));
    YAML::Parser parser(stream);
    TreeBuilder builder;
    // A stray comma is an endless row of empty documents.
    constexpr int kMostDocuments = 8;
    for (int i = 0; i < kMostDocuments; ++i) parser.HandleNextDocument(builder);
    if (parser) throw LineError(0, "not valid YAML: there is a stray comma or document");
    return builder.take();
  } catch (const YAML::Exception& failure) {
    const bool json = trimmed(text).starts_with('{');
    const bool tabs = !json && text.find("\n\t") != std::string::npos;
    throw LineError(failure.mark.line + 1, (json ? "not valid YAML or JSON: " : "not valid YAML: ") +
                                               excerpt(failure.msg) +
                                               (tabs ? "; indent with spaces, not tabs" : ""));
  }
}

Value parse_yaml(const std::string& text, std::vector<LineError>& warnings) {
  try {
    return parse_yaml(text);
  } catch (const LineError&) {
    const std::string_view whole = trimmed(text);
    const std::size_t last = text.rfind(whole.starts_with('[') ? ']' : '}');
    if (whole.find_first_of("{[") != 0 || last == std::string::npos) throw;
    const std::string_view tail = trimmed(std::string_view(text).substr(last + 1));
    // With keys or brackets, it may be the rest of a file that was cut short.
    if (tail.empty() || tail.find_first_of("{[:") != std::string_view::npos) throw;
    Value document = parse_yaml(text.substr(0, last + 1));
    warnings.emplace_back(static_cast<int>(std::count(text.data(), tail.data(), '\n')) + 1,
                          excerpt(std::string(tail)) + " stands after the end of the JSON, and is ignored");
    return document;
  }
}

}  // namespace sectord::config
