drawing_sources += files('sl-picture.c', 'sl-views.c')
