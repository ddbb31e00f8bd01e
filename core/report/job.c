#include "core/report/job.h"

#include <glib/gi18n-lib.h>

#define LAST_DATE 2.5e11 /* Unix seconds; GLib stops at the year 9999 */

int tl_review_value_decimals(const TlReview *review)
{
    const TlSensorMap *map = review->map;

    if (map == NULL)
        return 3;

    double detail = map->noise > 0 ? map->noise : (map->palette.high - map->palette.low) / 100;
    return detail > 0 ? (int)CLAMP(3 - floor(log10(detail)), 3, 12) : 3;
}

gboolean tl_review_is_local(const TlReview *review)
{
    for (guint i = 0; i < review->traces->len; i++) {
        const TlReadings *readings = tl_review_trace(review, i)->readings;

        if (readings->is_local &&
            tl_lonlat_equal(readings->local_origin, tl_frame_get_origin(review->frame)))
            return TRUE;
    }
    return FALSE;
}

gboolean tl_review_is_adrift(const TlReview *review)
{
    return tl_review_is_local(review) &&
           tl_lonlat_equal(tl_frame_get_origin(review->frame), (TlLonLat){0, 0});
}

gboolean tl_review_find_dates(const TlReview *review, GDateTime **first, GDateTime **last)
{
    double from = INFINITY, to = -INFINITY;

    for (guint t = 0; t < review->traces->len; t++) {
        const TlTrace *trace = tl_review_trace(review, t);
        const double *time = trace->readings->is_dated ? trace->readings->time : NULL;

        for (guint i = 0; time != NULL && i < trace->readings->count; i++) {
            /* A rejected reading's clock is trusted only where there is no other. */
            if (trace->verdicts[i] == TL_READING_GOOD ||
                (trace->spells->len == 0 && trace->verdicts[i] != TL_READING_BAD_TIME)) {
                from = fmin(from, time[i]);
                to = fmax(to, time[i]);
            }
        }
    }
    if (!(from >= 0 && from <= to && to < LAST_DATE))
        return FALSE;
    *first = g_date_time_new_from_unix_utc((gint64)from);
    *last = g_date_time_new_from_unix_utc((gint64)to);
    return TRUE;
}

guint *tl_review_items_of_targets(const TlReview *review)
{
    guint *items = g_new(guint, review->targets->len + 1);

    for (guint i = 0; i < review->targets->len; i++)
        items[i] = TL_NO_TARGET;
    for (guint i = 0; i < review->matches->len; i++) {
        guint target = g_array_index(review->matches, TlMatch, i).target;

        if (target != TL_NO_TARGET)
            items[target] = i;
    }
    return items;
}

void tl_product_warn_if_adrift(const TlProductJob *job)
{
    if (tl_review_is_adrift(job->review))
        tl_warn(job->warnings,
                _("Local coordinates are not tied to the Earth, and were put at 0° N "
                  "0° E; to tie them, give the system as local:LAT,LON"));
}
