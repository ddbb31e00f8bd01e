/*
 * Ways between a tight spot and a harbour: a place where the rig can turn a full circle.
 * The rig never reverses, so it is only ever sent where it has a way in from one and a way out.
 */
#pragma once

#include "core/plan/route/scene.h"

typedef struct {
    TlPath *path;    /* may be empty; NULL where there is no escape */
    TlPoint harbour; /* the centre of the circle */
} TlEscape;

/* How many curves a search may try. */
typedef enum {
    TL_ESCAPE_QUICK = 25,
    TL_ESCAPE_THOROUGH = 600,
} TlEscapeEffort;

/* From `pose`, where the clear path `before` ends. */
TlEscape tl_escape_forward(const TlScene *scene, const TlPath *before, TlPose pose,
                           TlEscapeEffort effort);

/* To `pose`, arriving with the hitch at `angle`. */
TlEscape tl_escape_backward(const TlScene *scene, TlPose pose, double angle, TlEscapeEffort effort);

void tl_escape_clear(TlEscape *escape);
