fuzz_targets = declare_dependency(
  link_with: static_library(
    'fuzz-targets',
    files(
      'fuzz-mavlink.c',
      'fuzz-native.c',
      'fuzz-nmea.c',
      'fuzz-ntrip.c',
      'fuzz-table.c',
      'targets.c',
    ),
    dependencies: core_link,
    c_pch: core_pch,
  ),
  dependencies: core_link,
)

core_tests += {'fuzz/seeded': [fuzz_targets]}

# Only ./dev fuzz builds it, with clang.
executable(
  'fuzzer',
  'libfuzzer.c',
  dependencies: fuzz_targets,
  link_args: '-fsanitize=fuzzer',
  build_by_default: false,
)
