app_sources += files(
  'sl-facts.c',
  'sl-property-row.c',
  'sl-inspector.c',
  'sl-property-list.c',
  'sl-property.c',
  'sl-references.c',
  'sl-result-list.c',
  'sl-values.c',
)
