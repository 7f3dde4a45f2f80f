# Each room includes only those before it, which the test hpa-rooms checks.
subdir('prepare')
subdir('rules')
subdir('solver')
analysis_sources += files('sl-hpa-member.c', 'sl-hpa-peers.c', 'sl-hpa-proof.c', 'sl-hpa-prover.c', 'sl-hpa-solve.c', 'sl-hpa.c')
