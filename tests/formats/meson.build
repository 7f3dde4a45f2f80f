foreach name : ['xml', 'xml-errors', 'format-2', 'xsd', 'results']
  test(
    name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: test_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'formats',
    timeout: 120,
  )
endforeach
