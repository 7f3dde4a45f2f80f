analysis_sources += files(
  'sl-blocks.c',
  'sl-explain.c',
  'sl-fixed-point.c',
  'sl-pass.c',
  'sl-path-sets.c',
  'sl-paths.c',
  'sl-reuse.c',
  'sl-solution.c',
  'sl-tuning.c',
)
