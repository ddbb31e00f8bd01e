/* The panel's page for how the site is surveyed. */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_SURVEY_PAGE (tl_survey_page_get_type())
G_DECLARE_FINAL_TYPE(TlSurveyPage, tl_survey_page, TL, SURVEY_PAGE, AdwBin)

GtkWidget *tl_survey_page_new(const TlPlanContext *context);
