chart_test_lib = static_library('sl-chart-test', 'sl-chart-test.c', dependencies: [test_dep, drawing_dep])

foreach name : ['baseline', 'charts', 'figures', 'report', 'schedule']
  test(
    name,
    executable(
      'test-' + name,
      'test-@0@.c'.format(name),
      link_with: chart_test_lib,
      dependencies: [test_dep, drawing_dep, xml_dep],
    ),
    env: test_env,
    protocol: 'tap',
    suite: 'charts',
    depends: slackline_cli,
    timeout: 240,
  )
endforeach

test(
  'review',
  gui_drive,
  args: executable(
    'test-review',
    'test-review.c',
    link_with: [chart_test_lib, rig_lib],
    dependencies: [test_dep, app_dep],
    include_directories: '../canvas',
  ),
  env: rig_env,
  depends: [slackline, slackline_cli],
  protocol: 'tap',
  suite: ['charts', 'gui'],
  timeout: 600,
)
