/* What a robot says of itself, and what it can be told, whatever kind of link it has. */
#pragma once

#include "core/model/run.h"
#include "core/motion/kinematics.h"

#define TL_MAX_SPEED_UP 50
#define TL_MAX_PAN 170 /* degrees */
#define TL_MAX_TILT 60
#define TL_MODE_SIZE 24 /* with the NUL */

/* It never changes while the robot's program runs, but that channels may be added at the end. */
typedef struct {
    char *name;
    GStrv channels;
    TlAntenna antenna;
    gboolean simulated, has_camera, can_aim;
} TlRobotInfo;

void tl_robot_info_free(TlRobotInfo *info);

/* Whether the motors may run. */
typedef enum {
    TL_ARMING_UNKNOWN, /* or the vehicle has no such thing */
    TL_ARMING_DISARMED,
    TL_ARMING_ARMED,
} TlArming;

/* Which station may do more than Stop. */
typedef enum {
    TL_CONTROL_NOBODY,
    TL_CONTROL_YOU,
    TL_CONTROL_OTHER,
} TlControl;

/* How much of its latest run the robot has on disk. */
typedef struct {
    char run[TL_UUID_SIZE]; /* "" for none */
    guint samples, events;
    gboolean ended;
} TlLogTip;

typedef struct {
    double clock; /* s, steady, from any start */
    guint halts;  /* changes whenever permission to move is withdrawn */
    TlRobotState state;
    TlEventKind reason; /* why it is in that state */
    TlControl control;
    char plan[TL_HASH_SIZE]; /* of the route on board; "" for none */
    char run[TL_UUID_SIZE];  /* the open one; "" for none */
    gboolean carries_on;     /* when the link is lost */
    gboolean is_logging;
    double speed_up; /* of a simulated robot */
    TlLogTip log;
    TlSample sample;

    /* The native link carries none of these. */
    TlArming arming;
    char mode[TL_MODE_SIZE]; /* the vehicle's own name for it; "" for none */
    gboolean is_estimated;   /* the trailer's place is from a model, and not measured */
} TlStatus;

typedef enum {
    TL_DO_PING,
    TL_DO_TAKE,
    TL_DO_START,
    TL_DO_RESUME,
    TL_DO_PAUSE,
    TL_DO_STOP,
    TL_DO_CLEAR,
    TL_DO_END,
    TL_DO_MANUAL,
    TL_DO_AIM,
    TL_DO_SPEED_UP, /* this and the next three are for a simulated robot */
    TL_DO_LOSE_FIX,
    TL_DO_SET_BATTERY,
    TL_DO_CARRY_TO_START,
    TL_DO_ARM, /* this and the rest are not in the native link */
    TL_DO_DISARM,
    TL_DO_SET_MODE,
} TlCommandKind;

typedef struct {
    TlCommandKind kind;

    /* From the last status that the station saw. The link fills them in. */
    double clock;
    guint halts;

    char run[TL_UUID_SIZE];  /* start, resume and end */
    char plan[TL_HASH_SIZE]; /* start */
    gboolean continues;      /* start */
    TlDriving driving;       /* start and resume */
    TlMotion motion;         /* manual */
    double pan_deg, tilt_deg;
    double amount;           /* times, seconds or percent */
    char mode[TL_MODE_SIZE]; /* one of the link's modes */
} TlCommand;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlRobotInfo, tl_robot_info_free)
