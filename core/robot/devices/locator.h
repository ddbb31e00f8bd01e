/*
 * Where the robot or the trailer is now, from an antenna's late and occasional fixes. Between them
 * it reckons with what the drive was told. It has no clock: `now` is steady seconds.
 */
#pragma once

#include "core/robot/hardware.h"

typedef struct {
    TlAntenna antenna;         /* what carries it */
    TlPoint offset;            /* m forward and left of the robot's centre or the trailer's axle */
    double heading_offset_deg; /* what the heading reads while the carrier faces north */
    double latency;            /* s from a measurement to its arrival, at the least */
    double max_age;            /* s for which a fix or heading is used, not counting that */
} TlMounting;

typedef struct TlLocator TlLocator;

TlLocator *tl_locator_new(const TlMounting *mounting);
void tl_locator_free(TlLocator *locator);

void tl_locator_set_rig(TlLocator *locator, const TlRig *rig);

/* From now on the drive is told `command`. `angle` is the hitch's, in radians, or NaN. */
void tl_locator_drive(TlLocator *locator, double now, TlMotion command, double angle);

/*
 * `stamp` is the sender's own time of it, in seconds, or NaN. It shows up a fix that was held up
 * on its way, or is sent again. `quality` is as in GGA.
 */
void tl_locator_take_place(TlLocator *locator, double now, double stamp, TlLonLat at, int quality,
                           int satellites);

/* Degrees from true north. NaN withdraws it. */
void tl_locator_take_heading(TlLocator *locator, double now, double degrees);

/*
 * In place of headings. The way that the antenna goes gives one only while the drive is known to
 * be moving it, forwards or back. That is then kept through stops and short turns.
 */
void tl_locator_take_course(TlLocator *locator, double now, double degrees, double speed);

/* For when something else may have turned the rig. */
void tl_locator_doubt_course(TlLocator *locator);

/* For when the receiver has gone. */
void tl_locator_forget(TlLocator *locator);

/* Whether places are coming in time, with a fix or without. */
gboolean tl_locator_is_fed(const TlLocator *locator, double now);
gboolean tl_locator_has_heading(const TlLocator *locator, double now);

/* A stale fix is none. With no heading it is good to metres at best, and its quality says so. */
TlFix tl_locator_read(TlLocator *locator, double now);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlLocator, tl_locator_free)
