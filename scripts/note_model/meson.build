executable('trace', 'trace.cpp', dependencies: take, build_by_default: false)
