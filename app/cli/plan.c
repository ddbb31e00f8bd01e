#include <glib/gi18n.h>

#include "app/cli/cli.h"
#include "app/cli/plan-flags.h"
#include "core/plan/planner.h"

/* Under this many square metres, gaps of one kind are not worth a warning. */
#define LEAST_TO_MENTION 0.05

static void warn_of_gaps(TlCli *cli, const TlPlan *plan)
{
    double areas[TL_GAP_NOT_WORTH + 1] = {0};

    for (guint i = 0; i < plan->gaps->len; i++) {
        const TlGap *gap = &g_array_index(plan->gaps, TlGap, i);
        areas[gap->reason] += gap->area;
    }
    for (guint reason = 0; reason < G_N_ELEMENTS(areas); reason++) {
        if (areas[reason] >= LEAST_TO_MENTION)
            g_ptr_array_add(cli->warnings,
                            g_strdup_printf(_("%.1f m² not covered. %s"), areas[reason],
                                            tl_gap_reason_describe(reason)));
    }
}

static void put_figures(TlCli *cli, const TlPlan *plan)
{
    tl_cli_put_number(cli, "length_m", _("Length"), plan->length, 1, _("m"));
    tl_cli_put_number(cli, "duration_s", _("Time"), plan->duration, 1, _("s"));
    tl_cli_put_number(cli, "passes", _("Passes"), plan->passes, 0, "");
    tl_cli_put_number(cli, "heading_deg", _("Heading"), plan->heading_deg, 3, _("degrees"));
    tl_cli_put_coverage(cli, plan->coverage_percent);
    tl_cli_put_number(cli, "target_m2", _("Ground to cover"), plan->target_area, 1, _("m²"));
    tl_cli_put_number(cli, "gaps", _("Gaps"), plan->gaps->len, 0, "");
}

int tl_command_plan(TlCli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TlMission) mission = tl_mission_new("");
    g_auto(TlPlanFlags) flags = {.mission = mission};

    tl_cli_add_writing_flags(cli);
    tl_plan_flags_add(&flags, cli->context);
    tl_cli_add_reading_flags(cli);
    if (!tl_cli_parse(cli))
        return TL_EXIT_USAGE;
    if (tl_export_format_for_path(cli->output, &error) == NULL)
        return tl_cli_fail(cli, error);

    g_autoptr(TlImport) import =
        tl_import_read(cli->input, &cli->reading, cli->warnings, NULL, &error);
    TlSite *site =
        import != NULL ? tl_import_to_site(import, &cli->reading, cli->warnings, &error) : NULL;
    if (site == NULL)
        return tl_cli_fail(cli, error);
    tl_site_free(mission->site);
    mission->site = site;
    g_free(mission->name);
    mission->name = g_strdup(import->name);
    if (!tl_plan_flags_finish(&flags, import->infill, &error))
        return tl_cli_fail(cli, error);
    if (import->infill == NULL && tl_import_settings(import) != NULL)
        tl_plan_flags_warn_if_laxer(&flags, tl_import_settings(import), cli->warnings);

    g_autoptr(TlSite) covered = NULL;
    if (flags.covered != NULL &&
        (covered = tl_site_read(flags.covered, NULL, cli->warnings, &error)) == NULL)
        return tl_cli_fail(cli, error);

    g_autoptr(TlPlan) plan =
        tl_plan_mission(mission, &(TlPlanOptions){.covered = covered}, NULL, &error);
    if (plan == NULL || !tl_plan_write(plan, cli->output, &cli->writing, cli->warnings, &error))
        return tl_cli_fail(cli, error);
    warn_of_gaps(cli, plan);
    put_figures(cli, plan);
    return TL_EXIT_OK;
}
