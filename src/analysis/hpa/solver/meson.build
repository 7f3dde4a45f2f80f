analysis_sources += files(
  'sl-explain.c',
  'sl-fixed-point.c',
  'sl-pass.c',
  'sl-paths.c',
  'sl-tuning.c',
)
