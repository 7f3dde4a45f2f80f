analysis_sources += files(
  'sl-events.c',
  'sl-explore-all.c',
  'sl-explore-late.c',
  'sl-openings.c',
  'sl-outlook.c',
  'sl-progress-order.c',
  'sl-queues.c',
  'sl-refine.c',
  'sl-scope.c',
  'sl-sieve.c',
  'sl-zone-store.c',
  'sl-zone.c',
)
