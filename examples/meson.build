executable('tune-stream', 'tune_stream.cpp', include_directories: root_include, link_with: libpitchwell)
