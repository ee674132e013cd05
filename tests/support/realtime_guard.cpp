#include "tests/support/realtime_guard.h"

#include <dlfcn.h>
#include <pthread.h>

#include <atomic>
#include <cerrno>
#include <cstddef>

#if defined(__has_feature)
#define CLANG_HAS(feature) __has_feature(feature)
#else
#define CLANG_HAS(feature) 0
#endif
#if defined(__SANITIZE_THREAD__) || CLANG_HAS(thread_sanitizer)
#define SANITIZER_OWNS_MUTEXES
#endif
#if defined(SANITIZER_OWNS_MUTEXES) || defined(__SANITIZE_ADDRESS__) || CLANG_HAS(address_sanitizer)
#define SANITIZER_OWNS_MALLOC
#endif

namespace {

// Any other model of thread storage may call malloc on first use.
[[gnu::tls_model("initial-exec")]] thread_local long allocation_count = 0;
[[gnu::tls_model("initial-exec")]] thread_local long lock_count = 0;

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc uses reserved names.
extern "C" {

#ifdef SANITIZER_OWNS_MALLOC

void __sanitizer_malloc_hook(const volatile void* /*memory*/, std::size_t /*size*/) {
  ++allocation_count;
}

void __sanitizer_free_hook(const volatile void* /*memory*/) {
  ++allocation_count;
}

#else

void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);
void __libc_free(void* memory);

void* malloc(std::size_t size) noexcept {
  ++allocation_count;
  return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
  ++allocation_count;
  return __libc_calloc(count, size);
}

void* realloc(void* memory, std::size_t size) noexcept {
  ++allocation_count;
  return __libc_realloc(memory, size);
}

void* memalign(std::size_t alignment, std::size_t size) noexcept {
  ++allocation_count;
  return __libc_memalign(alignment, size);
}

void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return memalign(alignment, size);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept {
  *memory = memalign(alignment, size);
  return *memory == nullptr ? ENOMEM : 0;
}

void free(void* memory) noexcept {
  allocation_count += memory == nullptr ? 0 : 1;
  __libc_free(memory);
}

#endif

#ifndef SANITIZER_OWNS_MUTEXES

int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  using Lock = int (*)(pthread_mutex_t*);
  // Not initialised by dlsym directly, because the guard of such a static may itself take a mutex.
  static std::atomic<Lock> real_lock = nullptr;
  if (real_lock == nullptr) {
    real_lock = reinterpret_cast<Lock>(dlsym(RTLD_NEXT, "pthread_mutex_lock"));
  }
  ++lock_count;
  return real_lock.load()(mutex);
}

#endif
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

namespace pitchwell::test {

RealtimeGuard::RealtimeGuard() noexcept : allocations_before_(allocation_count), locks_before_(lock_count) {}

long RealtimeGuard::allocations() const noexcept {
  return allocation_count - allocations_before_;
}

long RealtimeGuard::locks() const noexcept {
  return lock_count - locks_before_;
}

bool RealtimeGuard::counts_locks() noexcept {
#ifdef SANITIZER_OWNS_MUTEXES
  return false;
#else
  return true;
#endif
}

}  // namespace pitchwell::test
