analysis_sources = files('sl-certification.c', 'sl-coverage.c', 'sl-method.c', 'sl-overload.c', 'sl-reach.c', 'sl-result.c', 'sl-scenario.c', 'sl-tighten.c', 'sl-verdict.c')
subdir('hpa')
subdir('methods')
subdir('chains')
subdir('search')
subdir('refine')
subdir('advice')
subdir('generator')
subdir('baseline')

analysis_deps = [model_dep]
analysis_lib = static_library('sl-analysis', analysis_sources, dependencies: analysis_deps, include_directories: src_include)
analysis_dep = declare_dependency(link_with: analysis_lib, dependencies: analysis_deps, include_directories: src_include)
