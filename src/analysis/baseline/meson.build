analysis_sources += files('sl-baseline-changes.c', 'sl-baseline-moves.c')
