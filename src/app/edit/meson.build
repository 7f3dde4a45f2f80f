app_sources += files(
  'sl-identifiers.c',
  'sl-regroup.c',
  'sl-share.c',
  'sl-things.c',
  'sl-timetable.c',
  'sl-typed.c',
)
