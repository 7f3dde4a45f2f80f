analysis_sources += files('sl-generate.c')
