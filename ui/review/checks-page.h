/* The quality checks. The one that is open shows its limits here, and its faults on the map. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_CHECKS_PAGE (tl_checks_page_get_type())
G_DECLARE_FINAL_TYPE(TlChecksPage, tl_checks_page, TL, CHECKS_PAGE, AdwBin)

GtkWidget *tl_checks_page_new(const TlReviewContext *context);
