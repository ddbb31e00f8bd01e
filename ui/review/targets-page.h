/* The targets, to show, add, delete and annotate; and how known items compare with them. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_TARGETS_PAGE (tl_targets_page_get_type())
G_DECLARE_FINAL_TYPE(TlTargetsPage, tl_targets_page, TL, TARGETS_PAGE, GtkBox)

GtkWidget *tl_targets_page_new(const TlReviewContext *context);
