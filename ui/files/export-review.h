/* Asks which of a review's products to write, and writes it in the background. */
#pragma once

#include "ui/window.h"

#define TL_TYPE_REVIEW_EXPORT (tl_review_export_get_type())
G_DECLARE_FINAL_TYPE(TlReviewExport, tl_review_export, TL, REVIEW_EXPORT, AdwMessageDialog)

/* The desk must be active. Nothing is written of a review that is out of date. */
void tl_review_export_show(TlWindow *window);
