/* A robot, its trailer and the sensor on it. With no tongue and no hitch offset, a robot alone. */
#pragma once

#include "core/model/parameter.h"

typedef struct {
    double swath;         /* m that the sensor sees, centred on the trailer's axle */
    double turn_radius;   /* m, least radius of the trailer's path */
    double hitch_offset;  /* m from the robot's centre back to the hitch */
    double tongue;        /* m from the hitch back to the trailer's axle */
    double width;         /* m, of the wider of robot and trailer */
    double max_hitch_deg; /* the angle between robot and trailer that must not be passed */
    double max_yaw_rate;  /* rad/s, of the robot */
} TlRig;

typedef struct {
    const char *id;   /* never changes */
    const char *name; /* marked for translation */
    TlRig rig;
} TlRigPreset;

extern const TlParameter tl_rig_parameters[];

/* Ends with a NULL id. The first is the default rig. */
extern const TlRigPreset tl_rig_presets[];

TlRig tl_rig_default(void);
gboolean tl_rig_equal(const TlRig *a, const TlRig *b);

/*
 * The hitch angle, in radians, in a steady turn of the trailer at `radius`.
 * No path whose arcs are that wide or wider needs more.
 */
double tl_rig_hitch_angle(const TlRig *rig, double radius);

/* The least turn radius that keeps the hitch angle within its limit. */
double tl_rig_least_radius(const TlRig *rig);

/* Checks every number, and that the turn radius does not fold the rig. */
gboolean tl_rig_check(const TlRig *rig, GError **error);
