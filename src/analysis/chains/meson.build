analysis_sources += files('sl-chain-best.c', 'sl-chain-phases.c', 'sl-chains.c', 'sl-handover.c')
