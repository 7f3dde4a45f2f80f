benchmark('optimizer', executable('optimizer', 'optimizer.c', dependencies: analysis_dep), timeout: 1800)
benchmark(
  'advice-speed',
  python,
  args: [files('speed.py'), slackline_cli, meson.project_source_root() / '../shared/referee'],
  timeout: 1200,
  verbose: true,
)
