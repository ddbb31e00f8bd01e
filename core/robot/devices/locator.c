#include "core/robot/devices/locator.h"

#define HISTORY 512       /* steps: 2.5 s at the fastest loop */
#define LONGEST_STEP 0.05 /* s */
#define CLOCK_DRIFT 1e-3  /* between the sender's clock and ours, at the most */
#define FIX_AUTONOMOUS 1

#define COURSE_SPEED 0.2    /* m/s, under which a course is noise */
#define COURSE_SETTLING 1.0 /* m of agreeing courses that make a heading */
#define COURSE_MEMORY 0.5   /* m over which they are averaged */
#define COURSE_QUARREL tl_radians(30)
#define MOST_BLIND_TURN tl_radians(45)
#define MOST_BLIND_TRAVEL 1.5 /* m */
#define MOST_PUSH 0.3         /* m that the antenna may go unbidden */

/* The carrier by reckoning alone, in a plane of its own. */
typedef struct {
    double time;
    TlPose pose;
} Step;

struct TlLocator {
    TlMounting mounting;
    TlRig rig;

    Step steps[HISTORY];
    guint latest;
    TlMotion command, motion;
    double angle;

    double stamp, least_delay; /* of the last place; and arrival less stamp, at the least */
    double arrived, held_up;   /* of the last place */
    TlLonLat at;
    TlPoint reckoned_at; /* the antenna, when that was measured */
    int quality, satellites;

    double twist;         /* the true heading less the reckoned one */
    double heading_heard; /* less any time that it was held up */
    double course_heard;
    double settled;                  /* m of courses that agree */
    double blind_travel, blind_turn; /* since the last of them */
    double pushed;                   /* m */
};

TlLocator *tl_locator_new(const TlMounting *mounting)
{
    TlLocator *self = g_new0(TlLocator, 1);

    self->mounting = *mounting;
    self->rig = tl_rig_default();
    for (guint i = 0; i < HISTORY; i++)
        self->steps[i].time = -INFINITY;
    tl_locator_forget(self);
    return self;
}

void tl_locator_free(TlLocator *locator)
{
    g_free(locator);
}

void tl_locator_set_rig(TlLocator *locator, const TlRig *rig)
{
    locator->rig = *rig;
}

void tl_locator_forget(TlLocator *locator)
{
    locator->arrived = locator->heading_heard = locator->course_heard = -INFINITY;
    locator->stamp = NAN;
    locator->held_up = 0;
    tl_locator_doubt_course(locator);
}

void tl_locator_doubt_course(TlLocator *locator)
{
    locator->settled = locator->pushed = 0;
}

static TlPose move(const TlLocator *self, TlPose carrier, TlMotion motion, double seconds)
{
    const TlRig *rig = &self->rig;

    if (self->mounting.antenna == TL_ANTENNA_TRAILER)
        return tl_rig_advance(rig, tl_rig_pose(rig, carrier, self->angle), motion, seconds).trailer;
    return tl_rig_advance(rig, tl_rig_pose_behind(rig, carrier, 0), motion, seconds).robot;
}

static void reckon(TlLocator *self, double now)
{
    Step step = self->steps[self->latest];

    if (now <= step.time)
        return;
    /* After a longer silence the drive has long been stopped. */
    double left = isfinite(step.time) ? fmin(now - step.time, 1) : 0;
    for (int parts = (int)ceil(left / LONGEST_STEP), i = 0; i < parts; i++) {
        double seconds = left / parts;
        TlPose next = move(self, step.pose,
                           tl_motion_follow(self->motion, self->command, seconds / 2), seconds);

        self->blind_travel += tl_point_distance(step.pose.at, next.at);
        self->blind_turn += fabs(tl_angle_wrap(next.heading - step.pose.heading));
        self->motion = tl_motion_follow(self->motion, self->command, seconds);
        step.pose = next;
    }
    if (self->blind_travel > MOST_BLIND_TRAVEL || self->blind_turn > MOST_BLIND_TURN)
        self->settled = 0;
    /* Steps that are close together share a place, so that the history is long enough. */
    if (now - self->steps[(self->latest + HISTORY - 1) % HISTORY].time > 0.01)
        self->latest = (self->latest + 1) % HISTORY;
    self->steps[self->latest] = (Step){now, step.pose};
}

static TlPose pose_at(const TlLocator *self, double time)
{
    const Step *after = &self->steps[self->latest];

    for (guint back = 1; back < HISTORY && after->time > time; back++) {
        const Step *before = &self->steps[(self->latest + HISTORY - back) % HISTORY];

        if (!isfinite(before->time))
            break;
        if (before->time <= time) {
            double share = (time - before->time) / (after->time - before->time);
            double turn = tl_angle_wrap(after->pose.heading - before->pose.heading);

            return (TlPose){tl_point_between(before->pose.at, after->pose.at, share),
                            before->pose.heading + share * turn};
        }
        after = before;
    }
    return after->pose;
}

static TlPoint antenna_at(const TlLocator *self, double time)
{
    TlPose pose = pose_at(self, time);

    return tl_point_add(pose.at,
                        tl_point_turned(self->mounting.offset, tl_point_unit(pose.heading)));
}

void tl_locator_drive(TlLocator *locator, double now, TlMotion command, double angle)
{
    reckon(locator, now);
    locator->command = command;
    if (isfinite(angle))
        locator->angle = angle;
}

/* Headings and courses have no stamps, and are taken to have come as the last place did. */
static double measured_at(const TlLocator *self, double now)
{
    return now - self->held_up - self->mounting.latency;
}

void tl_locator_take_place(TlLocator *locator, double now, double stamp, TlLonLat at, int quality,
                           int satellites)
{
    double delay = now - stamp;

    if (stamp == locator->stamp && quality != TL_FIX_NONE)
        return;
    reckon(locator, now);
    /* A clock goes back at midnight, and when its owner restarts. */
    locator->least_delay =
        stamp > locator->stamp
            ? fmin(delay, locator->least_delay + CLOCK_DRIFT * (now - locator->arrived))
            : delay;
    locator->held_up = isnan(stamp) ? 0 : delay - locator->least_delay;
    locator->stamp = stamp;
    locator->arrived = now;
    locator->at = at;
    locator->quality = tl_lonlat_is_valid(at) ? quality : TL_FIX_NONE;
    locator->satellites = satellites;
    locator->reckoned_at = antenna_at(locator, measured_at(locator, now));
}

void tl_locator_take_heading(TlLocator *locator, double now, double degrees)
{
    reckon(locator, now);
    locator->heading_heard = isfinite(degrees) ? now - locator->held_up : -INFINITY;
    if (isfinite(degrees))
        locator->twist = tl_heading_from_compass(degrees - locator->mounting.heading_offset_deg) -
                         pose_at(locator, measured_at(locator, now)).heading;
}

static void weigh_course(TlLocator *self, double twist, double travel)
{
    double quarrel = tl_angle_wrap(twist - self->twist);

    if (fabs(quarrel) > COURSE_QUARREL)
        self->settled = 0;
    self->settled += travel;
    self->twist += quarrel * fmin(travel / fmin(self->settled, COURSE_MEMORY), 1);
    self->blind_travel = self->blind_turn = self->pushed = 0;
}

void tl_locator_take_course(TlLocator *locator, double now, double degrees, double speed)
{
    const double span = 0.02; /* s */
    double time = measured_at(locator, now);
    double seconds = fmin(now - locator->course_heard, locator->mounting.max_age);

    reckon(locator, now);
    locator->course_heard = now;

    TlPoint from = antenna_at(locator, time - span), to = antenna_at(locator, time);
    double reckoned = tl_point_distance(from, to) / span;
    if (!(speed >= COURSE_SPEED) || seconds <= 0)
        return;
    if (reckoned < speed / 2) {
        locator->pushed += speed * seconds;
        if (locator->pushed > MOST_PUSH)
            tl_locator_doubt_course(locator);
    } else if (isfinite(degrees) && reckoned < 2 * speed) {
        weigh_course(locator, tl_heading_from_compass(degrees) - tl_point_heading_to(from, to),
                     speed * seconds);
    }
}

gboolean tl_locator_is_fed(const TlLocator *locator, double now)
{
    return now - locator->arrived + locator->held_up <= locator->mounting.max_age;
}

gboolean tl_locator_has_heading(const TlLocator *locator, double now)
{
    return now - locator->heading_heard <= locator->mounting.max_age ||
           locator->settled >= COURSE_SETTLING;
}

/* Good to a millimetre over a few metres. */
static TlLonLat shift(TlLonLat place, TlPoint east_north)
{
    const double radius = 6378137, squared_eccentricity = 6.69437999014e-3; /* WGS 84 */
    double latitude = tl_radians(place.lat);
    double w = sqrt(1 - squared_eccentricity * sin(latitude) * sin(latitude));

    return (TlLonLat){
        remainder(place.lon + tl_degrees(east_north.x * w / (radius * cos(latitude))), 360),
        place.lat + tl_degrees(east_north.y * w * w * w / (radius * (1 - squared_eccentricity)))};
}

TlFix tl_locator_read(TlLocator *locator, double now)
{
    reckon(locator, now);
    if (!tl_locator_is_fed(locator, now))
        return (TlFix){TL_FIX_NONE};
    if (locator->quality == TL_FIX_NONE)
        return (TlFix){TL_FIX_NONE, locator->satellites};

    TlPose reckoned = locator->steps[locator->latest].pose;
    double heading = tl_heading_to_compass(reckoned.heading + locator->twist);
    /* A station still needs a rough place, to show the robot and to ask for corrections. */
    if (!tl_locator_has_heading(locator, now))
        return (TlFix){FIX_AUTONOMOUS, locator->satellites, {locator->at, heading}};

    TlPoint since = tl_point_turned(tl_point_sub(reckoned.at, locator->reckoned_at),
                                    tl_point_unit(locator->twist));
    return (TlFix){locator->quality, locator->satellites, {shift(locator->at, since), heading}};
}
