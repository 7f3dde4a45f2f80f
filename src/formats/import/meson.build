formats_sources += files(
  'sl-amount.c',
  'sl-export.c',
  'sl-import-can.c',
  'sl-import-decode.c',
  'sl-import-times.c',
  'sl-import-unread.c',
  'sl-import.c',
  'sl-importer.c',
  'sl-merge.c',
  'sl-origin.c',
  'sl-word.c',
)
