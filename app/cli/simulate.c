#include <glib/gi18n.h>

#include "app/cli/cli.h"
#include "core/formats/table/track-write.h"
#include "core/robot/sim/flags.h"
#include "core/robot/sim/trial.h"

static gboolean write_sample(const TlSample *sample, const TlTruth *truth, gpointer writer,
                             GError **error)
{
    const double extras[] = {truth->trailer.at.lon, truth->trailer.at.lat, truth->robot.at.lon,
                             truth->robot.at.lat};

    return tl_track_writer_add(writer, sample, extras, error);
}

static void put_figures(TlCli *cli, const TlTrial *trial)
{
    if (trial->outcome != TL_EVENT_FINISHED)
        tl_warn(cli->warnings, _("The robot halted after %.1f s and %.1f m: %s"), trial->duration,
                trial->progress, tl_event_describe(trial->outcome));
    tl_cli_put_text(cli, "outcome", NULL, tl_event_name(trial->outcome));
    tl_cli_put_text(cli, NULL, _("Outcome"), tl_event_describe(trial->outcome));
    tl_cli_put_number(cli, "length_m", _("Driven"), trial->progress, 1, _("m"));
    tl_cli_put_number(cli, "duration_s", _("Time"), trial->duration, 1, _("s"));
    tl_cli_put_number(cli, "rms_m", _("Error, RMS"), trial->rms, 4, _("m"));
    tl_cli_put_number(cli, "max_m", _("Error, worst"), trial->worst, 4, _("m"));
    tl_cli_put_number(cli, "max_hitch_deg", _("Hitch, most"), trial->most_hitch_deg, 1,
                      _("degrees"));
}

int tl_command_simulate(TlCli *cli)
{
    static const char *const TRUTHS[] = {"true_lon", "true_lat", "true_robot_lon", "true_robot_lat",
                                         NULL};
    g_autoptr(GError) error = NULL;
    g_autofree char *controller = NULL;
    TlSimOptions options = tl_sim_options_default();
    TlDriving driving = tl_driving_default();
    const GOptionEntry flags[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &cli->output, N_("The CSV file to write"),
         N_("FILE")},
        {"controller", 0, 0, G_OPTION_ARG_STRING, &controller,
         N_("preview (the default) or feedback"), N_("NAME")},
        {NULL},
    };

    cli->needs_output = TRUE;
    g_option_context_add_main_entries(cli->context, flags, GETTEXT_PACKAGE);
    g_option_context_add_group(cli->context, tl_sim_flags_new(&options));
    if (!tl_cli_parse(cli))
        return TL_EXIT_USAGE;
    if (controller != NULL && !tl_controller_from_name(controller, &driving.controller))
        return tl_cli_usage(cli, _("--controller needs preview or feedback, not “%s”"), controller);

    /* A plan of any length is driven to its end. */
    options.endurance = INFINITY;

    TlTrial trial;
    g_autoptr(TlPlan) plan = tl_plan_read(cli->input, &error);
    g_autoptr(TlTrackWriter) writer =
        plan != NULL ? tl_track_writer_new(cli->output, tl_sim_channels, TRUTHS, &error) : NULL;
    if (writer == NULL ||
        !tl_trial_run(plan, &driving, &options, write_sample, writer, &trial, &error) ||
        !tl_track_writer_finish(writer, &error))
        return tl_cli_fail(cli, error);
    put_figures(cli, &trial);
    return TL_EXIT_OK;
}
