#include "core/robot/sim/flags.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"

static gboolean refuse(const char *flag, const char *wanted, const char *text, GError **error)
{
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, _("%s needs %s, not “%s”"), flag,
                wanted, text);
    return FALSE;
}

static gboolean take_number(const char *flag, const char *text, gpointer options, GError **error)
{
    const TlParameter *parameter = tl_parameter_find(tl_sim_parameters, flag + strlen("--"));
    double value = 0;

    if (!tl_number_parse(text, &value))
        return refuse(flag, _("a number"), text, error);
    tl_parameter_set(parameter, options, value);
    return tl_parameter_check(parameter, value, error);
}

static gboolean take_noise(const char *flag, const char *text, gpointer options, GError **error)
{
    ((TlSimOptions *)options)->noisy = g_str_equal(text, "rtk");
    return g_str_equal(text, "rtk") || g_str_equal(text, "none") ||
           refuse(flag, _("none or rtk"), text, error);
}

static gboolean take_seed(const char *flag, const char *text, gpointer options, GError **error)
{
    guint64 seed = 0;

    if (!g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT32, &seed, NULL))
        return refuse(flag, _("a whole number from 0 to 4294967295"), text, error);
    ((TlSimOptions *)options)->seed = (guint32)seed;
    return TRUE;
}

static gboolean take_antenna(const char *flag, const char *text, gpointer options, GError **error)
{
    return tl_antenna_from_name(text, &((TlSimOptions *)options)->antenna) ||
           refuse(flag, _("robot or trailer"), text, error);
}

static gboolean take_outage(const char *flag, const char *text, gpointer data, GError **error)
{
    TlSimOptions *options = data;
    g_auto(GStrv) parts = g_strsplit(text, ":", 2);

    return (g_strv_length(parts) == 2 && tl_number_parse(parts[0], &options->outage_start) &&
            tl_number_parse(parts[1], &options->outage_length) && options->outage_start >= 0 &&
            options->outage_length >= 0) ||
           refuse(flag, _("a start and a length in seconds, as in 60:8"), text, error);
}

GOptionGroup *tl_sim_flags_new(TlSimOptions *options)
{
    static const GOptionEntry FLAGS[] = {
        {"noise", 0, 0, G_OPTION_ARG_CALLBACK, take_noise, N_("none, or rtk (the default)"),
         N_("KIND")},
        {"seed", 0, 0, G_OPTION_ARG_CALLBACK, take_seed, N_("Of the noise (1)"), "N"},
        {"antenna", 0, 0, G_OPTION_ARG_CALLBACK, take_antenna,
         N_("On the robot (the default) or the trailer"), N_("PLACE")},
        {"hitch-bias", 0, 0, G_OPTION_ARG_CALLBACK, take_number,
         N_("What the hitch sensor reads too high (0)"), N_("DEG")},
        {"outage", 0, 0, G_OPTION_ARG_CALLBACK, take_outage, N_("A time with no fix"),
         N_("START_S:LENGTH_S")},
        {"battery", 0, 0, G_OPTION_ARG_CALLBACK, take_number, N_("The charge at the start (100)"),
         N_("PERCENT")},
        {"sensor-lag", 0, 0, G_OPTION_ARG_CALLBACK, take_number,
         N_("How late readings arrive (0.2)"), N_("S")},
        {"sensor-drift", 0, 0, G_OPTION_ARG_CALLBACK, take_number,
         N_("How far the sensor’s zero moves in an hour (4)"), N_("MV")},
        {NULL},
    };
    GOptionGroup *group = g_option_group_new("simulator", _("The simulated rig:"),
                                             _("Print the simulator’s options"), options, NULL);

    g_option_group_add_entries(group, FLAGS);
    g_option_group_set_translation_domain(group, GETTEXT_PACKAGE);
    return group;
}
