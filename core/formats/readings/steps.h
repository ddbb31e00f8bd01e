/* Between which rows of a track a position may be interpolated. */
#pragma once

#include "core/model/readings.h"

typedef enum {
    TL_STEP_SOUND,
    TL_STEP_BROKEN, /* nothing is known of the way from the row before */
    TL_STEP_ASTRAY, /* nor is the row itself to be trusted */
} TlStepKind;

/* A new array with a TlStepKind for each row. The track must have times. */
guint8 *tl_steps_judge(const TlReadings *track);
