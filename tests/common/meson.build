test_lib = static_library(
  'sl-test',
  'sl-test.c',
  c_args: [
    '-DSL_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
    '-DSL_CLI="@0@"'.format(slackline_cli.full_path()),
  ],
  dependencies: formats_dep,
)
sanitizers = '@0@'.format(get_option('b_sanitize'))
test_dep = declare_dependency(
  link_with: test_lib,
  sources: sanitizers.contains('thread') ? files('sl-tsan.c') : [],
  dependencies: [formats_dep, json_dep],
  include_directories: '.',
)

# A sanitizer's own exit status must differ from those of slackline-cli, or a finding would pass for a verdict.
test_env = environment({
  'ASAN_OPTIONS': 'exitcode=99',
  'G_DEBUG': 'fatal-criticals,gc-friendly',
  'G_SLICE': 'always-malloc',
  'LANGUAGE': '',
  'LC_ALL': 'C.UTF-8',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + (meson.current_source_dir() / 'lsan.supp'),
  'PYTHONDONTWRITEBYTECODE': '1',
  'PYTHONPATH': meson.current_source_dir(),
  'SLACKLINE_CHECK': slackline_check.full_path(),
  'SL_BUILD_DIR': meson.project_build_root(),
  'SL_CLI': slackline_cli.full_path(),
  'SL_SANITIZE': sanitizers,
  'SL_SOURCE_DIR': meson.project_source_root(),
  'TSAN_OPTIONS': 'halt_on_error=1:exitcode=99:suppressions=' + (meson.current_source_dir() / 'tsan.supp'),
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1:exitcode=99',
})

checking_lib = static_library('sl-checking', 'sl-checking.c', dependencies: [formats_dep, check_dep])
checking_dep = declare_dependency(link_with: checking_lib, dependencies: [formats_dep, check_dep], include_directories: '.')
