app_sources = files(
  'sl-application.c',
  'sl-background-job.c',
  'sl-carry-over.c',
  'sl-dialogs.c',
  'sl-document-analysis.c',
  'sl-document-baseline.c',
  'sl-document-job.c',
  'sl-document-selection.c',
  'sl-document-slack.c',
  'sl-document.c',
  'sl-reviewed-graph.c',
  'sl-matching.c',
  'sl-settings.c',
  'sl-widgets.c',
)
app_resources += gnome.compile_resources('sl-window-resources', 'window.gresource.xml', c_name: 'sl_window')
subdir('edit')
subdir('files')
subdir('window')
subdir('inspector')
subdir('table')
subdir('canvas')
subdir('review')
subdir('present')
subdir('import')
subdir('compare')
subdir('advice')

app_deps = [formats_dep, drawing_dep, gtk_dep, adwaita_dep]
app_lib = static_library('sl-app', app_sources, dependencies: app_deps, include_directories: src_include)
# Nothing refers to a resource bundle by symbol, so the linker would drop it from an ordinary library.
app_resources_lib = static_library('sl-app-resources', app_resources, dependencies: gio_dep)

# The program has a compiled copy of its schema, so it runs from a build tree and from a moved installation.
schema = files(app_id + '.gschema.xml')
install_data(schema, install_dir: get_option('datadir') / 'glib-2.0' / 'schemas')
app_schemas = custom_target(
  output: 'gschemas.compiled',
  command: [find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@', meson.current_source_dir()],
  depend_files: schema,
  build_by_default: true,
  install: true,
  install_dir: pkgdatadir,
)

app_dep = declare_dependency(
  sources: app_schemas,
  link_with: app_lib,
  link_whole: app_resources_lib,
  dependencies: app_deps,
  include_directories: src_include,
)

slackline = executable('slackline', 'main.c', dependencies: app_dep, install: true)

# For Help in a build tree that has no HTML pages.
run_command('ln', '-sfn', meson.project_source_root() / 'docs', meson.current_build_dir() / 'docs', check: true)
