drawing_sources = files(
  'sl-cut.c',
  'sl-export.c',
  'sl-marks.c',
  'sl-scene.c',
  'sl-scene-paint.c',
  'sl-scene-query.c',
  'sl-svg.c',
  'sl-text.c',
  'sl-theme.c',
  'sl-tikz.c',
  'sl-view.c',
)
subdir('diagram')
subdir('charts')
subdir('picture')
subdir('report')
subdir('slides')
subdir('advice')

drawing_deps = [analysis_dep, cairo_dep, pango_dep]
drawing_lib = static_library('sl-drawing', drawing_sources, dependencies: drawing_deps, include_directories: src_include)
drawing_dep = declare_dependency(link_with: drawing_lib, dependencies: drawing_deps, include_directories: src_include)
