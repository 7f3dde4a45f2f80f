formats_sources += files(
  'sl-dbc-import.c',
  'sl-dbc-timing.c',
  'sl-dbc.c',
)
