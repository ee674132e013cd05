# How a folder of pytest tests is registered:
#
#   test('name', pytest, args: pytest_arguments + [meson.current_source_dir()], kwargs: pytest_settings)
#
# The tests learn only where the build is. tests/conftest.py derives the rest of their environment from
# that, so that `/usr/bin/python3 -m pytest tests/...` works by hand as well.

# Debian's Python comes first because it is the one that sees Debian's numpy and pytest.
pytest = find_program('/usr/bin/python3', 'python3')
pytest_arguments = ['-B', '-m', 'pytest', '-q']
pytest_environment = environment({'PITCHWELL_BUILD': meson.project_build_root()})

if get_option('b_sanitize').contains('address')
  sanitizer_runtime = run_command(compiler.cmd_array(), '-print-file-name=libasan.so', check: true)
  sanitizer_starter = shared_module('sanitizer-starter', 'sanitizer_starter.cpp', link_args: '-Wl,-z,initfirst')
  pytest_environment.set(
    'PITCHWELL_SANITIZER_RUNTIME',
    sanitizer_runtime.stdout().strip() + ' ' + sanitizer_starter.full_path(),
  )
endif

pytest_settings = {
  'env': pytest_environment,
  'workdir': meson.project_source_root(),
  'suite': 'hosts',
  'timeout': 600,
}
