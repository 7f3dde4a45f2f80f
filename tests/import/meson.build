import_test_lib = static_library('sl-import-test', 'sl-fuzz.c', 'sl-import-test.c', dependencies: [test_dep, check_dep])

foreach name : ['amalthea', 'merge', 'commands', 'dbc', 'fuzz', 'mast', 'mast-kinds', 'open-hpa', 'table', 'table-kinds', 'workbook']
  test(
    'import-' + name,
    executable('test-' + name, 'test-@0@.c'.format(name), link_with: import_test_lib, dependencies: test_dep),
    env: test_env,
    protocol: 'tap',
    suite: 'import',
    depends: slackline_cli,
    timeout: 120,
  )
endforeach


test(
  'import-dialog',
  gui_drive,
  args: [gui_python, files('test_dialog.py')],
  env: gui_env,
  depends: slackline,
  protocol: 'tap',
  suite: ['import', 'gui'],
  timeout: 900,
)

# fuzz.sh sets up a build in which this exists.
if '-fsanitize=fuzzer-no-link' in get_option('c_args')
  executable('fuzzer', 'fuzzer.c', 'sl-fuzz.c', dependencies: [formats_dep, check_dep], link_args: '-fsanitize=fuzzer')
endif
