sl_engine = executable('sl-engine', 'sl-engine.c', dependencies: formats_dep)
referee_folder = meson.project_source_root() / '../shared/referee'

benchmark('engine', python, args: [files('run.py'), sl_engine, referee_folder], timeout: 1200, verbose: true)
benchmark(
  'release',
  python,
  args: [files('release.py'), slackline_cli, sl_engine, referee_folder],
  timeout: 1200,
  verbose: true,
)
benchmark('headline', python, args: [files('headline.py'), slackline_cli], timeout: 1200, verbose: true)
