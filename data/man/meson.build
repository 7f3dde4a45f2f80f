install_man('slackline.1', 'slackline-check.1')

if meson.can_run_host_binaries()
  cli_man_page = custom_target(
    input: 'slackline-cli.1.in',
    output: 'slackline-cli.1',
    command: [python, meson.project_source_root() / 'build-aux/make-man.py', slackline_cli, '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
