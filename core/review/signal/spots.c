#include "core/review/signal/spots.h"

#include "core/base/pages.h"
#include "core/base/parallel.h"
#include "core/base/quantile.h"

#define LEAST_BUCKET 1.0    /* m */
#define COURSE_REACH 3      /* spots to either side */
#define CREST_REACH 0.4     /* m */
#define MOST_STEADYING 0.06 /* m; more is a bend or a halt, and no noise */
#define LONGEST_RIDGE 20.0  /* m */
#define DIP 0.1             /* of a crest */
#define SPOTS_A_BATCH 16384
#define SPACING_SAMPLES 400
#define SAME_LINE 0.15      /* m; nearer than this, a line is being driven again */
#define WIDEST_SPACING 64.0 /* m */

/* Sums over the readings of a spot. */
typedef struct {
    TlPoint at;
    double clock, value, extreme, count;
} Sums;

static void add_spot(TlSpots *spots, const Sums *sums, gboolean is_joined)
{
    TlSpot spot = {{sums->at.x / sums->count, sums->at.y / sums->count},
                   sums->clock / sums->count,
                   (float)(sums->value / sums->count),
                   (float)sums->extreme,
                   is_joined};

    spots->all[spots->count++] = spot;
}

static void gather(TlSpots *spots, const TlTrace *trace, TlSpell spell, double length,
                   double background)
{
    Sums sums = {0};
    guint before = spots->count;

    /* Late readings may follow the spell that they were taken in. */
    while (spell.last + 1 < trace->readings->count && !tl_trace_is_good(trace, spell.last + 1) &&
           !isnan(trace->values[spell.last + 1]))
        spell.last++;
    for (guint i = spell.first; i <= spell.last; i++) {
        double value = trace->values[i] - background, most = 0.6 * length * sums.count;
        TlPoint off_centre = tl_point_step(sums.at, trace->sensed[i], -sums.count);

        if (isnan(value + trace->sensed[i].x))
            continue;
        if (tl_point_dot(off_centre, off_centre) > most * most) {
            add_spot(spots, &sums, spots->count > before);
            sums = (Sums){0};
        }
        sums = (Sums){tl_point_add(sums.at, trace->sensed[i]),
                      sums.clock + tl_trace_clock(trace, i), sums.value + value,
                      fabs(value) > fabs(sums.extreme) ? value : sums.extreme, sums.count + 1};
    }
    if (sums.count > 0)
        add_spot(spots, &sums, spots->count > before);
}

/* Where a steady speed over its neighbours would put it at its time. */
static TlPoint steadied(const TlSpots *spots, const TlSpot *spot)
{
    double clocks = 0, squares = 0;
    TlPoint sum = {0, 0}, moment = {0, 0};
    int reach = 0;

    while (reach < COURSE_REACH && tl_spot_next(spots, spot - reach, -1) != NULL &&
           tl_spot_next(spots, spot + reach, 1) != NULL)
        reach++;
    for (const TlSpot *other = spot - reach; other <= spot + reach; other++) {
        double later = other->clock - spot->clock;

        clocks += later;
        squares += later * later;
        sum = tl_point_add(sum, tl_point_sub(other->at, spot->at));
        moment = tl_point_step(moment, tl_point_sub(other->at, spot->at), later);
    }

    double spread = (2 * reach + 1) * squares - clocks * clocks;
    TlPoint at =
        tl_point_step(tl_point_step(spot->at, sum, squares / spread), moment, -clocks / spread);
    return tl_point_distance(at, spot->at) < MOST_STEADYING ? at : spot->at;
}

typedef struct {
    const TlSpots *spots;
    TlPoint *places;
} Steadying;

static void steady_batch(guint batch, gpointer data)
{
    const Steadying *work = data;
    guint end = MIN((batch + 1) * SPOTS_A_BATCH, work->spots->count);

    for (guint i = batch * SPOTS_A_BATCH; i < end; i++)
        work->places[i] = steadied(work->spots, work->spots->all + i);
}

/* On the flank of an anomaly, a centimetre of the receiver's noise outweighs the sensor's. */
static void steady(TlSpots *spots)
{
    g_autofree TlPoint *places = g_new0(TlPoint, spots->count);

    tl_parallel((spots->count + SPOTS_A_BATCH - 1) / SPOTS_A_BATCH, steady_batch,
                &(Steadying){spots, places});
    for (guint i = 0; i < spots->count; i++)
        spots->all[i].at = places[i];
}

static guint bucket_along(const TlSpots *spots, double offset, guint count)
{
    return (guint)CLAMP(offset / spots->bucket, 0, count - 1);
}

static guint column_of(const TlSpots *spots, double x)
{
    return bucket_along(spots, x - spots->bounds.min.x, spots->columns);
}

static guint row_of(const TlSpots *spots, double y)
{
    return bucket_along(spots, y - spots->bounds.min.y, spots->rows);
}

static guint *start_of(const TlSpots *spots, TlPoint at)
{
    return spots->starts + (gsize)row_of(spots, at.y) * spots->columns + column_of(spots, at.x);
}

static void sort_into_buckets(TlSpots *spots)
{
    TlPoint size = tl_point_sub(spots->bounds.max, spots->bounds.min);

    spots->bucket = fmax(LEAST_BUCKET, sqrt(size.x * size.y / spots->count));
    spots->columns = (guint)(size.x / spots->bucket) + 1;
    spots->rows = (guint)(size.y / spots->bucket) + 1;
    spots->starts = g_new0(guint, (gsize)spots->columns * spots->rows + 1);
    spots->members = g_new(guint, spots->count);
    for (guint i = 0; i < spots->count; i++)
        ++*start_of(spots, spots->all[i].at);
    for (guint i = 0; i < spots->columns * spots->rows; i++)
        spots->starts[i + 1] += spots->starts[i];
    for (guint i = spots->count; i-- > 0;)
        spots->members[--*start_of(spots, spots->all[i].at)] = i;
}

TlSpots *tl_spots_new(const GPtrArray *traces, double length, double background)
{
    guint most = 0;

    /* Room that is never used costs nothing, and growing does. */
    for (guint t = 0; t < traces->len; t++)
        most += ((const TlTrace *)traces->pdata[t])->readings->count;

    TlSpots *spots = g_new0(TlSpots, 1);
    spots->all = tl_new_large(TlSpot, most);
    for (guint t = 0; t < traces->len; t++) {
        const TlTrace *trace = traces->pdata[t];

        for (guint i = 0; trace->values != NULL && i < trace->spells->len; i++)
            gather(spots, trace, g_array_index(trace->spells, TlSpell, i), length, background);
    }
    steady(spots);
    spots->bounds = TL_BOX_EMPTY;
    for (guint i = 0; i < spots->count; i++)
        tl_box_include(&spots->bounds, spots->all[i].at);
    if (spots->count > 0)
        sort_into_buckets(spots);
    return spots;
}

void tl_spots_free(TlSpots *spots)
{
    g_free(spots->all);
    g_free(spots->starts);
    g_free(spots->members);
    g_free(spots);
}

void tl_spots_near(const TlSpots *spots, TlPoint centre, double radius, GArray *found)
{
    guint west = column_of(spots, centre.x - radius), east = column_of(spots, centre.x + radius);

    g_array_set_size(found, 0);
    for (guint row = row_of(spots, centre.y - radius); row <= row_of(spots, centre.y + radius);
         row++) {
        const guint *starts = spots->starts + (gsize)row * spots->columns;

        for (guint i = starts[west]; i < starts[east + 1]; i++) {
            TlPoint offset = tl_point_sub(spots->all[spots->members[i]].at, centre);
            if (tl_point_dot(offset, offset) <= radius * radius)
                g_array_append_vals(found, spots->members + i, 1);
        }
    }
}

static const TlSpot *some_way_on(const TlSpots *spots, const TlSpot *spot, int way)
{
    for (int i = 0; i < COURSE_REACH && tl_spot_next(spots, spot, way) != NULL; i++)
        spot += way;
    return spot;
}

static TlPoint divided(const TlSpot *from, const TlSpot *to, double by)
{
    return tl_point_step((TlPoint){0, 0}, tl_point_sub(to->at, from->at), by > 0 ? 1 / by : 0);
}

TlPoint tl_spot_course(const TlSpots *spots, const TlSpot *spot)
{
    const TlSpot *from = some_way_on(spots, spot, -1), *to = some_way_on(spots, spot, 1);

    return divided(from, to, tl_point_distance(from->at, to->at));
}

TlPoint tl_spot_velocity(const TlSpots *spots, const TlSpot *spot)
{
    const TlSpot *from = some_way_on(spots, spot, -1), *to = some_way_on(spots, spot, 1);

    return divided(from, to, to->clock - from->clock);
}

/* On both sides the readings must fall by `dip` before they rise above it. */
static gboolean is_crest(const TlSpots *spots, const TlSpot *spot, double dip)
{
    for (int way = -1; way <= 1; way += 2) {
        for (const TlSpot *other = spot; (other = tl_spot_next(spots, other, way)) != NULL;) {
            double excess = (other->value - spot->value) * copysign(1, spot->value);

            /* Of a flat top, the first counts. */
            if (excess > 0 || (excess == 0 && way < 0))
                return FALSE;
            if (tl_point_distance(other->at, spot->at) >
                (-excess > dip ? CREST_REACH : LONGEST_RIDGE))
                break;
        }
    }
    return TRUE;
}

TlHeap *tl_spots_crests(const TlSpots *spots, double least)
{
    TlHeap *crests = tl_heap_new();

    for (guint i = 0; i < spots->count; i++) {
        if (fabsf(spots->all[i].value) > least &&
            is_crest(spots, spots->all + i, fmax(least / 2, DIP * fabsf(spots->all[i].value))))
            tl_heap_push(crests, -fabsf(spots->all[i].extreme), i);
    }
    return crests;
}

static double distance_abeam(const TlSpots *spots, const TlSpot *spot, GArray *found)
{
    TlPoint course = tl_spot_course(spots, spot);
    double least = INFINITY;

    for (int radius = 2; radius <= WIDEST_SPACING && isinf(least); radius *= 2) {
        tl_spots_near(spots, spot->at, radius, found);
        for (guint i = 0; i < found->len; i++) {
            TlPoint offset = tl_point_sub(spots->all[g_array_index(found, guint, i)].at, spot->at);
            double along = fabs(tl_point_dot(course, offset));
            double across = sqrt(tl_point_dot(offset, offset) - along * along);

            if (across > SAME_LINE && across > 1.5 * along)
                least = fmin(least, across);
        }
    }
    return least;
}

double tl_spots_line_spacing(const TlSpots *spots)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) distances = g_array_new(FALSE, FALSE, sizeof(double));
    guint tried = 0;

    for (guint i = 0; i < spots->count; i += 1 + spots->count / SPACING_SAMPLES, tried++) {
        double distance = distance_abeam(spots, spots->all + i, found);
        if (isfinite(distance))
            g_array_append_val(distances, distance);
    }
    /* Each has a line on both sides, and found the nearer. */
    return distances->len > tried / 2 ? tl_array_quantile(distances, 0.7) : 0;
}
