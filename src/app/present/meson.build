app_sources += files(
  'sl-export-dialog.c',
  'sl-export-form.c',
  'sl-picture-job.c',
  'sl-presenter.c',
  'sl-slides.c',
  'sl-slide-view.c',
)
app_resources += gnome.compile_resources('sl-present-resources', 'present.gresource.xml', c_name: 'sl_present')
