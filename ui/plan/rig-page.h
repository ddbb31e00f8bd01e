/* The panel's page for the mission's rig, and for the rigs in the library. */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_RIG_PAGE (tl_rig_page_get_type())
G_DECLARE_FINAL_TYPE(TlRigPage, tl_rig_page, TL, RIG_PAGE, AdwBin)

GtkWidget *tl_rig_page_new(const TlPlanContext *context);
