benchmark('optimizer', executable('optimizer', 'optimizer.c', dependencies: analysis_dep), timeout: 1800)
