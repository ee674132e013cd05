subdir('io')
subdir('command')
subdir('editor')
