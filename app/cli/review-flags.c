#include "app/cli/review-flags.h"

#include <glib/gi18n.h>

#define OF_FLAGS(member) G_STRUCT_OFFSET(TlReviewFlags, member)

static const TlParameter CLOCK_OFFSET = {"clock-offset",
                                         N_("Clock offset"),
                                         N_("s"),
                                         N_("What to add to the sensor file’s times"),
                                         -1e10,
                                         1e10,
                                         OF_FLAGS(clock_offset)};

static gboolean take_number(const TlParameter *parameter, const char *flag, const char *text,
                            double *value, GError **error)
{
    return tl_cli_parse_number(flag, text, value, error) &&
           tl_parameter_check(parameter, *value, error);
}

static gboolean take_processing(const char *flag, const char *text, gpointer data, GError **error)
{
    TlProcessing *processing = &((TlReviewFlags *)data)->notebook->processing;
    const TlParameter *parameter = tl_parameter_find(tl_processing_parameters, flag + 2);
    gboolean is_auto = g_ascii_strcasecmp(text, "auto") == 0;
    double value = 0;

    if (g_str_equal(flag, "--lag"))
        processing->find_lag = is_auto;
    if (!(is_auto && parameter->min <= 0) && !take_number(parameter, flag, text, &value, error))
        return FALSE;
    tl_parameter_set(parameter, processing, value);
    return TRUE;
}

static gboolean take_limit(const char *flag, const char *text, gpointer data, GError **error)
{
    const TlParameter *parameter = tl_parameter_find(tl_limit_parameters, flag + 2);
    TlLimits *limits = &((TlReviewFlags *)data)->notebook->limits;

    return take_number(parameter, flag, text, G_STRUCT_MEMBER_P(limits, parameter->offset), error);
}

static gboolean take_own(const char *flag, const char *text, gpointer data, GError **error)
{
    TlReviewFlags *flags = data;

    if (g_str_equal(flag, "--clock-offset"))
        return take_number(&CLOCK_OFFSET, flag, text, &flags->clock_offset, error);
    if (g_str_equal(flag, "--swath"))
        return take_number(tl_parameter_find(tl_rig_parameters, "swath"), flag, text, &flags->swath,
                           error);
    return take_number(tl_parameter_find(tl_survey_parameters, flag + 2), flag, text,
                       g_str_equal(flag, "--margin") ? &flags->margin : &flags->clearance, error);
}

static gboolean take_fix(const char *flag, const char *text, gpointer data, GError **error)
{
    TlProcessing *processing = &((TlReviewFlags *)data)->notebook->processing;

    return tl_accepted_fix_from_name(text, &processing->accepted_fix) ||
           tl_cli_refuse(flag, text, "fixed, float, any", error);
}

static gboolean take_channel(const char *flag, const char *text, gpointer data, GError **error)
{
    TlNotebook *notebook = ((TlReviewFlags *)data)->notebook;

    g_free(notebook->channel);
    notebook->channel = g_strdup(text);
    return TRUE;
}

static void add_files(TlReviewFlags *flags, GOptionContext *context)
{
    const GOptionEntry entries[] = {
        {"site", 0, 0, G_OPTION_ARG_FILENAME, &flags->site,
         N_("The site, or the plan, whose coverage is to be proved"), N_("FILE")},
        {"sensor", 0, 0, G_OPTION_ARG_FILENAME, &flags->sensor,
         N_("Readings to be placed by the track, through their times"), N_("FILE")},
        {"items", 0, 0, G_OPTION_ARG_FILENAME, &flags->items,
         N_("Known items to compare the targets with"), N_("FILE")},
        {"grid", 0, 0, G_OPTION_ARG_FILENAME, &flags->outputs[TL_PRODUCT_GRID],
         N_("Write the sensor map"), "OUT.tif"},
        {"targets", 0, 0, G_OPTION_ARG_FILENAME, &flags->outputs[TL_PRODUCT_TARGETS],
         N_("Write the targets"), "OUT.csv"},
        {"gaps", 0, 0, G_OPTION_ARG_FILENAME, &flags->outputs[TL_PRODUCT_GAPS],
         N_("Write the gaps, as a site to plan"), "OUT.geojson"},
        {"report", 0, 0, G_OPTION_ARG_FILENAME, &flags->outputs[TL_PRODUCT_REPORT],
         N_("Write the report"), "OUT.pdf"},
        {"readings", 0, 0, G_OPTION_ARG_FILENAME, &flags->outputs[TL_PRODUCT_READINGS],
         N_("Write the readings, raw and processed"), "OUT.csv"},
        {"logs", 0, 0, G_OPTION_ARG_FILENAME, &flags->outputs[TL_PRODUCT_LOGS],
         N_("Write the four column logs"), "OUT.log"},
        {NULL},
    };

    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static GOptionGroup *add_group(TlReviewFlags *flags, GOptionContext *context, const char *name,
                               const char *heading)
{
    GOptionGroup *group = g_option_group_new(name, heading, heading, flags, NULL);

    g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
    g_option_context_add_group(context, group);
    return group;
}

static void add_processing(TlReviewFlags *flags, GOptionGroup *group)
{
    TlProcessing *processing = &flags->notebook->processing;
    const GOptionEntry entries[] = {
        {"channel", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)take_channel,
         N_("The column to map (the first)"), N_("NAME")},
        {"accept-fix", 0, 0, G_OPTION_ARG_CALLBACK, (gpointer)take_fix,
         N_("The worst fix that counts: fixed (the default), float or any"), N_("FIX")},
        {"no-despike", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &processing->despike,
         N_("Keep lone wild readings")},
        {"no-drift", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &processing->level_drift,
         N_("Do not level drift")},
        {"no-stripes", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &processing->level_stripes,
         N_("Do not level each pass")},
        {NULL},
    };

    tl_cli_add_parameter(group, tl_parameter_find(tl_rig_parameters, "swath"), take_own, NULL,
                         _("the plan’s, or 1"));
    tl_cli_add_parameter(group, tl_parameter_find(tl_survey_parameters, "clearance"), take_own,
                         NULL, _("the plan’s, or 0.5"));
    tl_cli_add_parameter(group, tl_parameter_find(tl_survey_parameters, "margin"), take_own, NULL,
                         _("the plan’s, or none"));
    tl_cli_add_parameter(group, &CLOCK_OFFSET, take_own, flags, NULL);
    g_option_group_add_entries(group, entries);
    for (const TlParameter *each = tl_processing_parameters; each->key != NULL; each++)
        tl_cli_add_parameter(group, each, take_processing, processing,
                             tl_parameter_get(each, processing) == 0 ? "auto" : NULL);
}

void tl_review_flags_add(TlReviewFlags *flags, TlCli *cli)
{
    flags->notebook = tl_notebook_new();
    flags->swath = flags->clearance = flags->margin = NAN;
    flags->reading = &cli->reading;
    cli->takes_several = TRUE;
    add_files(flags, cli->context);
    tl_cli_add_output_crs_flag(cli);
    tl_cli_add_reading_flags(cli);
    tl_cli_add_log_flags(cli);
    add_processing(flags, add_group(flags, cli->context, "processing", _("Processing:")));

    GOptionGroup *limits = add_group(flags, cli->context, "limits", _("Limits of the checks:"));
    for (const TlParameter *each = tl_limit_parameters; each->key != NULL; each++)
        tl_cli_add_parameter(limits, each, take_limit, &flags->notebook->limits, NULL);
}

static gboolean is_same(const char *a, const char *b)
{
    if (a == NULL || b == NULL)
        return FALSE;

    g_autofree char *first = g_canonicalize_filename(a, NULL);
    g_autofree char *second = g_canonicalize_filename(b, NULL);
    return g_str_equal(first, second) || tl_cli_same_file(a, b);
}

gboolean tl_review_flags_check(const TlReviewFlags *flags, TlCli *cli)
{
    g_autoptr(GPtrArray) named = g_ptr_array_new();

    if (flags->sensor != NULL && cli->inputs[1] != NULL)
        return !tl_cli_usage(cli, _("--sensor goes with one track"));
    if (flags->outputs[TL_PRODUCT_GAPS] != NULL && flags->site == NULL)
        return !tl_cli_usage(cli, _("--gaps needs the field to cover; name it with --site"));
    for (char **input = cli->inputs; *input != NULL; input++)
        g_ptr_array_add(named, *input);
    g_ptr_array_add(named, flags->site);
    g_ptr_array_add(named, flags->items);
    g_ptr_array_add(named, flags->sensor);
    for (guint i = 0; i < TL_PRODUCTS; i++) {
        for (guint k = 0; k < named->len; k++) {
            if (is_same(flags->outputs[i], named->pdata[k]))
                return !tl_cli_usage(cli, _("“%s” is named twice; give the output another name"),
                                     flags->outputs[i]);
        }
        g_ptr_array_add(named, flags->outputs[i]);
    }
    return TRUE;
}

void tl_review_flags_apply(const TlReviewFlags *flags, TlMission *mission)
{
    if (!isnan(flags->swath))
        mission->rig.swath = flags->swath;
    /* A site that is no plan has no spacing of its own for an infill to keep. */
    if (!isnan(flags->swath) && flags->reading->usual_rig == NULL)
        mission->survey.spacing = flags->swath;
    if (!isnan(flags->clearance))
        mission->survey.clearance = flags->clearance;
    if (!isnan(flags->margin)) {
        mission->survey.has_margin = TRUE;
        mission->survey.margin = flags->margin;
    }
}

void tl_review_flags_clear(TlReviewFlags *flags)
{
    tl_notebook_free(flags->notebook);
    g_free(flags->site);
    g_free(flags->items);
    g_free(flags->sensor);
    for (guint i = 0; i < TL_PRODUCTS; i++)
        g_free(flags->outputs[i]);
}
