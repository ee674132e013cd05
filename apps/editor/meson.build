editor = dependency('', required: false)
editor_option = get_option('editor').require(
  draw.found() and app_io.found(),
  error_message: 'the editor needs Cairo, libsndfile and libsamplerate',
)
gtk = dependency('gtk4', version: '>= 4.8', include_type: 'system', required: editor_option)
editor_sound = []
foreach name : ['gstreamer-app-1.0', 'gstreamer-audio-1.0']
  editor_sound += dependency(name, include_type: 'system', required: editor_option)
endforeach
if not (gtk.found() and editor_sound[0].found() and editor_sound[1].found())
  subdir_done()
endif

# All but the widgets, so that tests and benchmarks need no display.
editor_dependencies = [app_io, draw, presets, dependency('threads')]
editor_library = static_library(
  'pitchwell-editor-core',
  'commands.cpp',
  'editor.cpp',
  'manual_page.cpp',
  'model/backing.cpp',
  'model/edit_maker.cpp',
  'model/undo_history.cpp',
  'model/job.cpp',
  'model/playback.cpp',
  'model/recovery.cpp',
  'model/render_cache.cpp',
  'model/selection.cpp',
  'model/session.cpp',
  'model/song_files.cpp',
  'model/spectra.cpp',
  'model/take_pitch.cpp',
  'model/viewport.cpp',
  'model/workspace.cpp',
  'song_work.cpp',
  'sound/overdub.cpp',
  'sound/pipeline.cpp',
  'sound/player.cpp',
  'sound/recorder.cpp',
  'view/layout.cpp',
  'view/note_drag.cpp',
  'view/note_painter.cpp',
  'view/pointer.cpp',
  'view/recording_scene.cpp',
  'view/scene.cpp',
  'view/song_painter.cpp',
  dependencies: [editor_dependencies, editor_sound, sndfile],
)
editor = declare_dependency(link_with: editor_library, dependencies: editor_dependencies)

# The compiled resources are C.
add_languages('c', native: false)
editor_resources = import('gnome').compile_resources('resources', 'data/resources.xml', source_dir: 'data')

editor_program = executable(
  'pitchwell-editor',
  'window/bindings.cpp',
  'window/canvas.cpp',
  'window/value_widgets.cpp',
  'window/dialogs.cpp',
  'window/main.cpp',
  'window/pages.cpp',
  'window/window.cpp',
  editor_resources,
  c_args: '-Wno-overlength-strings',
  cpp_args: ['-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8', '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8'],
  dependencies: [editor, gtk],
  install: true,
)
if meson.can_run_host_binaries()
  custom_target(
    output: 'pitchwell-editor.1',
    command: [editor_program, '--manual'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
install_data('data/pitchwell-editor.desktop', install_dir: get_option('datadir') / 'applications')
install_data('data/pitchwell-editor.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
