# Those that need the command check pitchwell_command.found().
pitchwell_command = disabler()
cli11 = dependency('CLI11', include_type: 'system', required: get_option('command'))
if not cli11.found() or not app_io.found()
  subdir_done()
endif

command_sources = files(
  'takes/analysis_files.cpp',
  'commands/align.cpp',
  'commands/analyze.cpp',
  'cli/arguments.cpp',
  'takes/batch.cpp',
  'commands/commands.cpp',
  'commands/compare.cpp',
  'cli/completion.cpp',
  'cli/console.cpp',
  'commands/edit.cpp',
  'commands/edit_flags.cpp',
  'takes/edit_run.cpp',
  'commands/harmonize.cpp',
  'cli/help.cpp',
  'commands/key.cpp',
  'leak_suppressions.cpp',
  'main.cpp',
  'cli/manual_page.cpp',
  'commands/melody.cpp',
  'takes/melody_flags.cpp',
  'takes/open_take.cpp',
  'commands/plot.cpp',
  'takes/plugin_render.cpp',
  'takes/recipe.cpp',
  'cli/setting_flags.cpp',
  'commands/stretch.cpp',
  'commands/time_flags.cpp',
  'commands/tune.cpp',
  draw.found() ? 'takes/figure.cpp' : 'takes/no_figure.cpp',
)

# It runs once, on a few words, and optimising CLI11 would take longer than compiling the rest.
argument_parser = static_library(
  'pitchwell-arguments',
  'cli/parse_arguments.cpp',
  dependencies: [dsp, cli11],
  override_options: ['optimization=0'],
)
wording_library = static_library('pitchwell-wording', 'cli/parameter_text.cpp', 'cli/wording.cpp', dependencies: dsp)

pitchwell_command = executable(
  'pitchwell',
  command_sources,
  link_with: [argument_parser, wording_library],
  dependencies: [app_io, presets, draw, json, mic, dependency('threads')],
  install: true,
)

parameter_page = executable('print-parameter-page', 'cli/parameter_page.cpp', link_with: wording_library, dependencies: presets)

if not meson.can_run_host_binaries()
  subdir_done()
endif

run_target(
  'parameter-page',
  command: ['sh', '-c', '"$0" > "$1"', parameter_page, meson.project_source_root() / 'docs' / 'parameters.md'],
)

datadir = get_option('datadir')
foreach name, made : {
  'pitchwell.1': [['--manual'], get_option('mandir') / 'man1'],
  'pitchwell.bash': [['--completion', 'bash'], datadir / 'bash-completion' / 'completions'],
  '_pitchwell': [['--completion', 'zsh'], datadir / 'zsh' / 'site-functions'],
  'pitchwell.fish': [['--completion', 'fish'], datadir / 'fish' / 'vendor_completions.d'],
}
  custom_target(output: name, command: [pitchwell_command, made[0]], capture: true, install: true, install_dir: made[1])
endforeach
