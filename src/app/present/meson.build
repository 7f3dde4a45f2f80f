app_sources += files(
  'sl-export-dialog.c',
  'sl-export-form.c',
  'sl-picture-job.c',
  'sl-presenter.c',
  'sl-slide-finder.c',
  'sl-slide-view.c',
  'sl-slides-export.c',
)
app_resources += gnome.compile_resources('sl-present-resources', 'present.gresource.xml', c_name: 'sl_present')
