drawing_sources += files(
  'sl-article-html.c',
  'sl-article-pdf.c',
  'sl-article.c',
  'sl-pager.c',
  'sl-report-pictures.c',
  'sl-report-slack.c',
  'sl-report-tables.c',
  'sl-report-verdicts.c',
  'sl-report.c',
)
