#pragma once

#include <pipewire/pipewire.h>
#include <spa/pod/builder.h>

#include <array>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <utility>

// Ownership for libpipewire's objects.

namespace pitchwell::mic {

template <auto destroy>
struct Destroy {
  template <typename Object>
  void operator()(Object* object) const noexcept {
    destroy(object);
  }
};
template <typename Object, auto destroy>
using Handle = std::unique_ptr<Object, Destroy<destroy>>;

inline void destroy_proxy(void* proxy) noexcept {
  pw_proxy_destroy(static_cast<pw_proxy*>(proxy));
}
/// Our end of an object in the daemon. It has to go before its Connection does.
template <typename Interface>
using Proxy = Handle<Interface, destroy_proxy>;

/// A listener's place in a list. Declare it after the object that it listens to, so that it leaves first.
class Hook {
 public:
  Hook() = default;
  ~Hook() {
    if (hook_.link.next != nullptr) spa_hook_remove(&hook_);
  }
  Hook(const Hook&) = delete;
  Hook& operator=(const Hook&) = delete;

  spa_hook* get() noexcept { return &hook_; }

 private:
  spa_hook hook_{};
};

/// The caller owns the result, and most of libpipewire's functions take it over.
inline pw_properties* new_properties(std::initializer_list<std::pair<const char*, std::string>> entries) {
  pw_properties* properties = pw_properties_new(nullptr, nullptr);
  if (properties == nullptr) throw std::bad_alloc();
  for (const auto& [key, value] : entries) pw_properties_set(properties, key, value.c_str());
  return properties;
}

/// Room in which to write parameters.
class PodBuilder {
 public:
  PodBuilder() noexcept { spa_pod_builder_init(&builder_, bytes_.data(), sizeof bytes_); }
  PodBuilder(const PodBuilder&) = delete;
  PodBuilder& operator=(const PodBuilder&) = delete;

  spa_pod_builder* get() noexcept { return &builder_; }

 private:
  alignas(8) std::array<std::uint8_t, 8192> bytes_{};
  spa_pod_builder builder_{};
};

}  // namespace pitchwell::mic
