if get_option('library').allowed()
  test('install', pytest, args: pytest_arguments + [meson.current_source_dir()], kwargs: pytest_settings)
endif
