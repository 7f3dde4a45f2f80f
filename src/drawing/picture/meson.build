drawing_sources += files('sl-fit.c', 'sl-picture.c', 'sl-reflow.c', 'sl-views.c')
