adversary_lib = static_library('sl-adversary', 'sl-adversary.c', 'sl-sketch.c', 'sl-sketch-features.c', 'sl-sketch-shrink.c', 'sl-sketch-system.c', 'sl-rescale.c', dependencies: analysis_dep)
adversary_dep = declare_dependency(link_with: adversary_lib, dependencies: analysis_dep, include_directories: '.')

soak = executable('soak', 'soak.c', dependencies: [adversary_dep, checking_dep])

search_test_lib = static_library('sl-search-test', 'sl-search-test.c', dependencies: [adversary_dep, test_dep])

foreach name : ['controllers', 'exact', 'limits', 'mixtures', 'properties', 'schedule', 'schedule-features', 'search', 'simulate', 'threads', 'ticks']
  test(
    'search-' + name,
    executable('test-' + name, 'test-@0@.c'.format(name), link_with: search_test_lib, dependencies: [adversary_dep, test_dep]),
    env: test_env,
    protocol: 'tap',
    suite: name == 'threads' ? ['search', 'threads'] : 'search',
    depends: slackline_cli,
    timeout: 300,
  )
endforeach
