/* The runs and surveys that a review is made of, and which of their readings count. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_DATA_PAGE (tl_data_page_get_type())
G_DECLARE_FINAL_TYPE(TlDataPage, tl_data_page, TL, DATA_PAGE, AdwBin)

GtkWidget *tl_data_page_new(const TlReviewContext *context);
