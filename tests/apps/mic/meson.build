if pitchwell_command.found() and lv2_host.found()
  test(
    'mic',
    pytest,
    args: pytest_arguments + [meson.current_source_dir()],
    depends: lv2_host_needs,
    kwargs: pytest_settings,
  )
endif
