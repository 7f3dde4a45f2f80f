foreach name : ['time', 'time-entry', 'can', 'snapshot', 'problem', 'edit', 'clipboard', 'history', 'random-edits', 'schema', 'file']
  test(
    name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: test_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'model',
    timeout: 120,
  )
endforeach
