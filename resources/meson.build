# Linked whole, since nothing but its constructor refers to it.
resources = declare_dependency(
  link_whole: static_library(
    'resources',
    import('gnome').compile_resources(
      'resources',
      'towline.gresource.xml',
      source_dir: ['.', '../data'],
      c_name: 'tl',
    ),
    dependencies: gio,
  ),
)
