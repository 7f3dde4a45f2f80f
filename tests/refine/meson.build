test(
  'refine',
  executable('test-refine', 'test-refine.c', link_with: hpa_test_lib, include_directories: '../hpa', dependencies: [adversary_dep, test_dep]),
  env: test_env,
  protocol: 'tap',
  suite: ['hpa', 'threads'],
  depends: slackline_cli,
  timeout: 300,
)
