/* The head of Review's panel: the verdict, the main figures, and what to do next. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_HEADLINE (tl_headline_get_type())
G_DECLARE_FINAL_TYPE(TlHeadline, tl_headline, TL, HEADLINE, GtkBox)

GtkWidget *tl_headline_new(const TlReviewContext *context);
