gui_drive = find_program('gui-drive.sh')

# pyatspi comes with the distribution, so a Python that is earlier on the path may not have it.
system_python = find_program('/usr/bin/python3', required: false)
gui_python = system_python.found() ? system_python.full_path() : python.full_path()

gui_env = test_env
gui_env.append('PYTHONPATH', meson.current_source_dir())
gui_env.set('GSETTINGS_SCHEMA_DIR', meson.project_build_root() / 'src' / 'app')
gui_env.set('GDK_DEBUG', 'gl-disable')

app_test_lib = static_library('sl-app-test', 'sl-app-test.c', dependencies: [test_dep, app_dep])
app_test_dep = declare_dependency(link_with: app_test_lib, dependencies: [test_dep, app_dep], include_directories: '.')

foreach name, suites : {'document': ['app', 'threads'], 'storage': ['app', 'threads'], 'properties': ['app']}
  test(
    name,
    executable('test-' + name, 'test-' + name + '.c', dependencies: app_test_dep),
    env: test_env,
    depends: slackline_check,
    protocol: 'tap',
    suite: suites,
    timeout: 600,
  )
endforeach

# GTK's file chooser leaks, so its test has no leak check. It still asserts that the window is finalized.
chooser_env = gui_env
chooser_env.append('ASAN_OPTIONS', 'detect_leaks=0')
test_window = executable('test-window', 'test-window.c', dependencies: app_test_dep)
foreach name, env : {'window': gui_env, 'chooser': chooser_env}
  test(
    name,
    gui_drive,
    args: [test_window, '-p', '/' + name],
    env: env,
    protocol: 'tap',
    suite: ['app', 'gui'],
    timeout: 600,
  )
endforeach

foreach name : ['editing', 'files', 'inspector', 'table']
  test(
    name,
    gui_drive,
    args: [gui_python, files('test_' + name + '.py')],
    env: gui_env,
    depends: slackline,
    protocol: 'tap',
    suite: ['app', 'gui'],
    timeout: 900,
  )
endforeach

if has_markdown
  test('help', python, args: [files('test_help.py'), help_pages.full_path() / 'index.html'], depends: help_pages, suite: 'app')
endif
