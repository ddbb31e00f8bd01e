/* Every reading as a row of a table; or the track of the good ones as lines. */
#include <glib/gi18n-lib.h>

#include "core/report/feature-file.h"
#include "core/report/projection.h"
#include "core/report/rows.h"

#define FIELD_OF_TRAIT(trait) (&tl_sample_fields[TL_SAMPLE_FIELDS - TL_TRAITS + (trait)])

/* A column that no trace has is left out: read back, an empty fix would reject every reading. */
typedef struct {
    const TlReview *review;
    TlProjection *projection;
    TlRows *rows;
    gboolean has_time, has_trait[TL_TRAITS];
    gboolean is_adrift; /* so that longitude and latitude would mean nothing */
    int decimals;       /* of processed values */
    guint line;         /* the number of the one that is being written */
} Table;

static void find_columns(Table *table)
{
    for (guint i = 0; i < table->review->traces->len; i++) {
        const TlReadings *readings = tl_review_trace(table->review, i)->readings;

        table->has_time |= readings->time != NULL;
        for (TlTrait trait = 0; trait < TL_TRAITS; trait++)
            table->has_trait[trait] |= readings->traits[trait] != NULL;
    }
}

static void add_joined_name(TlRows *rows, const char *start, const char *end)
{
    g_autofree char *name = g_strconcat(start, end, NULL);

    tl_rows_add_text(rows, name);
}

static gboolean write_header(const Table *table, GError **error)
{
    TlRows *rows = table->rows;
    const char *channel = table->review->channel;

    tl_rows_start_header(rows, table->review, table->is_adrift ? "local" : "WGS 84");
    if (table->has_time)
        tl_rows_add_word(rows, "time");
    tl_rows_add_word(rows, table->is_adrift ? "x" : "lon");
    tl_rows_add_word(rows, table->is_adrift ? "y" : "lat");
    if (table->has_trait[TL_TRAIT_FIX])
        tl_rows_add_word(rows, tl_trait_name(TL_TRAIT_FIX));
    if (channel != NULL) {
        tl_rows_add_text(rows, channel);
        add_joined_name(rows, channel, "_processed");
        if (!table->is_adrift) {
            tl_rows_add_word(rows, "sensed_lon");
            tl_rows_add_word(rows, "sensed_lat");
        }
        add_joined_name(rows, "sensed_", tl_projection_axis(table->projection, 0));
        add_joined_name(rows, "sensed_", tl_projection_axis(table->projection, 1));
    }
    tl_rows_add_word(rows, "verdict");
    tl_rows_add_word(rows, "line");
    for (TlTrait trait = TL_TRAIT_FIX + 1; trait < TL_TRAITS; trait++) {
        if (table->has_trait[trait])
            tl_rows_add_word(rows, tl_trait_name(trait));
    }
    if (table->review->simulated)
        tl_rows_add_word(rows, "simulated");
    return tl_rows_end_row(rows, error);
}

static void add_point(TlRows *rows, TlPoint point, int decimals)
{
    tl_rows_add_number(rows, point.x, decimals);
    tl_rows_add_number(rows, point.y, decimals);
}

static void add_raw_place(const Table *table, TlLonLat place)
{
    if (!tl_lonlat_is_valid(place))
        add_point(table->rows, (TlPoint){NAN, NAN}, 0);
    else if (table->is_adrift)
        add_point(table->rows, tl_frame_to_local(table->review->frame, place), 4);
    else
        add_point(table->rows, (TlPoint){place.lon, place.lat}, 9);
}

static void add_values(const Table *table, const TlTrace *trace, guint index)
{
    TlPoint sensed = trace->sensed != NULL ? trace->sensed[index] : (TlPoint){NAN, NAN};

    tl_rows_add_number(table->rows, trace->raw != NULL ? trace->raw[index] : NAN, TL_EXACT);
    tl_rows_add_number(table->rows, trace->values != NULL ? trace->values[index] : NAN,
                       table->decimals);
    if (!table->is_adrift)
        add_raw_place(table, isnan(sensed.x) ? (TlLonLat){NAN, NAN}
                                             : tl_frame_to_lonlat(table->review->frame, sensed));
    add_point(table->rows, tl_projection_from_frame(table->projection, sensed),
              table->projection->decimals);
}

static void add_trait(const Table *table, const TlReadings *readings, TlTrait trait, guint index)
{
    if (table->has_trait[trait])
        tl_rows_add_number(table->rows, tl_readings_trait(readings, trait, index),
                           FIELD_OF_TRAIT(trait)->decimals);
}

/* Each spell starts a line, and rejected readings stay with the line before them. */
static gboolean write_trace(Table *table, const TlTrace *trace, GError **error)
{
    const TlReadings *readings = trace->readings;
    guint spell = 1;

    for (guint i = 0; i < readings->count; i++) {
        gboolean starts_spell =
            spell < trace->spells->len && g_array_index(trace->spells, TlSpell, spell).first == i;

        spell += starts_spell;
        if (i == 0 || starts_spell)
            tl_rows_start_line(table->rows, ++table->line);
        if (table->has_time)
            tl_rows_add_number(table->rows, readings->time != NULL ? readings->time[i] : NAN, 3);
        add_raw_place(table, readings->at[i]);
        add_trait(table, readings, TL_TRAIT_FIX, i);
        if (table->review->channel != NULL)
            add_values(table, trace, i);
        tl_rows_add_word(table->rows, tl_reading_verdict_name(trace->verdicts[i]));
        tl_rows_add_number(table->rows, table->line, 0);
        for (TlTrait trait = TL_TRAIT_FIX + 1; trait < TL_TRAITS; trait++)
            add_trait(table, readings, trait, i);
        if (table->review->simulated)
            tl_rows_add_word(table->rows, readings->simulated ? "1" : "0");
        if (!tl_rows_end_row(table->rows, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tl_write_reading_rows(const TlProductJob *job, GError **error)
{
    const TlReview *review = job->review;
    g_autoptr(TlProjection) projection = tl_projection_new(job, error);
    g_autoptr(TlRows) rows = projection != NULL ? tl_rows_new(job, NULL, error) : NULL;
    Table table = {review, projection, rows, .is_adrift = tl_review_is_adrift(review),
                   .decimals = tl_review_value_decimals(review)};

    find_columns(&table);
    if (rows == NULL || !write_header(&table, error))
        return FALSE;
    for (guint i = 0; i < review->traces->len; i++) {
        if (!write_trace(&table, tl_review_trace(review, i), error))
            return FALSE;
    }
    return tl_rows_finish(rows, error);
}

/* Its stations from `first` up to `end`. */
static gboolean write_line(TlFeatures *features, TlFrame *frame, const TlTrace *trace, guint first,
                           guint end, guint number, GError **error)
{
    g_autofree char *name = g_strdup_printf(_("Line %u"), number);
    TlAttribute source = {"source", trace->readings->name};

    tl_features_start_line(features, &(TlFeature){name, &source, 1});
    for (guint i = first; i < end; i++) {
        if (!tl_features_add_vertex(
                features,
                tl_frame_to_lonlat(frame, g_array_index(trace->stations, TlStation, i).at), error))
            return FALSE;
    }
    tl_features_end_line(features);
    return TRUE;
}

gboolean tl_write_track_features(const TlProductJob *job, GError **error)
{
    g_autoptr(TlFeatures) features = tl_features_new(job, error);
    guint lines = 0;

    if (features == NULL)
        return FALSE;
    for (guint t = 0; t < job->review->traces->len; t++) {
        const TlTrace *trace = tl_review_trace(job->review, t);

        for (guint first = 0, end = 1; first < trace->stations->len; first = end++) {
            while (end < trace->stations->len &&
                   g_array_index(trace->stations, TlStation, end).is_joined)
                end++;
            if (end - first > 1 &&
                !write_line(features, job->review->frame, trace, first, end, ++lines, error))
                return FALSE;
        }
    }
    if (lines == 0)
        tl_warn(job->warnings, _("No two good readings follow on from each other, so there is no "
                                 "line; check the accepted fix and the longest step"));
    return tl_features_finish(features, error);
}
