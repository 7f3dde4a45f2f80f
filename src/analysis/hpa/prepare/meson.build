analysis_sources += files(
  'sl-cluster-sort.c',
  'sl-cluster.c',
  'sl-precedence.c',
)
