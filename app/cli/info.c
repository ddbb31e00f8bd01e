#include "app/cli/cli.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/crs.h"
#include "core/formats/json.h"
#include "core/formats/readings/readings-read.h"

static void put_feature(TlCli *cli, const TlFeature *feature, guint number)
{
    static const char *const KINDS[] = {"area", "line", "point"};
    const char *role = feature->left_out ? "skip" : tl_role_name(feature->shape->role);

    if (!cli->json) {
        g_autofree char *name = tl_text_printable(feature->shape->name);
        g_autofree char *layer = tl_text_printable(feature->layer);
        g_string_append_printf(cli->result, "%5u  %-8s  %-5s %12.1f m²  %s%s%s\n", number, role,
                               KINDS[feature->kind], tl_feature_area(feature), layer,
                               layer[0] != '\0' && name[0] != '\0' ? ": " : "", name);
        return;
    }
    tl_json_append_comma(cli->result, "{");
    tl_cli_put_text(cli, "role", NULL, role);
    tl_cli_put_text(cli, "geometry", NULL, KINDS[feature->kind]);
    tl_cli_put_text(cli, "name", NULL, feature->shape->name);
    tl_cli_put_text(cli, "layer", NULL, feature->layer);
    tl_cli_put_number(cli, "area_m2", NULL, tl_feature_area(feature), 3, NULL);
    g_string_append_c(cli->result, '}');
}

static void put_features(TlCli *cli, const TlImport *import)
{
    g_string_append(cli->result, cli->json ? ",\"shapes\":[" : "\n");
    for (guint i = 0; i < import->features->len; i++)
        put_feature(cli, tl_import_feature(import, i), i + 1);
    g_string_append(cli->result, cli->json ? "]" : "");
}

/* The holes of fields are obstacles too. */
static guint count_obstacles(const TlSite *site)
{
    guint count = tl_site_count(site, TL_ROLE_OBSTACLE);

    for (guint i = 0; i < site->shapes->len; i++) {
        if (tl_site_shape(site, i)->role == TL_ROLE_FIELD)
            count += tl_site_shape(site, i)->rings->len - 1;
    }
    return count;
}

/* Of fields that lie in the holes of others: part of what the file holds, though never planned. */
static double island_area(const TlSite *site, TlFrame *frame)
{
    g_autoptr(GPtrArray) drawn = g_ptr_array_new();

    for (guint i = 0; i < site->shapes->len; i++) {
        if (tl_site_shape(site, i)->role == TL_ROLE_OBSTACLE)
            g_ptr_array_add(drawn, tl_site_shape(site, i));
    }

    g_autoptr(TlRegion) fields = tl_site_region(site, TL_ROLE_FIELD, frame);
    g_autoptr(TlRegion) with_holes = tl_site_region(site, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) obstacles = tl_site_region(&(TlSite){drawn}, TL_ROLE_OBSTACLE, frame);
    g_autoptr(TlRegion) barred = tl_region_intersection(fields, with_holes);
    g_autoptr(TlRegion) islands = tl_region_difference(barred, obstacles);
    return tl_region_area(islands);
}

static void put_site(TlCli *cli, const TlSite *site)
{
    g_autoptr(TlFrame) frame = tl_site_frame(site);
    g_autoptr(GError) error = NULL;
    double islands = tl_site_count(site, TL_ROLE_FIELD) > 1 &&
                             count_obstacles(site) > tl_site_count(site, TL_ROLE_OBSTACLE)
                         ? island_area(site, frame)
                         : 0;

    if (islands >= 1)
        tl_warn(cli->warnings,
                _("%.0f m² of field lie in holes of other fields; a plan of them all keeps out of "
                  "that ground"),
                islands);
    tl_cli_put_number(cli, "area_m2", _("Area"), tl_site_area(site) + islands, cli->json ? 3 : 1,
                      _("m²"));
    tl_cli_put_number(cli, "fields", _("Fields"), tl_site_count(site, TL_ROLE_FIELD), 0, NULL);
    tl_cli_put_number(cli, "obstacles", _("Obstacles"), count_obstacles(site), 0, NULL);
    tl_cli_put_number(cli, "fences", _("Fences"), tl_site_count(site, TL_ROLE_FENCE), 0, NULL);
    tl_cli_put_number(cli, "lat", _("Latitude"), tl_frame_get_origin(frame).lat, 8, NULL);
    tl_cli_put_number(cli, "lon", _("Longitude"), tl_frame_get_origin(frame).lon, 8, NULL);
    if (tl_site_check(site, &error))
        return;
    if (error->code == TL_ERROR_LIMIT && tl_site_count(site, TL_ROLE_FIELD) > 1)
        tl_warn(cli->warnings, _("This is too much to plan as one site; choose a field with "
                                 "--role skip --role NUMBER=field"));
    else
        tl_warn(cli->warnings, "%s", error->message);
}

static void put_plan(TlCli *cli, const TlPlan *plan)
{
    tl_cli_put_number(cli, "length_m", _("Length"), plan->length, 2, _("m"));
    tl_cli_put_number(cli, "duration_s", _("Duration"), plan->duration, 1, _("s"));
    tl_cli_put_number(cli, "passes", _("Passes"), plan->passes, 0, NULL);
    tl_cli_put_number(cli, "heading_deg", _("Heading"), plan->heading_deg, 2, _("degrees"));
    tl_cli_put_number(cli, "coverage_percent", _("Coverage"), plan->coverage_percent, 3, "%");
}

static void put_bundle(TlCli *cli, const TlBundle *bundle)
{
    tl_cli_put_text(cli, "id", _("Mission id"), bundle->mission->id);
    tl_cli_put_number(cli, "plans", _("Plans"), bundle->plans->len, 0, NULL);
    tl_cli_put_number(cli, "runs", _("Runs"), tl_bundle_count(bundle, TL_ATTACHMENT_RUN), 0, NULL);
    tl_cli_put_number(cli, "maps", _("Maps"), tl_bundle_count(bundle, TL_ATTACHMENT_MAP), 0, NULL);
}

static void put_channels(TlCli *cli, const TlReadings *readings)
{
    if (!cli->json) {
        g_autofree char *names = g_strjoinv(", ", readings->channels);
        tl_cli_put_text(cli, NULL, _("Channels"), names[0] != '\0' ? names : "-");
        return;
    }
    tl_json_append_key(cli->result, "channels");
    g_string_append_c(cli->result, '[');
    for (guint i = 0; readings->channels[i] != NULL; i++) {
        tl_json_append_comma(cli->result, "");
        tl_json_append_string(cli->result, readings->channels[i]);
    }
    g_string_append_c(cli->result, ']');
}

static int describe_readings(TlCli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TlReadings) readings =
        tl_readings_read(cli->input, &cli->reading, cli->warnings, NULL, &error);

    if (readings == NULL)
        return tl_cli_fail(cli, error);

    g_autoptr(TlCrs) crs = readings->crs ? tl_crs_new(readings->crs, NULL) : tl_crs_new_wgs84();
    const TlTally *tally = &readings->tally;
    tl_cli_put_text(cli, "format", _("Format"), readings->format);
    tl_cli_put_text(cli, "crs", _("Coordinates"), crs != NULL ? tl_crs_name(crs) : readings->crs);
    if (readings->records > 0)
        tl_cli_put_number(cli, "records", _("Records"), readings->records, 0, NULL);
    tl_cli_put_number(cli, "readings", _("Readings"), readings->count, 0, NULL);
    put_channels(cli, readings);
    tl_cli_put_number(cli, "no_position", _("No position"), tally->no_position, 0, NULL);
    tl_cli_put_number(cli, "bad_time", _("Bad time"), tally->bad_time, 0, NULL);
    tl_cli_put_number(cli, "repeated", _("Repeated"), tally->repeated, 0, NULL);
    tl_cli_put_number(cli, "rollovers", _("Midnights"), tally->rollovers, 0, NULL);
    return TL_EXIT_OK;
}

int tl_command_info(TlCli *cli)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TlImport) import = NULL;

    cli->reading.repair = TRUE;
    cli->reading.only_describes = TRUE;
    tl_cli_add_reading_flags(cli);
    tl_cli_add_log_flags(cli);
    if (!tl_cli_parse(cli))
        return TL_EXIT_USAGE;
    if (tl_path_holds_readings(cli->input, &cli->reading))
        return describe_readings(cli);

    g_autoptr(TlSite) site = tl_cli_read(cli, &import, &error);
    if (site == NULL)
        return tl_cli_fail(cli, error);
    tl_cli_put_text(cli, "format", _("Format"), import->format);
    tl_cli_put_text(cli, "crs", _("Coordinates"), import->crs_name);
    put_site(cli, site);
    if (import->plan != NULL)
        put_plan(cli, import->plan);
    if (import->bundle != NULL)
        put_bundle(cli, import->bundle);
    put_features(cli, import);
    return TL_EXIT_OK;
}
