cli_sources = files(
  'main.c',
  'sl-cli.c',
  'sl-cli-analyze.c',
  'sl-cli-compare.c',
  'sl-cli-convert.c',
  'sl-cli-export-options.c',
  'sl-cli-export.c',
  'sl-cli-generate.c',
  'sl-cli-import.c',
  'sl-cli-layout.c',
  'sl-cli-optimize.c',
  'sl-cli-report.c',
  'sl-cli-simulate.c',
  'sl-cli-slack.c',
  'sl-cli-suggest.c',
  'sl-cli-what-if.c',
)

slackline_cli = executable('slackline-cli', cli_sources, dependencies: [formats_dep, drawing_dep], install: true)

# It is built here so that it stands beside slackline-cli, as it does when both are installed.
slackline_check = executable('slackline-check', '../check/main.c', dependencies: check_dep, install: true)
