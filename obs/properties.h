#pragma once

#include <obs.h>

#include "obs/filter.h"

namespace pitchwell::obs {

/// Adds the controls: the common ones first, and then the parameter table's groups. `filter` is null when OBS
/// asks about the kind of filter rather than about one.
void add_properties(obs_properties_t* properties, Filter* filter);

}  // namespace pitchwell::obs
