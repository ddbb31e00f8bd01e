#include "core/model/survey.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"

static const char *const ORDER_NAMES[] = {"best", "interleaved", "sequential"};

const TlParameter tl_survey_parameters[] = {
    {"spacing", N_("Spacing"), N_("m"), N_("Between neighbouring passes"), 0.05, 500,
     G_STRUCT_OFFSET(TlSurvey, spacing)},
    {"clearance", N_("Clearance"), N_("m"), N_("From the rig’s side to obstacles and fence"), 0,
     100, G_STRUCT_OFFSET(TlSurvey, clearance)},
    {"speed", N_("Speed"), N_("m/s"), N_("On straight ground"), 0.01, 30,
     G_STRUCT_OFFSET(TlSurvey, speed)},
    {"run-in", N_("Run-in"), N_("m"), N_("Straight way before each pass, for sensors to settle"), 0,
     200, G_STRUCT_OFFSET(TlSurvey, run_in)},
    {"overhang", N_("Overhang"), N_("m"),
     N_("Ground that juts no further past a lane is left, rather than given another"), 0, 0.02,
     G_STRUCT_OFFSET(TlSurvey, overhang)},
    {"margin", N_("Margin"), N_("m"), N_("A fence this far outside the field; 0 never leaves it"),
     0, 1000, G_STRUCT_OFFSET(TlSurvey, margin)},
    {"heading", N_("Heading"), N_("degrees"), N_("Of the passes, clockwise from true north"), -360,
     360, G_STRUCT_OFFSET(TlSurvey, heading_deg)},
    {NULL},
};

TlSurvey tl_survey_default(void)
{
    return (TlSurvey){.spacing = 1, .clearance = 0.5, .speed = 0.75};
}

static gboolean same_pose(TlGeoPose a, TlGeoPose b)
{
    return tl_lonlat_equal(a.at, b.at) && a.heading_deg == b.heading_deg;
}

gboolean tl_survey_equal(const TlSurvey *a, const TlSurvey *b)
{
    return tl_parameters_equal(tl_survey_parameters, a, b) && a->order == b->order &&
           a->heading_mode == b->heading_mode && tl_lonlat_equal(a->edge, b->edge) &&
           a->cross_hatch == b->cross_hatch && a->has_margin == b->has_margin &&
           a->has_anchor == b->has_anchor && tl_lonlat_equal(a->anchor, b->anchor) &&
           a->has_start == b->has_start && same_pose(a->start, b->start) &&
           a->has_end == b->has_end && same_pose(a->end, b->end);
}

static gboolean check_pose(gboolean is_set, TlGeoPose pose, const char *key, const char *label,
                           GError **error)
{
    if (!is_set || (tl_lonlat_is_valid(pose.at) && isfinite(pose.heading_deg)))
        return TRUE;
    g_set_error(error, TL_ERROR, TL_ERROR_INVALID,
                _("%s is not a place on Earth: latitude runs to ±90° and longitude to ±180°"),
                label);
    tl_error_set_parameter(error, key);
    return FALSE;
}

gboolean tl_survey_check(const TlSurvey *survey, GError **error)
{
    return tl_parameters_check(tl_survey_parameters, survey, error) &&
           check_pose(survey->heading_mode == TL_HEADING_EDGE, (TlGeoPose){survey->edge, 0},
                      "heading", _("The chosen edge"), error) &&
           check_pose(survey->has_anchor, (TlGeoPose){survey->anchor, 0}, "anchor", _("The anchor"),
                      error) &&
           check_pose(survey->has_start, survey->start, "start", _("The start"), error) &&
           check_pose(survey->has_end, survey->end, "end", _("The end"), error);
}

const char *tl_order_name(TlOrder order)
{
    return ORDER_NAMES[order];
}

gboolean tl_order_from_name(const char *name, TlOrder *order)
{
    for (guint i = 0; i < G_N_ELEMENTS(ORDER_NAMES); i++) {
        if (g_ascii_strcasecmp(name, ORDER_NAMES[i]) == 0) {
            *order = (TlOrder)i;
            return TRUE;
        }
    }
    return FALSE;
}
