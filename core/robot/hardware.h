/*
 * What the on-board code needs of a robot. Each part is a function and its data. None may block:
 * all but the camera are called from the control loop.
 */
#pragma once

#include "core/model/driving.h"
#include "core/model/plan.h"
#include "core/model/sample.h"
#include "core/motion/kinematics.h"

/* Real motors must stop by themselves when commands cease: a hung computer cannot tell them to. */
typedef struct {
    gpointer self;
    void (*command)(gpointer self, TlMotion motion);
    double (*battery)(gpointer self); /* percent, or NaN */
} TlMotors;

typedef struct {
    int quality; /* as in GGA. With TL_FIX_NONE, `pose` means nothing. */
    int satellites;
    TlGeoPose pose;
} TlFix;

typedef struct {
    gpointer self;
    TlAntenna antenna;
    TlFix (*read)(gpointer self);
} TlReceiver;

typedef struct {
    gpointer self;
    double (*read)(gpointer self); /* radians: the robot's heading less the trailer's */
} TlHitchSensor;

typedef struct {
    gpointer self;
    const char *const *channels; /* their names, ending with NULL */
    void (*read)(gpointer self, double values[TL_MAX_CHANNELS]);
} TlInstrument;

/* Each function is NULL where the robot has no such thing. They are called on any one thread. */
typedef struct {
    gpointer self;
    GBytes *(*grab)(gpointer self); /* a JPEG picture, or NULL; may wait for one */
    void (*aim)(gpointer self, double pan_deg, double tilt_deg); /* right and up */
} TlCamera;

typedef struct {
    TlMotors motors;
    TlReceiver receiver;
    TlHitchSensor hitch;
    TlInstrument instrument;
    TlCamera camera;
} TlHardware;
