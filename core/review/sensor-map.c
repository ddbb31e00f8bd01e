#include "core/review/sensor-map.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/base/pages.h"
#include "core/base/parallel.h"
#include "core/base/quantile.h"
#include "core/review/coverage.h"
#include "core/review/signal/despike.h"
#include "core/review/signal/gridding.h"
#include "core/review/signal/lag.h"
#include "core/review/signal/level.h"
#include "core/review/signal/picking.h"
#include "core/review/swath.h"

#define SPOT_LENGTH 0.15 /* m */
#define USUAL_CELL 0.25
#define USUAL_REACH 0.5
#define MOST_CHOSEN_REACH 4.0
#define MOST_CHOSEN_CELLS 40e6
#define MOST_SAMPLED 100000
#define MAD_TO_DEVIATION 1.4826
#define THRESHOLD 6.0        /* times the noise */
#define LEAST_THRESHOLD 1e-3 /* of the strongest reading, for data that has no noise */

static guint clean(TlTrace *trace, const TlProcessing *processing)
{
    guint count = trace->readings->count;

    trace->values = tl_new_large(double, count);
    trace->sensed = tl_new_large(TlPoint, count);
    for (guint i = 0; i < count; i++)
        trace->values[i] = tl_trace_is_good(trace, i) ? trace->raw[i] : NAN;

    guint spikes = processing->despike ? tl_despike(trace) : 0;
    if (processing->level_drift || processing->level_stripes)
        tl_level(trace, processing->level_drift, processing->level_stripes);
    tl_lag_apply(trace, 0);
    return spikes;
}

/* By station, so that a long halt has no more say than any other place. */
static void measure_background(TlSensorMap *map, const GPtrArray *traces)
{
    g_autoptr(GArray) sample = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint t = 0; t < traces->len; t++) {
        const TlTrace *trace = traces->pdata[t];
        guint count = trace->values != NULL ? trace->stations->len : 0;

        for (guint i = 0; i < count; i += 1 + count / MOST_SAMPLED)
            g_array_append_val(sample,
                               trace->values[g_array_index(trace->stations, TlStation, i).first]);
    }
    map->background = tl_array_quantile(sample, 0.5);
    map->palette = (TlPalette){tl_array_quantile(sample, 0.01), tl_array_quantile(sample, 0.99)};
    /* Levelled turns, and most readings of a coarse instrument, are the very background. */
    double *values = (double *)sample->data;
    guint count = 0;
    for (guint i = 0; i < sample->len; i++) {
        if (values[i] != map->background)
            values[count++] = fabs(values[i] - map->background);
    }
    /* No instrument is quieter than its last digit. */
    double digit = count > 0 ? tl_quantile(values, count, 0) : 0;
    gboolean is_coarse = count > 0 && tl_quantile(values, count, 0.4) < 1.5 * digit;
    map->noise = is_coarse                 ? digit / 2
                 : count > sample->len / 5 ? MAD_TO_DEVIATION * tl_median(values, count)
                                           : 0;
}

/* `spots` are those of all the traces, not yet corrected. */
static void choose_lag(TlSensorMap *map, const GPtrArray *traces, const TlProcessing *processing,
                       const TlSpots *spots, double line_spacing)
{
    g_autoptr(GPtrArray) timed = g_ptr_array_new();

    for (guint t = 0; t < traces->len; t++) {
        if (((const TlTrace *)traces->pdata[t])->readings->time != NULL)
            g_ptr_array_add(timed, traces->pdata[t]);
    }
    if (!processing->correct_lag) {
        map->lag_source = TL_LAG_OFF;
    } else if (timed->len == 0) {
        map->lag_source = TL_LAG_NO_TIME;
    } else if (!processing->find_lag) {
        map->lag_source = TL_LAG_GIVEN;
        map->lag = processing->lag;
    } else {
        g_autoptr(TlSpots) own =
            timed->len < traces->len ? tl_spots_new(timed, SPOT_LENGTH, map->background) : NULL;
        double lag = 0;
        gboolean is_found = tl_lag_find(own != NULL ? own : spots, map->noise, line_spacing, &lag);

        map->lag_source = is_found ? TL_LAG_FOUND : TL_LAG_NOT_FOUND;
        map->lag = is_found ? lag : 0;
    }
}

/* Returns the spots, with the lag corrected. */
static TlSpots *place_readings(TlSensorMap *map, const GPtrArray *traces,
                               const TlProcessing *processing, double *line_spacing)
{
    TlSpots *spots = tl_spots_new(traces, SPOT_LENGTH, map->background);

    *line_spacing = tl_spots_line_spacing(spots);
    choose_lag(map, traces, processing, spots, *line_spacing);
    if (map->lag == 0)
        return spots;
    tl_spots_free(spots);
    for (guint t = 0; t < traces->len; t++) {
        if (((const TlTrace *)traces->pdata[t])->raw != NULL)
            tl_lag_apply(traces->pdata[t], map->lag);
    }
    return tl_spots_new(traces, SPOT_LENGTH, map->background);
}

static double choose_threshold(const TlSensorMap *map, const TlSpots *spots)
{
    double strongest = 0;

    for (guint i = 0; i < spots->count; i++)
        strongest = fmax(strongest, fabsf(spots->all[i].value));

    double threshold = THRESHOLD * map->noise;
    if (threshold < 0.1 * LEAST_THRESHOLD * strongest)
        threshold = LEAST_THRESHOLD * strongest;
    return fmax(threshold, 1e-9 * fmax(fabs(map->background), 1));
}

static double choose_cell(TlBox bounds, double reach)
{
    TlPoint size = tl_point_sub(bounds.max, bounds.min);
    double cell = USUAL_CELL;

    while (cell < reach / 4 || size.x * size.y > MOST_CHOSEN_CELLS * cell * cell)
        cell *= 2;
    return cell;
}

typedef struct {
    TlSensorMap *map;
    const GPtrArray *traces;
    const TlSpots *spots;
    double cell, swath, line_spacing;
    GCancellable *cancellable;
    GError **error;
} Mapping;

static void make_grid(const Mapping *mapping)
{
    TlSensorMap *map = mapping->map;
    /* Each spot is spread over all cells in its reach, and need not be much finer than that. */
    double length = fmax(0.6 * mapping->cell, map->reach / 4);
    g_autoptr(TlSpots) own = fabs(length - SPOT_LENGTH) > 0.01
                                 ? tl_spots_new(mapping->traces, length, map->background)
                                 : NULL;
    g_autoptr(GArray) swath = map->reach <= mapping->swath / 2
                                  ? tl_swath_new(mapping->traces, map->lag, 2 * map->reach,
                                                 TL_HAIRLINE / 2, TL_HAIRLINE / 5)
                                  : NULL;

    map->grid = tl_grid_spots(own != NULL ? own : mapping->spots, map->background, mapping->cell,
                              map->reach, swath, mapping->error);
}

static void grid_or_pick(guint index, gpointer data)
{
    const Mapping *mapping = data;

    if (index == 0)
        make_grid(mapping);
    else
        tl_pick_anomalies(mapping->map, mapping->spots, mapping->line_spacing,
                          mapping->cancellable);
}

TlSensorMap *tl_sensor_map_new(const GPtrArray *traces, const TlProcessing *processing,
                               double swath, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlSensorMap) map = g_new0(TlSensorMap, 1);

    map->picks = g_array_new(FALSE, FALSE, sizeof(TlAnomaly));
    for (guint t = 0; t < traces->len; t++) {
        if (((const TlTrace *)traces->pdata[t])->raw != NULL)
            map->spikes += clean(traces->pdata[t], processing);
    }
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    measure_background(map, traces);

    double line_spacing = 0;
    g_autoptr(TlSpots) spots = place_readings(map, traces, processing, &line_spacing);
    if (spots->count == 0) {
        g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                    _("With a lag of %g s, no reading has a known position"), map->lag);
        tl_error_set_parameter(error, "lag");
        return NULL;
    }
    map->threshold =
        processing->threshold > 0 ? processing->threshold : choose_threshold(map, spots);
    map->palette.low = fmin(map->palette.low, map->background - 2 * map->noise);
    map->palette.high = fmax(map->palette.high, map->background + choose_threshold(map, spots) / 2);
    map->reach = processing->reach > 0 ? processing->reach
                 : swath > 0           ? swath / 2
                                       : CLAMP(0.75 * line_spacing, USUAL_REACH, MOST_CHOSEN_REACH);

    double cell = processing->cell > 0 ? processing->cell : choose_cell(spots->bounds, map->reach);
    tl_parallel(2, grid_or_pick,
                &(Mapping){map, traces, spots, cell, swath, line_spacing, cancellable, error});
    if (map->grid == NULL || g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    return g_steal_pointer(&map);
}

void tl_sensor_map_free(TlSensorMap *map)
{
    g_clear_pointer(&map->grid, tl_grid_free);
    g_array_unref(map->picks);
    g_free(map);
}
