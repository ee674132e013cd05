# Whole recordings. The plugins do not link it.
take_library = static_library(
  'pitchwell-take',
  files(
    'contour.cpp',
  ),
  dependencies: [dsp],
  pic: true,
)
take = declare_dependency(link_with: take_library, dependencies: dsp)
