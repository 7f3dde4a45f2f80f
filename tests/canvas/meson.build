rig_lib = static_library('sl-rig', 'sl-rig.c', 'sl-rig-check.c', dependencies: [test_dep, app_dep])

# A window manager would hold back clicks, and then a test could not know when its input has arrived.
rig_env = gui_env
rig_env.set('GUI_WM', 'none')
rig_env.set('GUI_A11Y', '0')

foreach name : ['arrange', 'chains', 'draw', 'nodes', 'platform', 'random', 'regroup', 'view']
  test(
    'canvas-' + name,
    gui_drive,
    args: executable('test-' + name, 'test-' + name + '.c', link_with: rig_lib, dependencies: [test_dep, app_dep]),
    env: rig_env,
    depends: slackline,
    protocol: 'tap',
    suite: ['canvas', 'gui'],
    timeout: 600,
  )
endforeach

test(
  'end-to-end',
  gui_drive,
  args: [gui_python, files('test_end_to_end.py')],
  env: gui_env,
  depends: [slackline, slackline_cli],
  protocol: 'tap',
  suite: ['canvas', 'gui'],
  timeout: 600,
)
