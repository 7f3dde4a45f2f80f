formats_sources = files(
  'sl-case.c',
  'sl-certificate.c',
  'sl-observed-text.c',
  'sl-observed.c',
  'sl-results-chains-text.c',
  'sl-results-csv.c',
  'sl-results-json.c',
  'sl-results-text.c',
  'sl-results.c',
  'sl-scenario-json.c',
  'sl-text-table.c',
  'sl-values.c',
  'sl-xml-comments.c',
  'sl-xml-decode.c',
  'sl-xml-grammar.c',
  'sl-xml-parser.c',
  'sl-xml-read.c',
  'sl-xml-references.c',
  'sl-xml-stream.c',
  'sl-xml-values.c',
  'sl-xml-write.c',
)
subdir('import')
subdir('amalthea')
subdir('dbc')
subdir('mast')
subdir('open-hpa')
subdir('table')

formats_deps = [analysis_dep, xml_dep, json_dep, archive_dep]
formats_lib = static_library('sl-formats', formats_sources, dependencies: formats_deps, include_directories: src_include)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: formats_deps, include_directories: src_include)
