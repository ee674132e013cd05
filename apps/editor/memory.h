#pragma once

#include <malloc.h>

namespace pitchwell::editor {

/// Each edit frees and takes some megabytes. If those went back to the system in between, touching them
/// afresh would take as long as all the rendering. Call it before any thread starts.
inline void keep_freed_memory() noexcept {
#ifdef M_TRIM_THRESHOLD
  mallopt(M_MMAP_THRESHOLD, 8 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

}  // namespace pitchwell::editor
