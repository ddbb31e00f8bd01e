/*
 * What the on-board code needs of a robot. Each part is a function and its data. None may block:
 * all but the camera are called from the control loop.
 */
#pragma once

#include "core/model/driving.h"
#include "core/model/event.h"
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
    TlFix (*read)(gpointer self); /* of the robot's centre or the trailer's axle, as they are now */

    /* These may be NULL, and are called from any thread. */
    void (*fit)(gpointer self, const TlRig *rig);                   /* for each new plan */
    void (*correct)(gpointer self, const guint8 *rtcm, gsize size); /* one whole message */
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

/* What can be wrong with real devices, the most telling first. */
typedef enum {
    TL_FAULT_AUTOPILOT = 1 << 0,
    TL_FAULT_MODE = 1 << 1,
    TL_FAULT_DISARMED = 1 << 2,
    TL_FAULT_HUNG = 1 << 3, /* the motors stopped by themselves, for want of commands */
    TL_FAULT_RECEIVER = 1 << 4,
    TL_FAULT_HITCH = 1 << 5,
    TL_FAULT_HEADING = 1 << 6,
    TL_FAULT_INSTRUMENT = 1 << 7,
} TlFaults;

#define TL_FAULT_COUNT 8

/* The alarm for the first of them, or TL_EVENT_NONE. */
static inline TlEventKind tl_fault_event(TlFaults faults)
{
    static const TlEventKind EVENTS[TL_FAULT_COUNT] = {
        TL_EVENT_AUTOPILOT_LOST, TL_EVENT_NOT_GUIDED,      TL_EVENT_DISARMED,
        TL_EVENT_LOOP_HUNG,      TL_EVENT_RECEIVER_LOST,   TL_EVENT_HITCH_LOST,
        TL_EVENT_HEADING_LOST,   TL_EVENT_INSTRUMENT_LOST,
    };

    return faults != 0 ? EVENTS[g_bit_nth_lsf(faults, -1)] : TL_EVENT_NONE;
}

/* Both are NULL where nothing can go wrong. The devices only tell; the pilot decides. */
typedef struct {
    gpointer self;
    TlFaults (*take)(gpointer self); /* with any of the drive's that came and went since the last */
    char *(*explain)(gpointer self, TlFaults fault); /* new; NULL if it is not so; any thread */
} TlHealth;

typedef struct {
    TlMotors motors;
    TlReceiver receiver;
    TlHitchSensor hitch;
    TlInstrument instrument;
    TlCamera camera;
    TlHealth health;
} TlHardware;
