// The C interface of the filter. No exception passes it.
#include <obs-module.h>

#include "dsp/error.h"
#include "obs/filter.h"
#include "obs/guarded.h"
#include "obs/properties.h"

namespace pitchwell::obs {
namespace {

void* create(obs_data_t* data, obs_source_t* source) {
  Filter* filter = nullptr;
  guarded([&] {
    obs_audio_info format{};
    if (!obs_get_audio_info(&format)) throw Error("OBS has no audio");
    filter = new Filter(source, data, format);
  });
  return filter;
}

obs_properties_t* new_properties(void* filter) {
  obs_properties_t* properties = obs_properties_create();
  guarded([&] { add_properties(properties, static_cast<Filter*>(filter)); });
  return properties;
}

obs_source_info describe() {
  obs_source_info source{};
  source.id = "pitchwell";
  source.type = OBS_SOURCE_TYPE_FILTER;
  source.output_flags = OBS_SOURCE_AUDIO;
  source.get_name = [](void*) { return "Pitchwell"; };
  source.create = create;
  source.destroy = [](void* filter) { delete static_cast<Filter*>(filter); };
  source.get_defaults = [](obs_data_t* data) { guarded([&] { write_defaults(data); }); };
  source.get_properties = new_properties;
  source.update = [](void* filter, obs_data_t* data) {
    guarded([&] { static_cast<Filter*>(filter)->update(data); });
  };
  source.filter_audio = [](void* filter, obs_audio_data* audio) {
    return static_cast<Filter*>(filter)->process(*audio);
  };
  return source;
}

}  // namespace
}  // namespace pitchwell::obs

OBS_DECLARE_MODULE()

const char* obs_module_name() {
  return "Pitchwell";
}

const char* obs_module_description() {
  return "Tunes a singing voice";
}

bool obs_module_load() {
  const obs_source_info source = pitchwell::obs::describe();
  obs_register_source(&source);
  return true;
}
