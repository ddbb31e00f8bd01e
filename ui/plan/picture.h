/* A plan made ready for the map. It is built off the main loop, and never changes. */
#pragma once

#include "core/model/plan.h"
#include "ui/map/lines.h"

typedef struct {
    TlPlan *plan;
    double site_area; /* m² */
    TlMapLines *legs[TL_LEG_TRANSIT + 1];
    TlMapLines *robot;
    TlMapLines *gaps;
    TlMapLines *margin;
    TlMapLines *shunned; /* field that is within the clearance or outside the fence */
    double shunned_area;
} TlPlanPicture;

TlPlanPicture *tl_plan_picture_new(TlPlan *plan);
TlPlanPicture *tl_plan_picture_ref(TlPlanPicture *picture);
void tl_plan_picture_unref(TlPlanPicture *picture);

void tl_plan_picture_draw(const TlPlanPicture *picture, cairo_t *cr, const TlView *view);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlPlanPicture, tl_plan_picture_unref)
