/* The gaps in the coverage, largest first. A click on one goes to it. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_GAPS_PAGE (tl_gaps_page_get_type())
G_DECLARE_FINAL_TYPE(TlGapsPage, tl_gaps_page, TL, GAPS_PAGE, GtkBox)

GtkWidget *tl_gaps_page_new(const TlReviewContext *context);
