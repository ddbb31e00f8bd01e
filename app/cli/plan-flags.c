#include "app/cli/plan-flags.h"

#include <glib/gi18n.h>

#include "app/cli/cli.h"
#include "core/base/error.h"
#include "core/base/number.h"

static gboolean is_given(const TlPlanFlags *flags, const char *key)
{
    return g_hash_table_contains(flags->numbers, key);
}

static gboolean parse_parameter(const char *flag, const char *text, gpointer data, GError **error)
{
    TlPlanFlags *flags = data;
    TlSurvey *survey = &flags->mission->survey;
    const TlParameter *of_survey = tl_parameter_find(tl_survey_parameters, flag + 2);
    double value = 0;

    g_hash_table_insert(flags->numbers, g_strdup(flag + 2), NULL);
    if (g_str_equal(flag, "--heading")) {
        survey->heading_mode =
            g_ascii_strcasecmp(text, "auto") == 0 ? TL_HEADING_AUTO : TL_HEADING_FIXED;
        if (survey->heading_mode == TL_HEADING_AUTO)
            return TRUE;
    } else if (g_str_equal(flag, "--margin")) {
        survey->has_margin = g_ascii_strcasecmp(text, "none") != 0;
        if (!survey->has_margin)
            return TRUE;
    }
    if (!tl_cli_parse_number(flag, text, &value, error))
        return FALSE;
    if (of_survey != NULL)
        tl_parameter_set(of_survey, survey, value);
    g_hash_table_insert(flags->numbers, g_strdup(flag + 2), g_memdup2(&value, sizeof value));
    return TRUE;
}

static gboolean parse_order(const char *flag, const char *text, gpointer data, GError **error)
{
    TlPlanFlags *flags = data;

    g_hash_table_insert(flags->numbers, g_strdup(flag + 2), NULL);
    return tl_order_from_name(text, &flags->mission->survey.order) ||
           tl_cli_refuse(flag, text, "best, interleaved, sequential", error);
}

static gboolean parse_rig(const char *flag, const char *text, gpointer data, GError **error)
{
    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        if (g_ascii_strcasecmp(text, preset->id) == 0) {
            ((TlPlanFlags *)data)->preset = preset;
            return TRUE;
        }
    }
    return tl_cli_refuse(flag, text, "coil, magnetometer, robot", error);
}

static gboolean parse_place(const char *flag, const char *text, gpointer data, GError **error)
{
    TlSurvey *survey = &((TlPlanFlags *)data)->mission->survey;
    gboolean is_anchor = g_str_equal(flag, "--anchor");
    g_auto(GStrv) parts = g_strsplit(text, ",", 0);
    TlGeoPose pose = {{0, 0}, 0};

    if (g_strv_length(parts) != (is_anchor ? 2 : 3) || !tl_number_parse(parts[0], &pose.at.lat) ||
        !tl_number_parse(parts[1], &pose.at.lon) ||
        (!is_anchor && !tl_number_parse(parts[2], &pose.heading_deg)))
        return tl_cli_refuse(flag, text, is_anchor ? _("LAT,LON") : _("LAT,LON,HEADING"), error);
    if (is_anchor) {
        survey->has_anchor = TRUE;
        survey->anchor = pose.at;
    } else if (g_str_equal(flag, "--start")) {
        survey->has_start = TRUE;
        survey->start = pose;
    } else {
        survey->has_end = TRUE;
        survey->end = pose;
    }
    return TRUE;
}

static gboolean parse_edge(const char *flag, const char *text, gpointer data, GError **error)
{
    gint64 number = 0;

    if (!g_ascii_string_to_signed(text, 10, 1, G_MAXINT, &number, NULL))
        return tl_cli_refuse(flag, text, _("a number from 1"), error);
    ((TlPlanFlags *)data)->edge = (int)number;
    return TRUE;
}

static void add_parameters(GOptionGroup *group, const TlParameter *table, gconstpointer defaults)
{
    for (; table->key != NULL; table++) {
        const char *usual = g_str_equal(table->key, "heading")  ? "auto"
                            : g_str_equal(table->key, "margin") ? "none"
                            : g_str_equal(table->key, "swath")  ? _("the spacing")
                                                                : NULL;

        tl_cli_add_parameter(group, table, parse_parameter, defaults, usual);
    }
}

void tl_plan_flags_add(TlPlanFlags *flags, GOptionContext *context)
{
    GOptionGroup *group = g_option_group_new("survey", _("Survey and rig:"),
                                             _("Show the options for survey and rig"), flags, NULL);
    const GOptionEntry entries[] = {
        {"order", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)parse_order,
         N_("best (the default), interleaved or sequential"), N_("ORDER")},
        {"along-edge", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)parse_edge,
         N_("Run the passes along the edge that leaves corner N of the fields"), "N"},
        {"anchor", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)parse_place,
         N_("Lay the lanes so that one runs through this place"), N_("LAT,LON")},
        {"start", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)parse_place,
         N_("Where the trailer starts, and its heading in degrees"), N_("LAT,LON,HEADING")},
        {"end", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)parse_place,
         N_("Where the trailer ends, and its heading in degrees"), N_("LAT,LON,HEADING")},
        {"cross-hatch", 0, 0, G_OPTION_ARG_NONE, &flags->mission->survey.cross_hatch,
         N_("Drive the field a second time, at right angles")},
        {"covered", 0, 0, G_OPTION_ARG_FILENAME, &flags->covered,
         N_("Leave out the ground under the shapes in this file"), N_("FILE")},
        {"rig", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)parse_rig,
         N_("Start from a preset and its spacing: coil, magnetometer or robot"), N_("NAME")},
        {NULL},
    };

    flags->numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
    add_parameters(group, tl_survey_parameters, &flags->mission->survey);
    g_option_group_add_entries(group, entries);
    add_parameters(group, tl_rig_parameters, &flags->mission->rig);
    g_option_context_add_group(context, group);
}

static gboolean choose_edge(TlMission *mission, guint number, GError **error)
{
    g_autoptr(TlFrame) frame = tl_site_frame(mission->site);
    guint passed = 0;

    for (guint i = 0; i < mission->site->shapes->len; i++) {
        const TlShape *shape = tl_site_shape(mission->site, i);
        g_autoptr(TlPolygon) polygon = tl_shape_to_polygon(shape, frame);
        const GArray *ring = polygon->rings->pdata[0];

        if (shape->role != TL_ROLE_FIELD)
            continue;
        if (number <= passed + ring->len) {
            TlPoint middle = tl_point_between(tl_ring_corner(ring, number - passed - 1),
                                              tl_ring_corner(ring, number - passed), 0.5);
            mission->survey.heading_mode = TL_HEADING_EDGE;
            mission->survey.edge = tl_frame_to_lonlat(frame, middle);
            return TRUE;
        }
        passed += ring->len;
    }
    g_set_error(error, TL_ERROR, TL_ERROR_INVALID, _("There is no edge %u: the fields have %u"),
                number, passed);
    tl_error_set_parameter(error, "along-edge");
    return FALSE;
}

/* Fills in, from `base`, all of the survey that no flag gave. */
static void inherit_survey(const TlPlanFlags *flags, const TlSurvey *base)
{
    TlSurvey *survey = &flags->mission->survey;

    for (const TlParameter *each = tl_survey_parameters; each->key != NULL; each++) {
        if (!is_given(flags, each->key))
            tl_parameter_set(each, survey, tl_parameter_get(each, base));
    }
    if (!is_given(flags, "order"))
        survey->order = base->order;
    if (!is_given(flags, "margin"))
        survey->has_margin = base->has_margin;
    if (!is_given(flags, "heading")) {
        survey->heading_mode = base->heading_mode;
        survey->edge = base->edge;
    }
    if (!survey->has_anchor)
        survey->anchor = base->anchor;
    if (!survey->has_start)
        survey->start = base->start;
    if (!survey->has_end)
        survey->end = base->end;
    survey->has_anchor |= base->has_anchor;
    survey->has_start |= base->has_start;
    survey->has_end |= base->has_end;
    survey->cross_hatch |= base->cross_hatch;
}

gboolean tl_plan_flags_finish(TlPlanFlags *flags, const TlMission *base, GError **error)
{
    TlMission *mission = flags->mission;
    const TlRigPreset *preset = flags->preset != NULL ? flags->preset : tl_rig_presets;
    gboolean inherits_rig = base != NULL && flags->preset == NULL;
    const TlRig *rig = inherits_rig ? &base->rig : &preset->rig;
    const char *rig_name = inherits_rig ? base->rig_name : preset->name;

    if (base != NULL)
        inherit_survey(flags, &base->survey);
    mission->rig = *rig;
    if (flags->preset == NULL && base == NULL)
        mission->rig.swath = mission->survey.spacing;
    else if (flags->preset != NULL && !is_given(flags, "spacing"))
        mission->survey.spacing = preset->rig.swath;
    for (const TlParameter *parameter = tl_rig_parameters; parameter->key != NULL; parameter++) {
        const double *value = g_hash_table_lookup(flags->numbers, parameter->key);
        if (value != NULL)
            tl_parameter_set(parameter, &mission->rig, *value);
    }
    g_free(mission->rig_name);
    mission->rig_name = g_strdup(tl_rig_equal(&mission->rig, rig) ? rig_name : "");
    return flags->edge == 0 ||
           (tl_site_check(mission->site, error) && choose_edge(mission, (guint)flags->edge, error));
}

/* A longer hitch offset folds the rig further, and a shorter one swings the robot wider. */
static gboolean rig_demands_more(const TlRig *rig, const TlRig *than)
{
    return rig->swath < than->swath || rig->turn_radius > than->turn_radius ||
           rig->hitch_offset != than->hitch_offset || rig->tongue > than->tongue ||
           rig->width > than->width || rig->max_hitch_deg < than->max_hitch_deg ||
           rig->max_yaw_rate < than->max_yaw_rate;
}

/* All that differ, since half of one rig and half of another is neither. */
static void append_rig_flags(GString *out, const TlPlanFlags *flags, TlRig own)
{
    const TlRig *used = &flags->mission->rig;

    for (const TlParameter *each = tl_rig_parameters; each->key != NULL; each++) {
        if (is_given(flags, each->key))
            tl_parameter_set(each, &own, tl_parameter_get(each, used));
    }
    if (flags->preset != NULL || !rig_demands_more(&own, used))
        return;
    for (const TlParameter *each = tl_rig_parameters; each->key != NULL; each++) {
        if (tl_parameter_get(each, &own) != tl_parameter_get(each, used))
            tl_parameter_append_flag(out, each, &own);
    }
}

void tl_plan_flags_warn_if_laxer(const TlPlanFlags *flags, const TlMission *own,
                                 GPtrArray *warnings)
{
    const TlSurvey *used = &flags->mission->survey;
    g_autoptr(GString) lost = g_string_new(NULL);

    if (!is_given(flags, "clearance") && own->survey.clearance > used->clearance)
        tl_parameter_append_flag(lost, tl_parameter_find(tl_survey_parameters, "clearance"),
                                 &own->survey);
    if (!is_given(flags, "margin") && own->survey.has_margin)
        tl_parameter_append_flag(lost, tl_parameter_find(tl_survey_parameters, "margin"),
                                 &own->survey);
    append_rig_flags(lost, flags, own->rig);
    if (lost->len > 0)
        tl_warn(warnings,
                _("The file’s own settings are more demanding than the defaults, which were used. "
                  "To keep them, add %s"),
                lost->str + 1);
}

void tl_plan_flags_clear(TlPlanFlags *flags)
{
    g_clear_pointer(&flags->covered, g_free);
    g_clear_pointer(&flags->numbers, g_hash_table_unref);
}
