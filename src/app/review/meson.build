app_sources += files(
  'sl-baseline-dialog.c',
  'sl-playback-bar.c',
  'sl-player.c',
  'sl-report-dialog.c',
  'sl-report-job.c',
  'sl-schedule-page.c',
  'sl-time-chart-framing.c',
  'sl-time-chart-input.c',
  'sl-time-chart-overlay.c',
  'sl-time-chart.c',
  'sl-why-panel.c',
)
app_resources += gnome.compile_resources('sl-review-resources', 'review.gresource.xml', c_name: 'sl_review')
