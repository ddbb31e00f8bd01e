#include "core/model/sample.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"

const TlSampleField tl_sample_fields[TL_SAMPLE_FIELDS] = {
    {"time", G_STRUCT_OFFSET(TlSample, time), 3},
    {"lon", G_STRUCT_OFFSET(TlSample, trailer.at.lon), 9},
    {"lat", G_STRUCT_OFFSET(TlSample, trailer.at.lat), 9},
    {"fix", G_STRUCT_OFFSET(TlSample, fix), 0},
    {"heading_deg", G_STRUCT_OFFSET(TlSample, trailer.heading_deg), 2},
    {"hitch_deg", G_STRUCT_OFFSET(TlSample, hitch_deg), 2},
    {"speed", G_STRUCT_OFFSET(TlSample, speed), 3},
    {"yaw_rate", G_STRUCT_OFFSET(TlSample, yaw_rate), 3},
    {"progress", G_STRUCT_OFFSET(TlSample, progress), 3},
    {"cross_track", G_STRUCT_OFFSET(TlSample, cross_track), 4},
    {"battery", G_STRUCT_OFFSET(TlSample, battery), 1},
    {"state", G_STRUCT_OFFSET(TlSample, state), 0},
    {"satellites", G_STRUCT_OFFSET(TlSample, satellites), 0},
    {"trailer_estimated", G_STRUCT_OFFSET(TlSample, estimated), 0},
};

static const char *const STATE_NAMES[] = {
    [TL_STATE_IDLE] = "idle",
    [TL_STATE_PREPARING] = "preparing",
    [TL_STATE_APPROACHING] = "approaching",
    [TL_STATE_DRIVING] = "driving",
    [TL_STATE_PAUSED] = "paused",
    [TL_STATE_MANUAL] = "manual",
    [TL_STATE_STOPPED] = "stopped",
};

TlSample tl_sample_unknown(void)
{
    TlSample sample = {0};

    for (guint i = 0; i < TL_SAMPLE_FIELDS + TL_MAX_CHANNELS; i++)
        tl_sample_set(&sample, i, NAN);
    return sample;
}

double tl_sample_get(const TlSample *sample, guint column)
{
    if (column >= TL_SAMPLE_FIELDS)
        return sample->channels[column - TL_SAMPLE_FIELDS];
    return G_STRUCT_MEMBER(const double, sample, tl_sample_fields[column].offset);
}

void tl_sample_set(TlSample *sample, guint column, double value)
{
    if (column >= TL_SAMPLE_FIELDS)
        sample->channels[column - TL_SAMPLE_FIELDS] = value;
    else
        G_STRUCT_MEMBER(double, sample, tl_sample_fields[column].offset) = value;
}

void tl_sample_append(GString *out, const TlSample *sample, guint column, const char *unknown)
{
    double value = tl_sample_get(sample, column);

    if (!isfinite(value))
        g_string_append(out, unknown);
    else if (column < TL_SAMPLE_FIELDS)
        tl_number_append(out, value, tl_sample_fields[column].decimals);
    else
        tl_number_append_exact(out, value);
}

gboolean tl_sample_is_placed(const TlSample *sample)
{
    return sample->fix == TL_FIX_RTK && tl_lonlat_is_valid(sample->trailer.at) &&
           isfinite(sample->trailer.heading_deg);
}

const char *tl_robot_state_name(TlRobotState state)
{
    return STATE_NAMES[state];
}

gboolean tl_robot_state_from_name(const char *name, TlRobotState *state)
{
    for (guint i = 0; i < G_N_ELEMENTS(STATE_NAMES); i++) {
        if (g_strcmp0(name, STATE_NAMES[i]) == 0) {
            *state = (TlRobotState)i;
            return TRUE;
        }
    }
    return FALSE;
}

const char *tl_fix_describe(double fix)
{
    if (fix == TL_FIX_RTK)
        return _("RTK fixed");
    if (fix == TL_FIX_RTK_FLOAT)
        return _("RTK float");
    return fix > TL_FIX_NONE ? _("No RTK") : _("No fix");
}
