formats_sources += files(
  'sl-mast-activity.c',
  'sl-mast-import.c',
  'sl-mast-operations.c',
  'sl-mast-platform.c',
  'sl-mast-syntax.c',
  'sl-mast-transaction.c',
  'sl-mast-write.c',
)
