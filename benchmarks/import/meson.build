benchmark('amalthea', executable('sl-amalthea', 'sl-amalthea.c', dependencies: formats_dep), timeout: 600)
