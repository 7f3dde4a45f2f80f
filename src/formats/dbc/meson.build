formats_sources += files(
  'sl-dbc-import.c',
  'sl-dbc.c',
)
