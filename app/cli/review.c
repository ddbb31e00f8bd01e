#include <glib/gi18n.h>

#include "app/cli/review-flags.h"
#include "core/base/error.h"
#include "core/formats/gdal-loader.h"
#include "core/formats/json.h"
#include "core/formats/readings/readings-read.h"

static TlMission *read_mission(const char *path, const TlReadOptions *options, GPtrArray *warnings,
                               gboolean *has_rig, GError **error)
{
    g_autoptr(TlImport) import = tl_import_read(path, options, warnings, NULL, error);

    if (import == NULL)
        return NULL;

    g_autoptr(TlSite) site = tl_import_to_site(import, options, warnings, error);
    if (site == NULL || !tl_site_check(site, error)) {
        tl_error_name_file(error, path);
        return NULL;
    }

    const TlMission *own = tl_import_settings(import);
    TlMission *mission = own != NULL ? tl_mission_copy(own) : tl_mission_new(import->name);
    *has_rig = own != NULL;
    tl_site_free(mission->site);
    mission->site = g_steal_pointer(&site);
    return mission;
}

/* --crs is the track's. It goes for the site too where that makes no sense without it. */
static TlMission *make_mission(TlCli *cli, const char *site, GError **error)
{
    TlReadOptions options = {
        .radius = cli->reading.radius, .roles = cli->reading.roles, .repair = cli->reading.repair};
    gboolean has_rig = FALSE;

    if (site == NULL) {
        g_autofree char *file = g_filename_display_basename(cli->input);
        g_autofree char *name = tl_path_with_ending(file, "");
        return tl_mission_new(name);
    }
    if (cli->reading.crs != NULL) {
        g_autoptr(TlMission) trial = read_mission(site, &options, NULL, &has_rig, NULL);
        options.crs = trial == NULL ? cli->reading.crs : NULL;
    }

    TlMission *mission = read_mission(site, &options, cli->warnings, &has_rig, error);
    cli->reading.usual_rig = has_rig ? &mission->rig : NULL;
    return mission;
}

static gboolean read_items(TlCli *cli, const TlReviewFlags *flags, GError **error)
{
    TlReadOptions options = {.crs = cli->reading.crs, .encoding = cli->reading.encoding};

    return flags->items == NULL ||
           tl_known_items_read(flags->items, &options, flags->notebook, cli->warnings, error);
}

static GPtrArray *read_tracks(TlCli *cli, const TlReviewFlags *flags, GPtrArray *warnings,
                              GError **error)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)tl_readings_unref);

    for (char **path = cli->inputs; *path != NULL; path++) {
        TlReadings *readings = tl_readings_read(*path, &cli->reading, warnings, NULL, error);

        if (readings != NULL && flags->sensor != NULL) {
            g_autoptr(TlReadings) track = readings;
            readings = tl_readings_join(track, flags->sensor, flags->clock_offset,
                                        &(TlReadOptions){.encoding = cli->reading.encoding},
                                        warnings, NULL, error);
        }
        if (readings == NULL)
            return NULL;
        g_ptr_array_add(all, readings);
    }
    return g_steal_pointer(&all);
}

static void put_readings(TlCli *cli, const TlReview *review)
{
    tl_cli_put_number(cli, "readings", _("Readings"), review->readings, 0, NULL);
    tl_cli_put_number(cli, "good_readings", _("Good"), review->counts[TL_READING_GOOD], 0, NULL);
    if (!cli->json)
        return;
    tl_json_append_key(cli->result, "left_out");
    g_string_append_c(cli->result, '{');
    for (TlReadingVerdict verdict = TL_READING_GOOD + 1; verdict < TL_READING_VERDICTS; verdict++)
        tl_cli_put_number(cli, tl_reading_verdict_name(verdict), NULL, review->counts[verdict], 0,
                          NULL);
    g_string_append_c(cli->result, '}');
    tl_json_append_key(cli->result, "simulated");
    g_string_append(cli->result, review->simulated ? "true" : "false");
}

static void put_coverage(TlCli *cli, const TlCoverage *coverage)
{
    double gap_area = 0;

    tl_cli_put_coverage(cli, coverage != NULL ? coverage->percent : NAN);
    if (coverage == NULL)
        return;
    for (guint i = 0; i < coverage->gaps->len; i++)
        gap_area += g_array_index(coverage->gaps, TlCoverageGap, i).area;
    tl_cli_put_number(cli, "overlap_percent", _("Overlap"), coverage->overlap_percent, 2, "%");
    tl_cli_put_number(cli, "target_m2", _("Ground to cover"), coverage->target_area, 1, _("m²"));
    tl_cli_put_number(cli, "gaps", _("Gaps"), coverage->gaps->len, 0, NULL);
    tl_cli_put_number(cli, "gaps_m2", _("In gaps"), gap_area, 2, _("m²"));
    tl_cli_put_number(cli, "hairlines_m2", _("In hairlines"), coverage->hairline_area, 2, _("m²"));
}

static void put_map(TlCli *cli, const TlReview *review)
{
    const TlSensorMap *map = review->map;

    tl_cli_put_number(cli, "lag_s", _("Lag"), map != NULL ? map->lag : 0, 3, _("s"));
    if (map != NULL) {
        tl_cli_put_text(cli, "channel", _("Channel"), review->channel);
        tl_cli_put_number(cli, "cell_m", _("Cell"), map->grid->cell, 3, _("m"));
        tl_cli_put_number(cli, "spikes", _("Spikes"), map->spikes, 0, NULL);
        tl_cli_put_number(cli, "threshold", _("Threshold"), map->threshold, 4, NULL);
    }
    tl_cli_put_number(cli, "targets", _("Targets"), review->targets->len, 0, NULL);
}

static void put_checks(TlCli *cli, const TlQuality *quality)
{
    tl_cli_put_number(cli, "cross_track_rms_m", NULL, quality->cross_track_rms, 4, NULL);
    tl_cli_put_number(cli, "cross_track_95_m", NULL, quality->cross_track_95, 4, NULL);
    g_string_append(cli->result, cli->json ? ",\"checks\":[" : "\n");
    for (TlQualityKind kind = 0; kind < TL_QUALITY_CHECKS; kind++) {
        const TlQualityCheck *check = &quality->checks[kind];
        g_autofree char *line = g_strdup_printf(_("%s: %s (%s)"), tl_quality_kind_describe(kind),
                                                check->result, check->limit);

        tl_cli_put_text(cli, NULL, tl_outcome_describe(check->outcome), line);
        if (!cli->json)
            continue;
        tl_json_append_comma(cli->result, "{");
        tl_cli_put_text(cli, "check", NULL, tl_quality_kind_name(kind));
        tl_cli_put_text(cli, "outcome", NULL, tl_outcome_name(check->outcome));
        tl_cli_put_number(cli, "value", NULL, check->value, 4, NULL);
        g_string_append_c(cli->result, '}');
    }
    g_string_append(cli->result, cli->json ? "]" : "");
}

static void put_items(TlCli *cli, const TlReview *review)
{
    g_string_append(cli->result, cli->json ? ",\"items\":[" : "\n");
    for (guint i = 0; i < review->matches->len; i++) {
        const char *name = g_array_index(review->notebook->items, TlKnownItem, i).name;
        const TlMatch *match = &g_array_index(review->matches, TlMatch, i);
        gboolean is_found = match->target != TL_NO_TARGET;
        gboolean is_near = match->offset <= review->notebook->limits.item_offset;
        guint number =
            is_found ? g_array_index(review->targets, TlTarget, match->target).number : 0;
        g_autofree char *line =
            is_found ? g_strdup_printf(_("%s: target %u, %.2f m off"), name, number, match->offset)
                     : g_strdup(name);

        tl_cli_put_text(cli, NULL,
                        is_near    ? _("Found")
                        : is_found ? _("Too far off")
                                   : _("Missed"),
                        line);
        if (!cli->json)
            continue;
        tl_json_append_comma(cli->result, "{");
        tl_cli_put_text(cli, "name", NULL, name);
        tl_cli_put_number(cli, "target", NULL, is_found ? (double)number : NAN, 0, NULL);
        tl_cli_put_number(cli, "offset_m", NULL, match->offset, 3, NULL);
        g_string_append_c(cli->result, '}');
    }
    g_string_append(cli->result, cli->json ? "]" : "");
}

/* Nothing is written unless the review has what each file needs. */
static gboolean write_products(TlCli *cli, const TlReview *review, char *const *outputs,
                               GError **error)
{
    for (TlProduct product = 0; product < TL_PRODUCTS; product++) {
        if (outputs[product] != NULL && !tl_product_check_review(product, review, error))
            return FALSE;
    }
    for (TlProduct product = 0; product < TL_PRODUCTS; product++) {
        if (outputs[product] != NULL &&
            !tl_product_write(product, review, outputs[product], &cli->writing, cli->warnings, NULL,
                              error))
            return FALSE;
    }
    return TRUE;
}

/* Much of a review runs on one core, so the other has time for this. */
static gpointer load_gdal(gpointer unused)
{
    TlGdalScope *scope = tl_gdal_begin(NULL);

    g_clear_pointer(&scope, tl_gdal_end);
    return NULL;
}

typedef GThread Loader;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Loader, g_thread_join)

/* A review repeats what the readers said of its files, so that is passed on only where none came.
 */
static TlReview *make_review(TlCli *cli, const TlReviewFlags *flags, GError **error)
{
    g_autoptr(GPtrArray) of_files = g_ptr_array_new_with_free_func(g_free);
    G_GNUC_UNUSED g_autoptr(Loader) loader =
        flags->outputs[TL_PRODUCT_GRID] != NULL ? g_thread_new("gdal", load_gdal, NULL) : NULL;
    g_autoptr(TlMission) mission = make_mission(cli, flags->site, error);
    g_autoptr(GPtrArray) readings =
        mission != NULL ? read_tracks(cli, flags, of_files, error) : NULL;
    TlReview *review = NULL;

    if (readings != NULL && read_items(cli, flags, error)) {
        TlReviewTask task = {readings, mission, flags->notebook,
                             cli->reading.usual_rig != NULL || !isnan(flags->swath)};

        tl_review_flags_apply(flags, mission);
        review = tl_review_new(&task, NULL, NULL, error);
    }
    cli->reading.usual_rig = NULL;

    const GPtrArray *warnings = review != NULL ? review->warnings : of_files;
    for (guint i = 0; i < warnings->len; i++)
        tl_warn(cli->warnings, "%s", (const char *)warnings->pdata[i]);
    return review;
}

int tl_command_review(TlCli *cli)
{
    g_autoptr(GError) error = NULL;
    g_auto(TlReviewFlags) flags = {0};

    tl_review_flags_add(&flags, cli);
    if (!tl_cli_parse(cli) || !tl_review_flags_check(&flags, cli))
        return TL_EXIT_USAGE;
    for (TlProduct product = 0; product < TL_PRODUCTS; product++) {
        if (flags.outputs[product] != NULL &&
            !tl_product_check_path(product, flags.outputs[product], &error))
            return tl_cli_fail(cli, error);
    }

    g_autoptr(TlReview) review = make_review(cli, &flags, &error);
    if (review == NULL || !write_products(cli, review, flags.outputs, &error))
        return tl_cli_fail(cli, error);
    put_readings(cli, review);
    put_coverage(cli, review->coverage);
    put_map(cli, review);
    put_checks(cli, review->quality);
    if (flags.items != NULL)
        put_items(cli, review);
    return TL_EXIT_OK;
}
