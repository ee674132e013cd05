test('scripts', pytest, args: pytest_arguments + [meson.current_source_dir()], kwargs: pytest_settings)
