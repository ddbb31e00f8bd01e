/* The cross-track error's histogram. */
#pragma once

#include <gtk/gtk.h>

#include "core/review/quality.h"

#define TL_TYPE_HISTOGRAM (tl_histogram_get_type())
G_DECLARE_FINAL_TYPE(TlHistogram, tl_histogram, TL, HISTOGRAM, GtkListBoxRow)

TlHistogram *tl_histogram_new(void);

/* It hides itself for NULL, and where the error is not known. */
void tl_histogram_show(TlHistogram *self, const TlQuality *quality);
