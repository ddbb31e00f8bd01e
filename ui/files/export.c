#include "ui/files/export.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/store/review-files.h"
#include "core/store/run-files.h"
#include "ui/files/files.h"
#include "ui/job.h"
#include "ui/widgets.h"

#define MAP_REACH 100.0 /* m from the site within which a map belongs to it */
#define RUN_KEY "tl-run-to-export"

typedef struct {
    char *path;
    gboolean may_replace; /* the operator chose this very path */
    char *crs;
    double tolerance;
    TlBundle *content; /* the mission with any plan and maps, whatever the format */
    TlRuns *runs;
    char *run; /* the one to write as a track, or NULL */
} Export;

static void export_free(gpointer data)
{
    Export *export = data;

    g_free(export->path);
    g_free(export->crs);
    tl_bundle_free(export->content);
    tl_runs_unref(export->runs);
    g_free(export->run);
    g_free(export);
}

gboolean tl_export_check_unused(const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return TRUE;
    tl_fail(error, TL_ERROR_INVALID,
            _("The file is there already; to replace it, type its extension too"));
    tl_error_name_file(error, path);
    return FALSE;
}

static gboolean write_file(TlJob *job, gpointer data, GError **error)
{
    const Export *export = data;
    const TlBundle *content = export->content;
    TlWriteOptions options = {export->crs, export->tolerance};

    if (!export->may_replace && !tl_export_check_unused(export->path, error))
        return FALSE;
    if (export->run != NULL)
        return tl_run_export(export->runs, export->run, export->path, job->cancellable, error);
    if (tl_path_has_extension(export->path, TL_BUNDLE_EXTENSION)) {
        if (content->plans->len == 0 && content->mission->site->shapes->len > 0)
            tl_warn(job->warnings, _("The bundle holds the mission, but no plan"));
        return tl_bundle_pack_runs(export->content, export->runs, job->cancellable, error) &&
               tl_bundle_pack_review(export->content, export->runs, job->cancellable, error) &&
               tl_bundle_write(content, export->path, job->cancellable, error);
    }
    if (content->plans->len > 0)
        return tl_plan_write(content->plans->pdata[0], export->path, &options, job->warnings,
                             error);
    return tl_site_write(content->mission->site, export->path, &options, job->warnings, error);
}

static void on_written(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    const Export *export = data;
    guint maps = tl_bundle_count(export->content, TL_ATTACHMENT_MAP);
    g_autofree char *name = g_filename_display_basename(export->path);
    g_autofree char *text = maps > 0 ? g_strdup_printf(ngettext("Exported “%s” with %u map",
                                                                "Exported “%s” with %u maps", maps),
                                                       name, maps)
                                     : g_strdup_printf(_("Exported “%s”"), name);

    if (tl_job_report(window, job, _("Nothing Was Exported"), error))
        tl_toast(window, text);
}

static void attach_maps(TlBundle *bundle, TlBaseMaps *maps)
{
    const GPtrArray *stored = tl_base_maps_get_stored(maps);
    TlMapArea site;

    if (!tl_site_bounds(bundle->mission->site, &site.south_west, &site.north_east))
        return;
    for (guint i = 0; i < stored->len; i++) {
        TlMbtiles *map = stored->pdata[i];

        if (tl_base_maps_is_shown(maps, map) &&
            tl_map_areas_meet(tl_mbtiles_get_area(map), tl_map_area_grown(site, MAP_REACH)))
            tl_bundle_attach(bundle, TL_ATTACHMENT_MAP, tl_mbtiles_get_path(map));
    }
}

static Export *export_new(TlWindow *window, const char *path, const char *extension)
{
    TlDocument *document = tl_window_get_document(window);
    g_autoptr(TlMission) mission = tl_document_edit(document);
    gboolean is_named = tl_path_has_extension(path, extension);
    Export export = {is_named ? g_strdup(path) : g_strconcat(path, ".", extension, NULL), is_named,
                     .content = tl_bundle_new(mission),
                     .runs = tl_runs_ref(tl_document_get_runs(document))};

    return g_memdup2(&export, sizeof export);
}

static void start(TlWindow *window, Export *export)
{
    static const TlJobFuncs WRITE = {write_file, on_written, export_free, .outlives_window = TRUE};
    g_autofree char *name = g_filename_display_basename(export->path);

    tl_job_start(window, &WRITE, export, _("Exporting “%s”"), name);
}

void tl_export(TlWindow *window, TlPlan *plan, const char *path, const char *extension,
               const TlWriteOptions *options)
{
    Export *export = export_new(window, path, extension);

    export->crs = g_strdup(options->crs);
    export->tolerance = options->tolerance;
    if (plan != NULL)
        g_ptr_array_add(export->content->plans, tl_plan_ref(plan));
    if (g_str_equal(extension, TL_BUNDLE_EXTENSION))
        attach_maps(export->content, tl_window_get_base_maps(window));
    start(window, export);
}

static void on_run_named(TlWindow *window, const char *path)
{
    Export *export = export_new(window, path, "csv");

    export->run = g_object_steal_data(G_OBJECT(window), RUN_KEY);
    start(window, export);
}

void tl_export_run(TlWindow *window, const TlRun *run)
{
    g_autoptr(GDateTime) started =
        g_date_time_new_from_unix_local((gint64)CLAMP(run->started, 0, 1e11));
    g_autofree char *when = g_date_time_format(started, "%F %H%M");
    const char *mission = tl_document_get_mission(tl_window_get_document(window))->name;
    g_autofree char *name =
        g_strdup_printf(run->simulated ? _("Simulated %s %s.csv") : "%s %s.csv", when, mission);

    g_object_set_data_full(G_OBJECT(window), RUN_KEY, g_strdup(run->id), g_free);
    tl_files_choose(window, _("Export Track"), name, on_run_named);
}

void tl_export_bundle(TlWindow *window, const char *path)
{
    tl_export(window, tl_replanner_get_plan(tl_window_get_replanner(window)), path,
              TL_BUNDLE_EXTENSION, &(TlWriteOptions){0});
}
