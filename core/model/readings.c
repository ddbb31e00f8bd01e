#include "core/model/readings.h"

#include <string.h>

#include "core/base/pages.h"

/* Time, longitude and latitude come before the traits among a sample's fields. */
#define FIRST_TRAIT_FIELD 3
G_STATIC_ASSERT(FIRST_TRAIT_FIELD + TL_TRAITS == TL_SAMPLE_FIELDS);

TlReadings *tl_readings_new(const char *name, const char *format, const char *const *channels)
{
    g_return_val_if_fail(g_strv_length((GStrv)channels) <= TL_READINGS_MAX_CHANNELS, NULL);

    TlReadings *readings = g_atomic_rc_box_new0(TlReadings);
    readings->name = g_strdup(name);
    readings->format = format;
    readings->channels = g_strdupv((GStrv)channels);
    readings->warnings = g_ptr_array_new_with_free_func(g_free);
    tl_readings_grow(readings, 0);
    return readings;
}

TlReadings *tl_readings_ref(TlReadings *readings)
{
    return g_atomic_rc_box_acquire(readings);
}

static void readings_clear(gpointer data)
{
    TlReadings *readings = data;

    for (guint i = 0; i < TL_TRAITS; i++)
        g_free(readings->traits[i]);
    for (guint i = 0; i < TL_READINGS_MAX_CHANNELS; i++)
        g_free(readings->values[i]);
    g_free(readings->name);
    g_free(readings->crs);
    g_ptr_array_unref(readings->warnings);
    g_free(readings->at);
    g_free(readings->starts_line);
    g_free(readings->time);
    g_strfreev(readings->channels);
}

void tl_readings_unref(TlReadings *readings)
{
    g_atomic_rc_box_release_full(readings, readings_clear);
}

static void blank_doubles(double *column, guint first, guint end)
{
    for (guint i = first; column != NULL && i < end; i++)
        column[i] = NAN;
}

static void blank_floats(float *column, guint first, guint end)
{
    for (guint i = first; column != NULL && i < end; i++)
        column[i] = NAN;
}

void tl_readings_add_time(TlReadings *readings)
{
    if (readings->time != NULL)
        return;
    readings->time = g_new(double, readings->room);
    blank_doubles(readings->time, 0, readings->count);
}

void tl_readings_add_trait(TlReadings *readings, TlTrait trait)
{
    if (readings->traits[trait] != NULL)
        return;
    readings->traits[trait] = g_new(float, readings->room);
    blank_floats(readings->traits[trait], 0, readings->count);
}

static void make_room(TlReadings *readings, guint room)
{
    readings->room = room;
    readings->at = g_renew(TlLonLat, readings->at, room);
    readings->starts_line = g_renew(guint8, readings->starts_line, room);
    if (readings->time != NULL)
        readings->time = g_renew(double, readings->time, room);
    for (guint i = 0; i < TL_TRAITS; i++) {
        if (readings->traits[i] != NULL)
            readings->traits[i] = g_renew(float, readings->traits[i], room);
    }
    for (guint i = 0; readings->channels[i] != NULL; i++)
        readings->values[i] = g_renew(double, readings->values[i], room);
}

void tl_readings_reserve(TlReadings *readings, guint rows)
{
    if (rows <= readings->room)
        return;
    make_room(readings, rows);
    tl_pages_enlarge(readings->at, rows * sizeof(TlLonLat));
    tl_pages_enlarge(readings->time, rows * sizeof(double));
    for (guint i = 0; i < TL_TRAITS; i++)
        tl_pages_enlarge(readings->traits[i], rows * sizeof(float));
    for (guint i = 0; readings->channels[i] != NULL; i++)
        tl_pages_enlarge(readings->values[i], rows * sizeof(double));
}

guint tl_readings_grow(TlReadings *readings, guint rows)
{
    guint first = readings->count, end = first + rows;

    if (end >= readings->room)
        make_room(readings, MAX(end + 1, 2 * readings->room));
    for (guint i = first; i < end; i++)
        readings->at[i] = (TlLonLat){NAN, NAN};
    memset(readings->starts_line + first, 0, rows);
    blank_doubles(readings->time, first, end);
    for (guint i = 0; i < TL_TRAITS; i++)
        blank_floats(readings->traits[i], first, end);
    for (guint i = 0; readings->channels[i] != NULL; i++)
        blank_doubles(readings->values[i], first, end);
    readings->count = end;
    return first;
}

TlReadings *tl_readings_new_for_run(const char *name, const TlRun *run)
{
    TlReadings *readings = tl_readings_new(name, "run", (const char *const *)run->channels);

    readings->simulated = run->simulated;
    readings->is_dated = TRUE;
    tl_readings_add_time(readings);
    for (TlTrait trait = 0; trait < TL_TRAIT_ESTIMATED; trait++)
        tl_readings_add_trait(readings, trait);
    return readings;
}

void tl_readings_add_samples(TlReadings *readings, const TlSample *samples, guint count)
{
    guint row = tl_readings_grow(readings, count);

    for (const TlSample *sample = samples; sample < samples + count; sample++, row++) {
        readings->time[row] = sample->time;
        readings->at[row] = sample->trailer.at;
        if (!isnan(sample->estimated))
            tl_readings_add_trait(readings, TL_TRAIT_ESTIMATED);
        for (guint i = 0; i < TL_TRAITS; i++) {
            if (readings->traits[i] != NULL)
                readings->traits[i][row] = (float)tl_sample_get(sample, FIRST_TRAIT_FIELD + i);
        }
        for (guint i = 0; readings->channels[i] != NULL; i++)
            readings->values[i][row] = sample->channels[i];
        readings->tally.no_position += !tl_lonlat_is_valid(sample->trailer.at);
    }
}

TlSample tl_readings_sample(const TlReadings *readings, guint index)
{
    TlSample sample = tl_sample_unknown();

    sample.time = readings->time != NULL ? readings->time[index] : NAN;
    sample.trailer.at = readings->at[index];
    for (TlTrait trait = 0; trait < TL_TRAITS; trait++)
        tl_sample_set(&sample, FIRST_TRAIT_FIELD + trait,
                      tl_readings_trait(readings, trait, index));
    return sample;
}

const char *tl_trait_name(TlTrait trait)
{
    return tl_sample_fields[FIRST_TRAIT_FIELD + trait].name;
}

const double *tl_readings_channel(const TlReadings *readings, const char *name)
{
    for (guint i = 0; readings->channels[i] != NULL; i++) {
        if (g_strcmp0(readings->channels[i], name) == 0)
            return readings->values[i];
    }
    return NULL;
}
