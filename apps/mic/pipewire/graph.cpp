#include "apps/mic/pipewire/graph.h"

#include <algorithm>

#include "apps/mic/names.h"
#include "dsp/text/text.h"

namespace pitchwell::mic {

const Node* Graph::find_node(std::string_view name) const {
  for (const auto& [id, node] : nodes) {
    if (node.name == name && !name.empty()) return &node;
  }
  return nullptr;
}

std::vector<const Node*> Graph::sources() const {
  std::vector<const Node*> found;
  for (const auto& [id, node] : nodes) {
    if (node.media_class.starts_with("Audio/Source") && node.name != microphone_node) found.push_back(&node);
  }
  return found;
}

const Node* Graph::find_source(std::string_view wanted) const {
  const std::vector<const Node*> all = sources();
  auto found = std::ranges::find(all, wanted, &Node::name);
  if (found == all.end())
    found = std::ranges::find(all, fold_case(wanted),
                              [](const Node* node) { return fold_case(node->description); });
  return found == all.end() ? nullptr : *found;
}

const Node* Graph::default_source(std::string_view previous) const {
  const std::vector<const Node*> all = sources();
  for (const std::string_view name : {std::string_view(default_source_name), previous}) {
    if (const auto found = std::ranges::find(all, name, &Node::name); found != all.end()) return *found;
  }
  return all.empty() ? nullptr : std::ranges::max(all, {}, &Node::priority);
}

std::vector<const Port*> Graph::ports_of(Id node, PortKind kind) const {
  std::vector<const Port*> found;
  for (const auto& [id, port] : ports) {
    if (port.node == node && port.kind == kind) found.push_back(&port);
  }
  std::ranges::sort(found, {}, &Port::index);
  return found;
}

std::vector<const Port*> Graph::midi_sources(std::string_view part) const {
  std::vector<const Port*> found;
  for (const auto& [id, port] : ports) {
    if (port.kind == PortKind::midi_out && fold_case(port.alias).find(fold_case(part)) != std::string::npos)
      found.push_back(&port);
  }
  return found;
}

}  // namespace pitchwell::mic
