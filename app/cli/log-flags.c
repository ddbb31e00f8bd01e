/* The flags that give the rig of an autopilot's log. */
#include "app/cli/cli.h"

#include <glib/gi18n.h>

static gboolean take_preset(const char *flag, const char *text, gpointer data, GError **error)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    TlCli *cli = data;

    for (const TlRigPreset *preset = tl_rig_presets; preset->id != NULL; preset++) {
        if (g_str_equal(text, preset->id)) {
            cli->rig.tongue = cli->has_tongue ? cli->rig.tongue : preset->rig.tongue;
            cli->rig.hitch_offset =
                cli->has_hitch_offset ? cli->rig.hitch_offset : preset->rig.hitch_offset;
            cli->reading.rig = &cli->rig;
            return TRUE;
        }
        g_string_append_printf(ids, ids->len > 0 ? ", %s" : "%s", preset->id);
    }
    return tl_cli_refuse(flag, text, ids->str, error);
}

static gboolean take_length(const char *flag, const char *text, gpointer data, GError **error)
{
    const TlParameter *parameter = tl_parameter_find(tl_rig_parameters, flag + 2);
    TlCli *cli = data;
    double *length = G_STRUCT_MEMBER_P(&cli->rig, parameter->offset);

    cli->has_tongue |= length == &cli->rig.tongue;
    cli->has_hitch_offset |= length == &cli->rig.hitch_offset;
    cli->reading.rig = &cli->rig;
    return tl_cli_parse_number(flag, text, length, error) &&
           tl_parameter_check(parameter, *length, error);
}

void tl_cli_add_log_flags(TlCli *cli)
{
    const GOptionEntry flags[] = {
        {"rig", 0, 0, G_OPTION_ARG_CALLBACK, take_preset,
         N_("The rig that the vehicle of a .tlog towed, as for plan"), N_("NAME")},
        {"hitch-offset", 0, 0, G_OPTION_ARG_CALLBACK, take_length,
         N_("For a .tlog: from the vehicle’s position back to the hitch"), N_("M")},
        {"tongue", 0, 0, G_OPTION_ARG_CALLBACK, take_length,
         N_("For a .tlog: from the hitch back to the trailer’s axle"), N_("M")},
        {NULL},
    };

    g_option_context_add_main_entries(cli->context, flags, GETTEXT_PACKAGE);
}
