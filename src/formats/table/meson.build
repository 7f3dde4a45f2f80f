formats_sources += files(
  'sl-column.c',
  'sl-table-activations.c',
  'sl-table-import.c',
  'sl-table-numbers.c',
  'sl-table-platform.c',
  'sl-table-preview.c',
  'sl-table-structure.c',
  'sl-table-write.c',
  'sl-table.c',
)
