subdir('io')
subdir('mic')
subdir('command')
subdir('editor')
