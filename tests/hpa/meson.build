hpa_test_lib = static_library('sl-hpa-test', 'sl-hpa-test.c', dependencies: [adversary_dep, test_dep])

foreach name : ['bounds', 'controllers', 'explanations', 'limits', 'never-give-up', 'reuse']
  test(
    'hpa-' + name,
    executable('test-' + name, 'test-@0@.c'.format(name), link_with: hpa_test_lib, dependencies: [adversary_dep, checking_dep, test_dep]),
    env: test_env,
    protocol: 'tap',
    suite: 'hpa',
    timeout: 300,
  )
endforeach

test('hpa-rooms', python, args: files('test_rooms.py'), suite: 'hpa')

test(
  'hpa-claims',
  executable('test-claims', 'test-claims.c', 'sl-tick-run.c', dependencies: [adversary_dep, test_dep]),
  env: test_env,
  protocol: 'tap',
  suite: 'hpa',
  timeout: 300,
)
test('hpa-planted-faults', python, args: files('planted_faults.py'), suite: 'hpa')
