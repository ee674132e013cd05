# Whole recordings. The plugins do not link it.
json = dependency('nlohmann_json', include_type: 'system')

take_library = static_library(
  'pitchwell-take',
  files(
    'analyse/analysis.cpp',
    'analyse/contour.cpp',
    'analyse/median.cpp',
    'analyse/notes.cpp',
    'analyse/pitch_tracer.cpp',
    'analyse/take_key.cpp',
    'audio.cpp',
    'edit/apply_edit.cpp',
    'edit/edit.cpp',
    'edit/plan.cpp',
    'edit/take_scale.cpp',
    'edit/tune_take.cpp',
    'edit/tuning_report.cpp',
    'formats/cells.cpp',
    'formats/edit_file.cpp',
    'formats/melody_parts.cpp',
    'formats/melody_table.cpp',
    'formats/melody_text.cpp',
    'formats/praat.cpp',
    'formats/svl.cpp',
    'formats/ultrastar.cpp',
    'match/melody_fit.cpp',
    'match/stray_edits.cpp',
    'render/passage_renderer.cpp',
    'render/passages.cpp',
    'render/render.cpp',
  ),
  dependencies: [dsp, json],
  pic: true,
)
take = declare_dependency(link_with: take_library, dependencies: dsp)
