robot_sources = files('check.c', 'last-resort.c', 'main.c', 'options.c')
