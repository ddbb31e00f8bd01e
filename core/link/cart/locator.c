#include "core/link/cart/locator.h"

#include "core/base/quantile.h"

#define LEAST_STEP 0.1   /* m; a shorter move may be noise */
#define FIRST_STEP 0.4   /* m over which a first heading is taken */
#define LEAST_LEAD 0.2   /* m over which a course is smoothed */
#define LONGEST_WAIT 1.5 /* s unseen, after which the cart may face any way */
#define FRAME_REACH 1e4  /* m */
#define SPEEDS 3

struct TlCartLocator {
    TlCartMount mount;
    TlFrame *frame;
    TlSample last; /* as it came, with a place */
    TlPoint last_at;
    TlPose anchor; /* the antenna's place when the heading was last found, and that or NaN */
    double speeds[SPEEDS];
    guint steps;
};

TlCartLocator *tl_cart_locator_new(TlCartMount mount)
{
    TlCartLocator locator = {mount, .last = tl_sample_unknown()};

    return g_memdup2(&locator, sizeof locator);
}

void tl_cart_locator_free(TlCartLocator *locator)
{
    g_clear_pointer(&locator->frame, tl_frame_unref);
    g_free(locator);
}

/* The median, so that a leap in position does not pass for speed. */
static double find_speed(TlCartLocator *self, TlPoint at, double seconds)
{
    double speeds[SPEEDS];

    self->speeds[self->steps++ % SPEEDS] = tl_point_distance(self->last_at, at) / seconds;
    memcpy(speeds, self->speeds, sizeof speeds);
    return tl_median(speeds, SPEEDS);
}

/* The tractrix of an axle behind the antenna. A receiver's own course is too rough at a walk. */
static void follow_antenna(TlCartLocator *self, TlPoint at)
{
    double step = tl_point_distance(self->anchor.at, at);
    double course = tl_point_heading_to(self->anchor.at, at);

    if (isnan(self->anchor.heading)) {
        if (step >= FIRST_STEP)
            self->anchor = (TlPose){at, course};
    } else if (step >= LEAST_STEP) {
        double fading = exp(-step / fmax(self->mount.ahead, LEAST_LEAD));
        double half = tl_angle_wrap(self->anchor.heading - course) / 2;

        self->anchor = (TlPose){at, tl_angle_wrap(course + 2 * atan(tan(half) * fading))};
    }
}

static void keep_frame_near(TlCartLocator *self, TlLonLat place)
{
    if (self->frame != NULL &&
        tl_lonlat_distance(tl_frame_get_origin(self->frame), place) < FRAME_REACH)
        return;
    g_clear_pointer(&self->frame, tl_frame_unref);
    self->frame = tl_frame_new(place);
    self->last = tl_sample_unknown();
}

void tl_cart_locator_place(TlCartLocator *locator, TlSample *sample)
{
    const TlCartMount *mount = &locator->mount;
    TlGeoPose seen = {sample->trailer.at, sample->trailer.heading_deg - mount->turn_deg};

    sample->trailer.heading_deg = NAN;
    if (!tl_lonlat_is_valid(seen.at))
        return;
    keep_frame_near(locator, seen.at);

    TlPoint at = tl_frame_to_local(locator->frame, seen.at);
    double seconds = sample->time - locator->last.time;
    gboolean follows_on = seconds > 0 && seconds <= LONGEST_WAIT;
    double speed = follows_on ? find_speed(locator, at, seconds) : 0;

    if (isfinite(seen.heading_deg))
        locator->anchor = tl_frame_pose_to_local(locator->frame, seen);
    else if (!follows_on || (locator->last.fix != TL_FIX_RTK && sample->fix == TL_FIX_RTK))
        locator->anchor = (TlPose){at, NAN};
    else
        follow_antenna(locator, at);
    locator->last = *sample;
    locator->last_at = at;

    TlPose pose = {at, locator->anchor.heading};
    if (isnan(sample->speed))
        sample->speed = speed;
    if (isfinite(pose.heading)) {
        pose.at = tl_pose_beside(tl_pose_ahead(pose, -mount->ahead), -mount->left);
        sample->trailer = tl_frame_pose_to_geo(locator->frame, pose);
    } else if (mount->ahead != 0 || mount->left != 0) {
        sample->trailer.at = (TlLonLat){NAN, NAN};
    }
}
