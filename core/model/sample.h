/* What a robot knows of itself at one moment, and what happens to it. */
#pragma once

#include "core/geo/frame.h"

#define TL_MAX_CHANNELS 8

/* GGA qualities. A higher number is not a better fix. */
#define TL_FIX_NONE 0
#define TL_FIX_RTK 4
#define TL_FIX_RTK_FLOAT 5

/* The numbers are stored and sent, and never change. */
typedef enum {
    TL_STATE_IDLE,        /* no run is open */
    TL_STATE_PREPARING,   /* standing, while the way to the path is found */
    TL_STATE_APPROACHING, /* on that way */
    TL_STATE_DRIVING,     /* on the plan's path */
    TL_STATE_PAUSED,      /* in a run, until it is told to resume */
    TL_STATE_MANUAL,
    TL_STATE_STOPPED, /* by Stop, until that is cleared */
} TlRobotState;

/* All doubles, so that one table describes it. NaN is "not known". */
typedef struct {
    double time;        /* Unix seconds */
    TlGeoPose trailer;  /* as the robot believes; the last known where there is no fix */
    double fix;         /* GGA quality */
    double state;       /* TlRobotState */
    double hitch_deg;   /* the robot's turn to the left of the trailer */
    double speed;       /* m/s, of the robot */
    double yaw_rate;    /* rad/s to the left */
    double progress;    /* m along the plan */
    double cross_track; /* m to the left of the path that is being followed */
    double battery;     /* percent */
    double satellites;
    double estimated; /* 1 where `trailer` is from a model of the rig, for want of a hitch angle */
    double channels[TL_MAX_CHANNELS];
} TlSample;

typedef struct {
    const char *name; /* on the link and in a track file */
    gsize offset;
    int decimals;
} TlSampleField;

/* Stored samples rely on this order: a new field goes at the end. */
#define TL_SAMPLE_FIELDS 14
extern const TlSampleField tl_sample_fields[TL_SAMPLE_FIELDS];

/* With every field NaN. */
TlSample tl_sample_unknown(void);

/* Columns are the fields, and then the channels. */
double tl_sample_get(const TlSample *sample, guint column);
void tl_sample_set(TlSample *sample, guint column, double value);

/* A field to its decimals, and a reading exactly. */
void tl_sample_append(GString *out, const TlSample *sample, guint column, const char *unknown);

/* Whether its place is good to a few centimetres. */
gboolean tl_sample_is_placed(const TlSample *sample);

const char *tl_robot_state_name(TlRobotState state);
gboolean tl_robot_state_from_name(const char *name, TlRobotState *state);

/* Whether the robot is driving by itself, or about to. */
static inline gboolean tl_robot_state_is_automatic(TlRobotState state)
{
    return state >= TL_STATE_PREPARING && state <= TL_STATE_DRIVING;
}

/* In the user's words. */
const char *tl_fix_describe(double fix);
