formats_sources += files(
  'sl-open-hpa-import.c',
)
