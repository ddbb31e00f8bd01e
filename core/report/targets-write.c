/* The list of targets, with the same attributes in every format. */
#include <glib/gi18n-lib.h>

#include "core/report/feature-file.h"
#include "core/report/projection.h"
#include "core/report/rows.h"

#define ATTRIBUTES 13
#define PLACE_ATTRIBUTES 2 /* lon and lat come first; a feature has them in its geometry */

typedef struct {
    TlAttribute of[ATTRIBUTES];
} Attributes;

/* `item` is the index of the known item that the target stands for, or TL_NO_TARGET. */
static Attributes describe(const TlReview *review, const TlProjection *projection,
                           const TlTarget *target, guint item)
{
    TlPoint at = tl_projection_from_frame(projection, target->at);
    gboolean is_known = item != TL_NO_TARGET;

    return (Attributes){{
        {"lon", NULL, target->place.lon, 9},
        {"lat", NULL, target->place.lat, 9},
        {"peak", NULL, target->peak, tl_review_value_decimals(review)},
        {"number", NULL, target->number, 0},
        {tl_projection_axis(projection, 0), NULL, at.x, projection->decimals - 1},
        {tl_projection_axis(projection, 1), NULL, at.y, projection->decimals - 1},
        {"size_m", NULL, target->size, 2},
        {"dipole", target->is_dipole ? "yes" : "no"},
        {"source", target->is_picked ? "picked" : "hand"},
        {"note", target->note},
        {"item", is_known ? g_array_index(review->notebook->items, TlKnownItem, item).name : ""},
        {"offset_m", NULL, is_known ? g_array_index(review->matches, TlMatch, item).offset : NAN,
         3},
        /* Not "crs", which a reader would take to be that of lon and lat. */
        {"projection", projection->code},
    }};
}

static gboolean write_header(TlRows *rows, const TlReview *review, const TlProjection *projection,
                             GError **error)
{
    Attributes attributes = describe(review, projection, &(TlTarget){.at = {0, 0}}, TL_NO_TARGET);
    g_autofree char *system = g_strconcat("lon, lat in WGS 84; others in ", projection->name, NULL);

    tl_rows_start_header(rows, review, system);
    for (guint i = 0; i < ATTRIBUTES; i++)
        tl_rows_add_word(rows, attributes.of[i].key);
    if (!tl_rows_end_row(rows, error))
        return FALSE;
    tl_rows_start_line(rows, 1);
    return TRUE;
}

gboolean tl_write_target_rows(const TlProductJob *job, GError **error)
{
    const TlReview *review = job->review;
    g_autoptr(TlProjection) projection = tl_projection_new(job, error);
    g_autoptr(TlRows) rows = projection != NULL ? tl_rows_new(job, NULL, error) : NULL;
    g_autofree guint *items = tl_review_items_of_targets(review);

    if (rows == NULL || !write_header(rows, review, projection, error))
        return FALSE;
    for (guint i = 0; i < review->targets->len; i++) {
        Attributes attributes =
            describe(review, projection, &g_array_index(review->targets, TlTarget, i), items[i]);

        for (const TlAttribute *cell = attributes.of; cell < attributes.of + ATTRIBUTES; cell++) {
            if (cell->text != NULL)
                tl_rows_add_text(rows, cell->text);
            else
                tl_rows_add_number(rows, cell->number, cell->decimals);
        }
        if (!tl_rows_end_row(rows, error))
            return FALSE;
    }
    return tl_rows_finish(rows, error);
}

gboolean tl_write_target_features(const TlProductJob *job, GError **error)
{
    const TlReview *review = job->review;
    g_autoptr(TlProjection) projection = tl_projection_new(job, error);
    g_autoptr(TlFeatures) features = projection != NULL ? tl_features_new(job, error) : NULL;
    g_autofree guint *items = tl_review_items_of_targets(review);

    if (features == NULL)
        return FALSE;
    for (guint i = 0; i < review->targets->len; i++) {
        const TlTarget *target = &g_array_index(review->targets, TlTarget, i);
        Attributes attributes = describe(review, projection, target, items[i]);
        g_autofree char *name = g_strdup_printf(_("Target %u"), target->number);
        TlFeature feature = {name, attributes.of + PLACE_ATTRIBUTES, ATTRIBUTES - PLACE_ATTRIBUTES};

        if (!tl_features_add_point(features, &feature, target->place, error))
            return FALSE;
    }
    return tl_features_finish(features, error);
}
