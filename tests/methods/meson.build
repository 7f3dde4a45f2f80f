foreach name : ['methods', 'safety', 'limits', 'generate', 'compare', 'chains', 'coverage']
  test(
    name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [test_dep, adversary_dep, drawing_dep]),
    env: test_env,
    protocol: 'tap',
    suite: 'methods',
    depends: slackline_cli,
    timeout: 300,
  )
endforeach

test(
  'dialogs',
  gui_drive,
  args: [gui_python, files('test_dialogs.py')],
  env: gui_env,
  depends: [slackline, slackline_cli],
  protocol: 'tap',
  suite: ['methods', 'gui'],
  timeout: 900,
)
