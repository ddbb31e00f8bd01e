#include "app/cli/cli.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/readings/readings-read.h"
#include "core/formats/readings/readings-write.h"
#include "core/plan/verify.h"
#include "core/tiles/image-tiles.h"
#include "core/tiles/mbtiles.h"

/* Keeps whatever else the input's own bundle holds, runs included. */
static gboolean write_bundle(TlCli *cli, TlImport *import, const TlSite *site, const TlPlan *plan,
                             char **maps, GError **error)
{
    g_autoptr(TlMission) fresh = tl_mission_new(import->name);
    g_autoptr(TlBundle) bundle = import->bundle != NULL
                                     ? g_steal_pointer(&import->bundle)
                                     : tl_bundle_new(import->plan ? import->plan->mission : fresh);

    if (import->infill != NULL && bundle->infill == NULL) {
        tl_mission_take_settings(bundle->mission, import->infill);
        bundle->infill = tl_mission_copy(import->infill);
    }
    tl_site_free(bundle->mission->site);
    bundle->mission->site = tl_site_copy(site);
    if (plan == NULL)
        g_ptr_array_set_size(bundle->plans, 0);
    else if (bundle->plans->len == 0)
        g_ptr_array_add(bundle->plans, tl_plan_ref(import->plan));
    for (guint i = 0; maps != NULL && maps[i] != NULL; i++) {
        g_autoptr(TlMbtiles) map = tl_mbtiles_open(maps[i], error);

        if (map == NULL) {
            tl_error_name_file(error, maps[i]);
            return FALSE;
        }
        tl_bundle_attach(bundle, TL_ATTACHMENT_MAP, maps[i]);
    }
    if (tl_bundle_write(bundle, cli->output, NULL, error))
        return TRUE;
    tl_error_name_file(error, cli->output);
    return FALSE;
}

static int convert_image(TlCli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!tl_path_is_image(cli->input) || !tl_path_has_extension(cli->output, TL_MBTILES_EXTENSION))
        return tl_cli_usage(cli, _("A picture converts only to .mbtiles, and nothing else does"));
    if (!tl_image_cut_tiles(cli->input, cli->reading.crs, cli->output, cli->warnings, NULL, NULL,
                            &error))
        return tl_cli_fail(cli, error);
    tl_cli_put_text(cli, "output", NULL, cli->output);
    tl_cli_put_text(cli, "holds", NULL, "map");
    return TL_EXIT_OK;
}

static int convert_readings(TlCli *cli)
{
    g_autoptr(GError) error = NULL;

    if (!tl_path_has_extension(cli->output, "csv") || cli->writing.crs != NULL)
        return tl_cli_usage(cli,
                            _("A survey converts only to .csv in WGS 84, and review writes its "
                              "other products; if the rows are corners, add --site"));

    g_autoptr(TlReadings) readings =
        tl_readings_read(cli->input, &cli->reading, cli->warnings, NULL, &error);
    if (readings == NULL || !tl_readings_write(readings, cli->output, &error))
        return tl_cli_fail(cli, error);
    tl_cli_put_text(cli, "output", NULL, cli->output);
    tl_cli_put_text(cli, "holds", NULL, "track");
    tl_cli_put_number(cli, "readings", NULL, readings->count, 0, NULL);
    return TL_EXIT_OK;
}

int tl_command_convert(TlCli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TlImport) import = NULL;
    g_auto(GStrv) maps = NULL;
    gboolean site_only = FALSE;
    const GOptionEntry flags[] = {
        {"site", 0, 0, G_OPTION_ARG_NONE, &site_only,
         N_("Write only the site of a plan or bundle; take a table’s rows for corners")},
        {"map", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &maps,
         N_("An MBTiles map to put in the bundle; may be repeated"), N_("FILE")},
        {NULL},
    };

    cli->reading.repair = TRUE;
    tl_cli_add_writing_flags(cli);
    g_option_context_add_main_entries(cli->context, flags, GETTEXT_PACKAGE);
    tl_cli_add_reading_flags(cli);
    tl_cli_add_log_flags(cli);
    if (!tl_cli_parse(cli))
        return TL_EXIT_USAGE;

    gboolean to_bundle = tl_path_has_extension(cli->output, TL_BUNDLE_EXTENSION);
    if (maps != NULL && !to_bundle)
        return tl_cli_usage(cli,
                            _("--map needs a bundle to write, with a name ending in .towline"));
    if (to_bundle && cli->writing.crs != NULL)
        return tl_cli_usage(cli, _("A bundle is always in WGS 84; leave out --to-crs"));
    if (tl_path_is_image(cli->input) || tl_path_has_extension(cli->output, TL_MBTILES_EXTENSION))
        return convert_image(cli);
    if (!site_only && tl_path_holds_readings(cli->input, &cli->reading))
        return convert_readings(cli);
    if (!tl_export_format_for_path(cli->output, &error))
        return tl_cli_fail(cli, error);

    g_autoptr(TlSite) site = tl_cli_read(cli, &import, &error);
    if (site == NULL)
        return tl_cli_fail(cli, error);

    const TlPlan *plan = site_only ? NULL : import->plan;
    if (plan != NULL && !tl_site_equal(site, plan->mission->site)) {
        tl_warn(cli->warnings,
                _("The site is not the one that was planned, so the plan was left out"));
        plan = NULL;
    }
    /* Any format may end up steering a robot, and the file may have been edited. */
    if (plan != NULL && !tl_plan_verify(plan, &error)) {
        tl_error_name_file(&error, cli->input);
        tl_warn(cli->warnings, _("Plan the site again, or write it alone with --site"));
        return tl_cli_fail(cli, error);
    }
    cli->writing.infill = import->infill;
    if (!(to_bundle      ? write_bundle(cli, import, site, plan, maps, &error)
          : plan != NULL ? tl_plan_write(plan, cli->output, &cli->writing, cli->warnings, &error)
                         : tl_site_write(site, cli->output, &cli->writing, cli->warnings, &error)))
        return tl_cli_fail(cli, error);
    tl_cli_put_text(cli, "output", NULL, cli->output);
    tl_cli_put_text(cli, "holds", NULL, plan != NULL ? "plan" : "site");
    return TL_EXIT_OK;
}
