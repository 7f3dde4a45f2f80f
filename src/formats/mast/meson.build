formats_sources += files(
  'sl-mast-activity.c',
  'sl-mast-attributes.c',
  'sl-mast-graph.c',
  'sl-mast-import.c',
  'sl-mast-locks.c',
  'sl-mast-operations.c',
  'sl-mast-platform.c',
  'sl-mast-scheduling.c',
  'sl-mast-source.c',
  'sl-mast-syntax.c',
  'sl-mast-transaction.c',
  'sl-mast-write.c',
)
