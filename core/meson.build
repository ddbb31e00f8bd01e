# From the ground up: each layer may use only those before it.
subdir('base')
subdir('geo')
subdir('model')
subdir('motion')
subdir('plan')
subdir('formats')
subdir('store')
subdir('tiles')
