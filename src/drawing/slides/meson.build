drawing_sources += files('sl-slide-words.c', 'sl-slides-pdf.c', 'sl-slides.c')
