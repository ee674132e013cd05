#include <malloc.h>
#include <sys/resource.h>

#include <cstdio>

#include "dsp/text/text.h"
#include "tests/gst/soak/soak.h"

namespace pitchwell::test {

MemoryUse MemoryUse::now() {
  const struct mallinfo2 heap = mallinfo2();
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return {static_cast<long>((heap.uordblks + heap.hblkhd) / 1024), usage.ru_maxrss};
}

void MemoryUse::require_flat_since(const MemoryUse& earlier, long limit_kilobytes) const {
  // A sanitizer has its own heap, which cannot be weighed like this.
  if (heap_kilobytes == 0) return;
  std::printf("  heap %ld kB, then %ld kB; peak resident %ld kB, then %ld kB\n", earlier.heap_kilobytes,
              heap_kilobytes, earlier.resident_kilobytes, resident_kilobytes);
  require(heap_kilobytes - earlier.heap_kilobytes <= limit_kilobytes, "memory grew");
}

}  // namespace pitchwell::test

int main(int count, char** arguments) {
  const auto hours = count == 3 ? pitchwell::parse_number(arguments[1]) : std::nullopt;
  const auto upheavals = count == 3 ? pitchwell::parse_integer(arguments[2]) : std::nullopt;
  if (!hours || !upheavals || *hours < 0 || *hours > 1e5 || *upheavals < 0 || *upheavals > 1000000) {
    std::fputs("soak: give the hours of audio and the number of changes, such as 24 1000\n", stderr);
    return 2;
  }
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  try {
    if (*hours > 0) pitchwell::test::soak_long_stream(*hours);
    if (*upheavals > 0) pitchwell::test::soak_upheavals(static_cast<int>(*upheavals));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "soak: failed: %s\n", error.what());
    return 1;
  }
  std::puts("Passed.");
  return 0;
}
