if pitchwell_command.found()
  test(
    'command',
    pytest,
    args: pytest_arguments + [meson.current_source_dir()],
    depends: [pitchwell_command, parameter_page],
    kwargs: pytest_settings,
  )
endif
