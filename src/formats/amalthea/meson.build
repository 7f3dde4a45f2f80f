formats_sources += files(
  'sl-amalthea-activity.c',
  'sl-amalthea-chains.c',
  'sl-amalthea-cost.c',
  'sl-amalthea-graphs.c',
  'sl-amalthea-import.c',
  'sl-amalthea-platform.c',
  'sl-amalthea-priorities.c',
  'sl-amalthea-stimuli.c',
  'sl-amalthea-values.c',
  'sl-xmi.c',
)
