/* QGroundControl's .plan and the .waypoints of Mission Planner. */
#include "core/formats/writer.h"

#include <glib/gi18n-lib.h>

#include "core/base/number.h"
#include "core/formats/autopilot/fence.h"
#include "core/formats/autopilot/route.h"
#include "core/formats/json.h"
#include "core/plan/verify.h"

#define USUAL_ITEMS 655 /* on an ArduPilot board with 16 KiB of storage, home included */
#define HEADER "QGC WPL 110\n"

/* What goes to the autopilot. */
typedef struct {
    GArray *items; /* of TlMissionItem; none for a site */
    GArray *fences;
    TlLonLat home;
} Upload;

static void upload_clear(Upload *upload)
{
    g_clear_pointer(&upload->items, g_array_unref);
    g_clear_pointer(&upload->fences, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Upload, upload_clear)

static const GArray *first_outline(const TlSite *site)
{
    guint index = 0;

    while (tl_site_shape(site, index)->role != TL_ROLE_FIELD)
        index++;
    return tl_site_shape(site, index)->rings->pdata[0];
}

static gboolean prepare(const TlWriter *writer, Upload *upload, GError **error)
{
    const TlPlan *plan = writer->plan;

    if (!(plan != NULL ? tl_plan_verify(plan, error) : tl_site_check(writer->site, error)))
        return FALSE;
    upload->fences = tl_fences_new(writer->site, plan, writer->warnings, error);
    if (plan == NULL) {
        upload->items = g_array_new(FALSE, FALSE, sizeof(TlMissionItem));
        upload->home = g_array_index(first_outline(writer->site), TlLonLat, 0);
        return upload->fences != NULL;
    }
    upload->items = tl_route_items(plan, writer->tolerance, writer->warnings);
    tl_warn(writer->warnings,
            _("The waypoints keep within %g m of the robot’s track. An autopilot cuts corners by "
              "its waypoint radius, which on ArduPilot (WP_RADIUS) starts out as 2 m: set it well "
              "under the clearance of %g m"),
            writer->tolerance, plan->mission->survey.clearance);
    upload->home = g_array_index(upload->items, TlMissionItem, 1).place;
    if (upload->items->len + 1 > USUAL_ITEMS)
        tl_warn(writer->warnings,
                _("The mission has %u items, past the usual capacity of an autopilot (%d); raise "
                  "the tolerance of %g m, or survey the field in parts"),
                upload->items->len + 1, USUAL_ITEMS, writer->tolerance);
    return upload->fences != NULL;
}

static void append_place(GString *out, TlLonLat place, char separator)
{
    tl_number_append(out, place.lat, 9);
    tl_number_append(g_string_append_c(out, separator), place.lon, 9);
}

static void append_numbers(GString *out, const TlMissionItem *item, char separator)
{
    for (guint i = 0; i < G_N_ELEMENTS(item->parameters); i++) {
        tl_number_append(out, item->parameters[i], 3);
        g_string_append_c(out, separator);
    }
    append_place(out, item->place, separator);
    g_string_append_printf(out, "%c0", separator);
}

static void append_polygon(GString *out, const GArray *corners)
{
    g_string_append(out, "\"polygon\":[");
    for (guint i = 0; i < corners->len; i++) {
        tl_json_append_comma(out, "[");
        append_place(out, g_array_index(corners, TlLonLat, i), ',');
        g_string_append_c(out, ']');
    }
    g_string_append_c(out, ']');
}

/* `rest` is the other members of each field's object. */
static void append_fields(GString *out, const TlSite *site, const char *rest)
{
    for (guint i = 0; i < site->shapes->len; i++) {
        if (tl_site_shape(site, i)->role == TL_ROLE_FIELD) {
            tl_json_append_comma(out, "\n{");
            append_polygon(out, tl_site_shape(site, i)->rings->pdata[0]);
            g_string_append_printf(out, "%s}", rest);
        }
    }
}

static void append_fences(GString *out, const GArray *fences, gboolean circles)
{
    g_string_append(out, circles ? ",\"circles\":[" : ",\"polygons\":[");
    for (guint i = 0; i < fences->len; i++) {
        const TlFence *fence = &g_array_index(fences, TlFence, i);

        if ((fence->radius > 0) != circles)
            continue;
        tl_json_append_comma(out, "\n");
        g_string_append_printf(out, "{\"version\":1,\"inclusion\":%s,",
                               fence->inclusion ? "true" : "false");
        if (circles) {
            append_place(g_string_append(out, "\"circle\":{\"center\":["),
                         g_array_index(fence->corners, TlLonLat, 0), ',');
            tl_number_append(g_string_append(out, "],\"radius\":"), fence->radius, 3);
            g_string_append_c(out, '}');
        } else {
            append_polygon(out, fence->corners);
        }
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, ']');
}

gboolean tl_write_qgc_plan(const TlWriter *writer, GError **error)
{
    /* Version 3 is the last that stores no lanes: QGroundControl lays its own when it loads one. */
    static const char SURVEY[] =
        ",\"type\":\"ComplexItem\",\"complexItemType\":\"survey\",\"version\":3,"
        "\"manualGrid\":true,\"fixedValueIsAltitude\":true,\"cameraTriggerDistance\":0,"
        "\"grid\":{\"altitude\":0,\"relativeAltitude\":true,\"angle\":0,\"spacing\":1,"
        "\"turnAroundDistance\":0,\"entryLocation\":0}";
    g_auto(Upload) upload = {0};
    g_autoptr(GString) out =
        g_string_new("{\"fileType\":\"Plan\",\"version\":1,\"groundStation\":\"Towline\",\n"
                     "\"mission\":{\"version\":2,\"firmwareType\":3,\"vehicleType\":10,"
                     "\"globalPlanAltitudeMode\":1");
    double speed = (writer->plan ? writer->plan->mission->survey : tl_survey_default()).speed;

    if (!prepare(writer, &upload, error))
        return FALSE;
    tl_json_append_exact(g_string_append(out, ",\"cruiseSpeed\":"), speed);
    tl_json_append_exact(g_string_append(out, ",\"hoverSpeed\":"), speed);
    append_place(g_string_append(out, ",\"plannedHomePosition\":["), upload.home, ',');
    g_string_append(out, ",0],\"items\":[");
    for (guint i = 0; i < upload.items->len; i++) {
        const TlMissionItem *item = &g_array_index(upload.items, TlMissionItem, i);

        tl_json_append_comma(out, "\n");
        g_string_append_printf(out,
                               "{\"type\":\"SimpleItem\",\"autoContinue\":true,\"doJumpId\":%u,"
                               "\"command\":%d,\"frame\":%d,\"params\":[",
                               i + 1, item->command, item->frame);
        append_numbers(out, item, ',');
        g_string_append(out, "]}");
    }
    if (writer->plan != NULL)
        g_string_append(out, "]},\n\"" TL_FIELDS_MEMBER "\":[");
    append_fields(out, writer->site, writer->plan != NULL ? "" : SURVEY);
    g_string_append_printf(out, "%s,\n\"geoFence\":{\"version\":2", writer->plan ? "]" : "]}");
    append_fences(out, upload.fences, FALSE);
    append_fences(out, upload.fences, TRUE);
    g_string_append(out, "},\n\"rallyPoints\":{\"version\":2,\"points\":[]}}\n");
    return tl_staging_write(writer->output, NULL, out, error);
}

static void append_row(GString *out, guint *count, const TlMissionItem *item, gboolean is_home)
{
    g_string_append_printf(out, "%u\t%d\t%d\t%d\t", (*count)++, is_home, item->frame,
                           item->command);
    append_numbers(out, item, '\t');
    g_string_append(out, "\t1\n");
}

static gboolean write_fence_file(const TlWriter *writer, const GArray *fences, GError **error)
{
    g_autoptr(GString) out = g_string_new(HEADER);
    guint count = 0;

    if (fences->len == 0) {
        if (tl_staging_finds(writer->output, "." TL_FENCE_EXTENSION))
            tl_warn(writer->warnings,
                    _("This site has no fence or obstacle; the file ending .%s beside the "
                      "waypoints is older, and does not belong to them"),
                    TL_FENCE_EXTENSION);
        return TRUE;
    }
    for (guint f = 0; f < fences->len; f++) {
        const TlFence *fence = &g_array_index(fences, TlFence, f);
        TlMissionItem item = {.frame = TL_MAV_FRAME_GLOBAL};

        if (fence->radius > 0)
            item.command =
                fence->inclusion ? TL_COMMAND_INCLUSION_CIRCLE : TL_COMMAND_EXCLUSION_CIRCLE;
        else
            item.command =
                fence->inclusion ? TL_COMMAND_INCLUSION_VERTEX : TL_COMMAND_EXCLUSION_VERTEX;
        item.parameters[0] = fence->radius > 0 ? fence->radius : fence->corners->len;
        for (guint i = 0; i < fence->corners->len; i++) {
            item.place = g_array_index(fence->corners, TlLonLat, i);
            append_row(out, &count, &item, FALSE);
        }
    }
    tl_warn(writer->warnings,
            _("The obstacles and fence are in a second file, ending .%s; load it "
              "as the fence, and switch the fence on"),
            TL_FENCE_EXTENSION);
    return tl_staging_write(writer->output, "." TL_FENCE_EXTENSION, out, error);
}

gboolean tl_write_waypoints(const TlWriter *writer, GError **error)
{
    g_auto(Upload) upload = {0};
    g_autoptr(GString) out = g_string_new(HEADER);
    TlMissionItem waypoint = {TL_COMMAND_WAYPOINT, TL_MAV_FRAME_GLOBAL};
    guint count = 0;

    if (!prepare(writer, &upload, error))
        return FALSE;
    if (writer->plan == NULL && tl_site_count(writer->site, TL_ROLE_FIELD) > 1)
        return tl_fail(error, TL_ERROR_INVALID,
                       _("A list of waypoints holds the boundary of one field only; choose one, or "
                         "write a .plan file"));
    waypoint.place = upload.home;
    append_row(out, &count, &waypoint, TRUE);
    for (guint i = 0; i < upload.items->len; i++)
        append_row(out, &count, &g_array_index(upload.items, TlMissionItem, i), FALSE);

    if (writer->plan == NULL) {
        const GArray *outline = first_outline(writer->site);

        waypoint.frame = TL_MAV_FRAME_ABOVE_HOME;
        for (guint i = 0; i < outline->len; i++) {
            waypoint.place = g_array_index(outline, TlLonLat, i);
            append_row(out, &count, &waypoint, FALSE);
        }
        tl_warn(writer->warnings, _("These waypoints are the corners of the field, not a path "
                                    "that is safe to drive"));
    }
    return write_fence_file(writer, upload.fences, error) &&
           tl_staging_write(writer->output, NULL, out, error);
}
