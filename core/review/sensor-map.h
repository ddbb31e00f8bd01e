/* One channel, processed, gridded and picked. The raw readings stay as they are. */
#pragma once

#include <gio/gio.h>

#include "core/model/notebook.h"
#include "core/review/grid.h"
#include "core/review/palette.h"

typedef enum {
    TL_LAG_OFF,
    TL_LAG_GIVEN,
    TL_LAG_FOUND,
    TL_LAG_NOT_FOUND, /* no anomaly shows on passes that run opposite ways */
    TL_LAG_NO_TIME,   /* the readings have no times */
} TlLagSource;

/* An anomaly that was picked automatically. */
typedef struct {
    TlPoint at;
    double peak; /* the reading furthest from the background, less the background */
    double size; /* m across, at half its peak */
    gboolean is_dipole;
} TlAnomaly;

typedef struct {
    double lag; /* s, as applied */
    TlLagSource lag_source;
    guint spikes;            /* readings that were replaced */
    double background;       /* the median of the processed values */
    double noise;            /* their robust standard deviation */
    double reach, threshold; /* as used */
    TlGrid *grid;
    TlPalette palette;       /* that suits the data */
    GArray *picks;           /* of TlAnomaly, strongest first */
    gboolean has_more_picks; /* than TL_MAX_PICKS */
} TlSensorMap;

#define TL_MAX_PICKS 20000

/*
 * Fills in `sensed` and `values` of a GPtrArray of TlTrace, of which at least one has a good
 * reading with a value. `swath` is 0 where it is not known.
 */
TlSensorMap *tl_sensor_map_new(const GPtrArray *traces, const TlProcessing *processing,
                               double swath, GCancellable *cancellable, GError **error);
void tl_sensor_map_free(TlSensorMap *map);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSensorMap, tl_sensor_map_free)
