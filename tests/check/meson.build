foreach name : ['certificates', 'reader', 'replay']
  test(
    'check-' + name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [adversary_dep, checking_dep, test_dep]),
    env: test_env,
    protocol: 'tap',
    suite: 'check',
    depends: slackline_check,
    timeout: 300,
  )
endforeach

test(
  'check-command',
  python,
  args: files('test_command.py'),
  env: test_env,
  protocol: 'tap',
  suite: 'check',
  depends: [slackline_cli, slackline_check],
  timeout: 120,
)
