/* Driving by hand, and recording a shape by driving round it. */
#pragma once

#include "ui/drive/context.h"
#include "ui/drive/hands.h"

#define TL_TYPE_MANUAL_PAGE (tl_manual_page_get_type())
G_DECLARE_FINAL_TYPE(TlManualPage, tl_manual_page, TL, MANUAL_PAGE, AdwBin)

GtkWidget *tl_manual_page_new(const TlDriveContext *context);
TlHands *tl_manual_page_get_hands(TlManualPage *self);
