check_sources = files(
  'sl-check-basics.c',
  'sl-check-certificate.c',
  'sl-check-chains.c',
  'sl-check-derive.c',
  'sl-check-proof.c',
  'sl-check-read.c',
  'sl-check-replay.c',
  'sl-check-scenario.c',
  'sl-lemma-level.c',
  'sl-lemma-lowering.c',
  'sl-lemma-order.c',
  'sl-lemma-ordered.c',
  'sl-lemma-own.c',
  'sl-lemma-paths.c',
  'sl-lemma-period.c',
  'sl-lemma-slots.c',
  'sl-lemma-stretch.c',
  'sl-lemma-sweep.c',
  'sl-lemma-window.c',
  'sl-lemma-work.c',
)

# Only general libraries: the checker shares nothing with what it checks.
check_deps = [xml_dep, json_dep]
check_lib = static_library('sl-check', check_sources, dependencies: check_deps, include_directories: src_include)
check_dep = declare_dependency(link_with: check_lib, dependencies: check_deps, include_directories: src_include)
