/* The top of the panel: the plan's state, figures and gaps, or why there is none. */
#pragma once

#include "ui/plan/context.h"

#define TL_TYPE_SUMMARY (tl_summary_get_type())
G_DECLARE_FINAL_TYPE(TlSummary, tl_summary, TL, SUMMARY, GtkBox)

GtkWidget *tl_summary_new(const TlPlanContext *context);
