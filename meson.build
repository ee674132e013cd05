project(
  'pitchwell',
  'cpp',
  version: '0.1.0',
  license: 'GPL-2.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['cpp_std=c++20', 'buildtype=custom', 'optimization=2', 'debug=false', 'warning_level=3'],
)

compiler = meson.get_compiler('cpp')
add_project_arguments(
  '-Wconversion',
  '-Wno-sign-conversion',
  '-Wshadow',
  '-Wnon-virtual-dtor',
  '-Woverloaded-virtual',
  '-Wimplicit-fallthrough',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-fopenmp-simd',
  '-DPITCHWELL_VERSION="@0@"'.format(meson.project_version()),
  language: 'cpp',
)
root_include = include_directories('.')

subdir('dsp')
subdir('presets')
subdir('draw')
subdir('gst')
subdir('lv2')
subdir('apps')
subdir('tests')
