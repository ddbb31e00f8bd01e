/* Reads a file, and hands it on according to what it holds. */
#include "ui/files/files.h"

#include <glib/gi18n.h>

#include "core/formats/plan-bytes.h"
#include "core/formats/readings/readings-read.h"
#include "core/plan/verify.h"
#include "core/store/review-files.h"
#include "core/store/run-files.h"
#include "core/tiles/map-store.h"
#include "ui/files/add-readings.h"
#include "ui/files/adopt.h"
#include "ui/files/chooser.h"
#include "ui/files/request.h"
#include "ui/job.h"
#include "ui/widgets.h"

typedef struct {
    TlRequest *request;
    TlShapes *shapes; /* NULL for a map or a survey */
    GBytes *plan;     /* verified, or NULL */
    GPtrArray *maps;  /* of TlMbtiles, in the store */
    TlRuns *runs;
    TlWindow *window;
    gboolean has_unpacked; /* some of a bundle may be in the library, even if the rest failed */
} Opening;

static void opening_free(gpointer data)
{
    Opening *opening = data;

    if (opening->has_unpacked && tl_window_is_open(opening->window))
        tl_window_reload_runs(opening->window);
    tl_request_free(opening->request);
    g_clear_pointer(&opening->shapes, tl_shapes_unref);
    g_clear_pointer(&opening->plan, g_bytes_unref);
    g_ptr_array_unref(opening->maps);
    tl_runs_unref(opening->runs);
    g_free(opening);
}

static gboolean store_map(Opening *opening, const char *path, TlJob *job, GError **error)
{
    TlMbtiles *map = tl_map_store_add(path, opening->request->crs, job->warnings, &job->progress,
                                      job->cancellable, error);

    if (map != NULL)
        g_ptr_array_add(opening->maps, map);
    return map != NULL;
}

static gboolean unpack(Opening *opening, const TlBundle *bundle, TlJob *job, GError **error)
{
    for (guint i = 0; i < bundle->attachments->len; i++) {
        const TlAttachment *attachment = bundle->attachments->pdata[i];

        if (g_str_equal(attachment->kind, TL_ATTACHMENT_RUN) ||
            g_str_equal(attachment->kind, TL_ATTACHMENT_REVIEW))
            continue;
        if (!g_str_equal(attachment->kind, TL_ATTACHMENT_MAP))
            tl_warn(job->warnings,
                    _("The bundle has a part that this version cannot show (%s); keep the file"),
                    attachment->kind);
        else if (!store_map(opening, attachment->path, job, error))
            return FALSE;
    }
    opening->has_unpacked = TRUE;
    return tl_bundle_unpack_review(bundle, opening->runs, job->warnings, job->cancellable, error) &&
           tl_bundle_unpack_runs(bundle, opening->runs, job->cancellable, error);
}

static gboolean read_file(TlJob *job, gpointer data, GError **error)
{
    Opening *opening = data;
    TlRequest *request = opening->request;
    TlReadOptions options = tl_request_options(request);
    g_autoptr(GError) fault = NULL;

    if (tl_path_is_map(request->path))
        return store_map(opening, request->path, job, error);
    if (!request->is_addition && tl_path_holds_readings(request->path, &options)) {
        request->kind = TL_FILE_OF_SURVEY;
        return TRUE;
    }

    TlImport *import =
        tl_import_read(request->path, &options, job->warnings, job->cancellable, error);
    if (import == NULL)
        return FALSE;
    opening->shapes = tl_shapes_new(import, job->warnings);
    if (request->is_addition)
        return TRUE;
    if (import->plan != NULL && (!tl_plan_verify(import->plan, &fault) ||
                                 (opening->plan = tl_plan_to_bytes(import->plan, &fault)) == NULL))
        tl_warn(job->warnings,
                _("The file’s path was not used, and the site is planned afresh. %s"),
                fault->message);
    return import->bundle == NULL || unpack(opening, import->bundle, job, error);
}

/* Whether the file leaves nothing for the operator to decide. */
static gboolean is_plain(const Opening *opening)
{
    const TlImport *import = opening->shapes->import;
    guint unstated = 0, fields = 0;

    for (guint i = 0; i < import->features->len; i++) {
        const TlFeature *feature = tl_import_feature(import, i);

        if (tl_feature_is_sizeless(feature))
            return FALSE;
        unstated += !feature->role_stated;
        fields += feature->shape->role == TL_ROLE_FIELD;
    }
    return fields > 0 && unstated <= 1 && !opening->request->is_addition;
}

/* A map needs a mission to be seen in. */
static void show_map(TlWindow *window, TlMbtiles *map)
{
    TlDocument *document = tl_window_get_document(window);

    if (tl_document_get_mission(document) == NULL && !tl_window_has_panel(window))
        tl_document_add(document, tl_mission_new(tl_mbtiles_get_name(map)));
    tl_map_show_area(tl_window_get_map(window), tl_mbtiles_get_area(map), 0);
}

static void on_read(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    Opening *opening = data;
    const TlImport *import = opening->shapes != NULL ? opening->shapes->import : NULL;

    if (opening->request->kind == TL_FILE_OF_SURVEY) {
        tl_add_readings(window, tl_request_copy(opening->request));
        return;
    }
    if (tl_request_ask(window, opening->request, error, tl_files_open_request))
        return;
    for (guint i = 0; i < opening->maps->len; i++)
        tl_base_maps_add(tl_window_get_base_maps(window), opening->maps->pdata[i]);

    if (error != NULL || import == NULL) {
        if (tl_job_report(window, job, _("The File Cannot Be Opened"), error))
            show_map(window, opening->maps->pdata[0]);
    } else if ((import->bundle != NULL || import->plan != NULL) && !opening->request->is_addition) {
        tl_adopt_mission(window,
                         import->bundle != NULL ? import->bundle->mission : import->plan->mission,
                         import->name, opening->plan);
        tl_job_report(window, job, NULL, NULL);
    } else if (is_plain(opening)) {
        tl_adopt_shapes(window, opening->shapes, &(TlAdoption){.with_warnings = TRUE});
    } else {
        tl_chooser_show(window, opening->shapes, opening->request->is_addition);
    }
}

void tl_files_open_request(TlWindow *window, TlRequest *request)
{
    static const TlJobFuncs READ = {read_file, on_read, opening_free};
    g_autofree char *name = g_filename_display_basename(request->path);
    Opening *opening = g_new0(Opening, 1);

    opening->request = request;
    opening->window = window;
    opening->runs = tl_runs_ref(tl_document_get_runs(tl_window_get_document(window)));
    opening->maps = g_ptr_array_new_with_free_func(g_object_unref);
    tl_job_start(window, &READ, opening, _("Opening “%s”"), name);
}

void tl_files_open(TlWindow *window, const char *path)
{
    tl_files_open_request(window, tl_request_copy(&(TlRequest){(char *)path}));
}

void tl_files_add_shapes(TlWindow *window, const char *path)
{
    tl_files_open_request(window, tl_request_copy(&(TlRequest){(char *)path, .is_addition = TRUE}));
}
