/* The gains that the rig is steered with, and what a biased hitch sensor would do to it. */
#pragma once

#include "ui/drive/context.h"

#define TL_TYPE_STEERING_PAGE (tl_steering_page_get_type())
G_DECLARE_FINAL_TYPE(TlSteeringPage, tl_steering_page, TL, STEERING_PAGE, AdwBin)

GtkWidget *tl_steering_page_new(const TlDriveContext *context);
