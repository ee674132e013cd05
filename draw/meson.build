# Those that cannot do without it check draw.found() against their own option.
draw = dependency('', required: false)
draw_wanted = false
foreach part : ['command', 'scope', 'lv2_ui', 'editor']
  draw_wanted = draw_wanted or get_option(part).allowed()
endforeach
if not draw_wanted
  subdir_done()
endif

cairo = dependency('cairo', include_type: 'system', required: false)
if not cairo.found()
  subdir_done()
endif

draw_library = static_library(
  'pitchwell-draw',
  'axes.cpp',
  'canvas.cpp',
  'cents_meter.cpp',
  'curve.cpp',
  'lanes.cpp',
  'live_trace.cpp',
  'picture.cpp',
  'pitch_graph.cpp',
  'spectral_summary.cpp',
  'spectrogram.cpp',
  'spectrum.cpp',
  'waveform.cpp',
  dependencies: [dsp, cairo],
  pic: true,
)
draw = declare_dependency(link_with: draw_library, dependencies: [dsp, cairo])
