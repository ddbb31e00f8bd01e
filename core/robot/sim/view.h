/* What a camera on the simulated robot sees: the field, the ground round it, and the obstacles. */
#pragma once

#include "core/model/plan.h"

/* It never changes, and threads may share it. */
typedef struct TlSimScenery TlSimScenery;

TlSimScenery *tl_sim_scenery_new(const TlPlan *plan);
TlSimScenery *tl_sim_scenery_ref(TlSimScenery *scenery);
void tl_sim_scenery_unref(TlSimScenery *scenery);

/* A JPEG picture. With no scenery it is of bare ground, fixed to `frame`. */
GBytes *tl_sim_render(const TlSimScenery *scenery, TlFrame *frame, TlGeoPose eye, double tilt_deg);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSimScenery, tl_sim_scenery_unref)
