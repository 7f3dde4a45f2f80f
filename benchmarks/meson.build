subdir('engine')
subdir('canvas')
subdir('advice')
subdir('scale')
subdir('experiments')
subdir('search')
subdir('import')

test(
  'benchmarks-start',
  python,
  args: [files('test_start.py'), meson.project_build_root()],
  env: test_env,
  protocol: 'tap',
  suite: 'benchmarks',
  timeout: 600,
)
