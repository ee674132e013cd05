#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "tests/lv2/host.h"

namespace pitchwell::test {

std::string built_bundles() {
  return PITCHWELL_LV2_FOLDER;
}

World::World(const std::string& bundle)
    : map{this, [](void* self, const char* text) { return static_cast<World*>(self)->number(text); }},
      unmap{this, [](void* self, LV2_URID value) { return static_cast<World*>(self)->uri(value); }},
      world_(lilv_world_new()) {
  LilvNode* folder = lilv_new_file_uri(world_, nullptr, (bundle + "/").c_str());
  lilv_world_load_bundle(world_, folder);
  lilv_node_free(folder);
}

World::~World() {
  for (const auto& [text, owned] : nodes_) lilv_node_free(owned);
  lilv_world_free(world_);
}

const LilvNode* World::node(const std::string& uri) {
  LilvNode*& owned = nodes_[uri];
  if (owned == nullptr) owned = lilv_new_uri(world_, uri.c_str());
  return owned;
}

const LilvPlugin* World::plugin(const std::string& uri) {
  const LilvPlugin* found = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world_), node(uri));
  if (found == nullptr) throw std::runtime_error("no plugin " + uri);
  return found;
}

LV2_URID World::number(const char* uri) {
  const std::lock_guard lock(mutex_);
  return numbers_.try_emplace(uri, numbers_.size() + 1).first->second;
}

const char* World::uri(LV2_URID number) {
  const std::lock_guard lock(mutex_);
  for (const auto& [text, value] : numbers_) {
    if (value == number) return text.c_str();
  }
  return nullptr;
}

TemporaryFile::TemporaryFile(const std::string& name, const std::string& contents) {
  const char* parent = std::getenv("TMPDIR");
  folder_ = std::string(parent != nullptr ? parent : "/tmp") + "/pitchwell-XXXXXX";
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
  path_ = folder_ + "/" + name;
  std::FILE* file = std::fopen(path_.c_str(), "wb");
  if (file == nullptr) throw std::runtime_error("cannot write " + path_);
  std::fwrite(contents.data(), 1, contents.size(), file);
  std::fclose(file);
}

TemporaryFile::~TemporaryFile() {
  unlink(path_.c_str());
  rmdir(folder_.c_str());
}

}  // namespace pitchwell::test
