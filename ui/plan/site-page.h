/* The panel's page that lists the shapes, or shows the selected one. */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_SITE_PAGE (tl_site_page_get_type())
G_DECLARE_FINAL_TYPE(TlSitePage, tl_site_page, TL, SITE_PAGE, AdwBin)

GtkWidget *tl_site_page_new(const TlPlanContext *context);
