# Whole recordings. The plugins do not link it.
json = dependency('nlohmann_json', include_type: 'system')

take_library = static_library(
  'pitchwell-take',
  files(
    'analysis.cpp',
    'apply_edit.cpp',
    'audio.cpp',
    'contour.cpp',
    'document.cpp',
    'edit.cpp',
    'median.cpp',
    'melody.cpp',
    'notes.cpp',
    'pitch_decoder.cpp',
    'pitch_tracer.cpp',
    'plan.cpp',
    'render.cpp',
    'stretch_renderer.cpp',
    'stretches.cpp',
    'summary.cpp',
    'take_scale.cpp',
    'target_path.cpp',
    'tune_take.cpp',
    'vibrato.cpp',
  ),
  dependencies: [dsp, json],
  pic: true,
)
take = declare_dependency(link_with: take_library, dependencies: dsp)
