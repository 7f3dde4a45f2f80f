analysis_sources += files(
  'sl-cluster-locks.c',
  'sl-cluster-read.c',
  'sl-cluster-sort.c',
  'sl-cluster.c',
  'sl-precedence.c',
  'sl-timetable.c',
)
