/* Positions that lie far from the rest: a receiver's slips, and other surveys. */
#include "core/formats/readings/source.h"

#include <glib/gi18n-lib.h>

#include "core/formats/readings/typical.h"

#define METRES_A_DEGREE 111200.0
#define LEAST_LEAP 250.0     /* m */
#define STEPS_IN_A_LEAP 50   /* for surveys from the air, and scattered points */
#define SURVEYS_APART 2000.0 /* m */
#define LEAST_SURVEYED_PLACES 4
#define FEW_READINGS 20 /* among which only a single place can be called stray */
#define MAX_GROUPS 64

/* Rows that follow one another with no leap; or several such runs that lie together. */
typedef struct {
    guint first, last;
    guint places; /* different ones */
    TlBox box;
} Group;

/* A rough plane, which is good enough to tell near from far. */
typedef struct {
    const TlLonLat *at;
    guint count;
    TlLonLat origin;
    double east_scale;
    double leap;
} Plane;

static double lon_at(gconstpointer places, guint row)
{
    return ((const TlLonLat *)places)[row].lon;
}

static double lat_at(gconstpointer places, guint row)
{
    return ((const TlLonLat *)places)[row].lat;
}

static TlPoint point_at(const Plane *plane, guint row)
{
    double east = plane->at[row].lon - plane->origin.lon;

    return (TlPoint){(fabs(east) > 180 ? remainder(east, 360) : east) * plane->east_scale,
                     (plane->at[row].lat - plane->origin.lat) * METRES_A_DEGREE};
}

static double step_at(gconstpointer plane, guint row)
{
    double step = tl_point_distance(point_at(plane, row - 1), point_at(plane, row));

    return step > 0 ? step : NAN;
}

static double gap_between(TlBox a, TlBox b)
{
    return hypot(fmax(0, fmax(a.min.x - b.max.x, b.min.x - a.max.x)),
                 fmax(0, fmax(a.min.y - b.max.y, b.min.y - a.max.y)));
}

/* The run that starts at or after `row`. FALSE where no position is left. */
static gboolean find_run(const Plane *plane, guint row, Group *run)
{
    TlPoint last = {0, 0};

    *run = (Group){.box = TL_BOX_EMPTY};
    for (; row < plane->count; row++) {
        if (isnan(plane->at[row].lon))
            continue;

        TlPoint point = point_at(plane, row), step = tl_point_sub(point, last);
        double squared = tl_point_dot(step, step);
        if (run->places > 0 && squared > plane->leap * plane->leap)
            break;
        if (run->places == 0)
            run->first = row;
        run->places += run->places == 0 || squared > 0;
        run->last = row;
        tl_box_include(&run->box, last = point);
    }
    return run->places > 0;
}

/* NULL where there are no groups. */
static Group *find_nearest(Group *groups, guint count, TlBox box)
{
    Group *nearest = NULL;

    for (Group *group = groups; group < groups + count; group++) {
        if (nearest == NULL || gap_between(group->box, box) < gap_between(nearest->box, box))
            nearest = group;
    }
    return nearest;
}

static void merge(Group *group, const Group *other)
{
    group->first = MIN(group->first, other->first);
    group->last = MAX(group->last, other->last);
    group->places += other->places;
    tl_box_include_box(&group->box, other->box);
}

static void warn_of_distance(const Plane *plane, Group *groups, guint count, GPtrArray *warnings)
{
    /* A later run may have joined groups that were apart. */
    for (guint i = count; i-- > 1;) {
        Group *nearest = find_nearest(groups, i, groups[i].box);

        if (gap_between(nearest->box, groups[i].box) < MAX(SURVEYS_APART, plane->leap)) {
            merge(nearest, &groups[i]);
            groups[i] = groups[--count];
        }
    }
    if (count > 1)
        tl_warn(
            warnings,
            _("The file holds %u surveys that lie far apart: readings %u to %u are %.1f km from "
              "readings %u to %u; split the file, and review each by itself"),
            count, groups[0].first + 1, groups[0].last + 1,
            tl_lonlat_distance(plane->at[groups[0].last], plane->at[groups[1].first]) / 1000,
            groups[1].first + 1, groups[1].last + 1);
}

void tl_readings_drop_strays(TlReadings *readings, GPtrArray *warnings)
{
    Plane plane = {readings->at,
                   readings->count,
                   {tl_typical(lon_at, readings->at, 0, readings->count, 0.5),
                    tl_typical(lat_at, readings->at, 0, readings->count, 0.5)}};
    Group groups[MAX_GROUPS], run;
    guint count = 0, strays = 0, first_stray = 0;
    guint least_places = readings->count < FEW_READINGS ? 2 : LEAST_SURVEYED_PLACES;
    gboolean has_short_runs = FALSE;

    plane.east_scale = METRES_A_DEGREE * cos(tl_radians(plane.origin.lat));
    plane.leap =
        fmax(LEAST_LEAP, STEPS_IN_A_LEAP * tl_typical(step_at, &plane, 1, readings->count, 0.3));
    for (guint row = 0; find_run(&plane, row, &run); row = run.last + 1) {
        Group *nearest = find_nearest(groups, count, run.box);

        if (run.places < least_places)
            has_short_runs = TRUE;
        else if (count == MAX_GROUPS ||
                 (nearest != NULL && gap_between(nearest->box, run.box) < plane.leap))
            merge(nearest, &run);
        else
            groups[count++] = run;
    }
    for (guint row = 0; count > 0 && has_short_runs && find_run(&plane, row, &run);
         row = run.last + 1) {
        if (run.places >= least_places ||
            gap_between(find_nearest(groups, count, run.box)->box, run.box) < plane.leap)
            continue;
        for (guint i = run.first; i <= run.last; i++) {
            if (!isnan(readings->at[i].lon) && strays++ == 0)
                first_stray = i + 1;
            readings->at[i] = (TlLonLat){NAN, NAN};
        }
    }
    if (strays > 0)
        tl_warn(warnings,
                ngettext("%u position lies far from all others, and was not used (reading %u)",
                         "%u positions lie far from all others, and were not used (the first is "
                         "reading %u)",
                         strays),
                strays, first_stray);
    warn_of_distance(&plane, groups, count, warnings);
}
