core_keyring_needs = [
  core_base,
  gio,
  dependency('libsecret-1', version: '>= 0.20', include_type: 'system'),
]
core_keyring = declare_dependency(
  link_with: static_library('keyring', files('keyring.c'), dependencies: core_keyring_needs),
  dependencies: core_keyring_needs,
)
