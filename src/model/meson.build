model_sources = files(
  'sl-can.c',
  'sl-edit-clipboard.c',
  'sl-edit-priority.c',
  'sl-edit-unit.c',
  'sl-edit.c',
  'sl-error.c',
  'sl-feature.c',
  'sl-file.c',
  'sl-history.c',
  'sl-i18n.c',
  'sl-links.c',
  'sl-names.c',
  'sl-problem-fix.c',
  'sl-load.c',
  'sl-problem.c',
  'sl-record.c',
  'sl-row-text.c',
  'sl-schema.c',
  'sl-slots.c',
  'sl-snapshot-key.c',
  'sl-snapshot-levels.c',
  'sl-snapshot.c',
  'sl-system-copy.c',
  'sl-system-remove.c',
  'sl-system.c',
  'sl-text.c',
  'sl-time.c',
  'sl-topology.c',
)

model_deps = [gio_dep, math_dep]
model_lib = static_library('sl-model', model_sources, dependencies: model_deps, include_directories: src_include)
model_dep = declare_dependency(link_with: model_lib, dependencies: model_deps, include_directories: src_include)
