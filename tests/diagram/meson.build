foreach name : ['scene', 'layout', 'views', 'large']
  test(
    'diagram-' + name,
    executable('test-' + name, 'test-' + name + '.c', 'sl-drawing-checks.c', dependencies: [test_dep, drawing_dep]),
    env: test_env,
    protocol: 'tap',
    suite: 'diagram',
    timeout: 300,
  )
endforeach

test(
  'export',
  python,
  args: files('test_export.py'),
  env: test_env,
  depends: slackline_cli,
  protocol: 'tap',
  suite: 'diagram',
  timeout: 300,
)
test(
  'present',
  gui_drive,
  args: [gui_python, files('test_present.py')],
  env: gui_env,
  depends: [slackline, slackline_cli],
  protocol: 'tap',
  suite: ['diagram', 'gui'],
  timeout: 600,
)
