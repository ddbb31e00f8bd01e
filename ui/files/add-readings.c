#include "ui/files/add-readings.h"

#include <glib/gi18n.h>

#include "core/base/error.h"
#include "core/formats/readings/readings-read.h"
#include "core/formats/table/table.h"
#include "core/store/nearness.h"
#include "core/store/notebook-merge.h"
#include "ui/job.h"
#include "ui/widgets.h"

typedef struct {
    TlRequest *request;
    TlRuns *library;
    TlMission *mission; /* that it goes to: at first the open one, or else a blank */
    gboolean is_new;    /* that mission is not in the library yet */
    gboolean is_repeat; /* it had the survey already */
    TlNotebook *listed; /* holds the known items that were read */
    char *lent_crs;     /* the survey's, where they were read in that */
} Addition;

static void addition_free(gpointer data)
{
    Addition *addition = data;

    tl_request_free(addition->request);
    tl_runs_unref(addition->library);
    tl_mission_free(addition->mission);
    tl_notebook_free(addition->listed);
    g_free(addition->lent_crs);
    g_free(addition);
}

/* NULL where there is none. */
static const TlSource *find_source(const GPtrArray *sources, const char *id)
{
    for (guint i = 0; sources != NULL && i < sources->len; i++) {
        if (g_str_equal(((TlSource *)sources->pdata[i])->id, id))
            return sources->pdata[i];
    }
    return NULL;
}

/* Returns FALSE, with the question. */
static gboolean offer_say(const char *path, GError **error)
{
    g_autoptr(TlTable) table = tl_table_open(path, NULL, NULL, NULL);
    g_autofree char *listed =
        table != NULL && tl_table_width(table) > 0 ? tl_table_list_columns(table) : NULL;

    if (listed != NULL)
        tl_ask(error, TL_ASK_ANYTHING, _("Give a column by its number or name (%s)"), listed);
    else
        tl_ask(error, TL_ASK_ANYTHING, _("What you leave empty is taken from the file"));
    tl_error_name_file(error, path);
    return FALSE;
}

/* What lies so far off would only stop the review, and is most likely in another system. */
static gboolean check_near(const Addition *addition, const TlLonLat *places, guint count,
                           TlJob *job, GError **error)
{
    double distance =
        tl_reviews_distance(addition->library, addition->mission, places, count, job->cancellable);

    if (!(distance > TL_SITE_MAX_SPAN))
        return TRUE;
    tl_ask(error, "crs",
           _("As it was read, it lies %.0f km from “%s”. If it belongs there, give its coordinate "
             "system, or the origin of its local grid"),
           distance / 1000, addition->mission->name);
    tl_error_name_file(error, addition->request->path);
    return FALSE;
}

/* All grids that are not tied to the Earth lie at one place, which so says nothing of them. */
static gboolean lies_on_mission(const Addition *addition, const TlReadings *readings,
                                const GPtrArray *sources, TlJob *job)
{
    if (!readings->is_local || !tl_lonlat_equal(readings->local_origin, (TlLonLat){0, 0}))
        return tl_reviews_distance(addition->library, addition->mission, readings->at,
                                   readings->count, job->cancellable) <= TL_ON_SITE;

    g_autofree char *id =
        tl_reviews_survey_id(addition->mission->id, readings, job->cancellable, NULL);
    return id != NULL && find_source(sources, id) != NULL;
}

static void make_mission(Addition *addition, const TlReadings *readings)
{
    g_autofree char *stem = tl_path_with_ending(readings->name, "");

    tl_mission_free(addition->mission);
    addition->mission = tl_mission_new(*stem != '\0' ? stem : readings->name);
    addition->is_new = TRUE;
}

/* An autopilot's log is read once more where the mission that it goes to has a rig to lend it. */
static TlReadings *read_with_rig(const Addition *addition, TlReadings *readings, TlJob *job,
                                 GError **error)
{
    TlReadOptions options = tl_request_options(addition->request);

    if (readings->records == 0 || tl_site_count(addition->mission->site, TL_ROLE_FIELD) == 0)
        return tl_readings_ref(readings);
    options.usual_rig = &addition->mission->rig;
    g_ptr_array_set_size(job->warnings, 0);
    return tl_readings_read(addition->request->path, &options, job->warnings, job->cancellable,
                            error);
}

static TlReadings *read_survey(Addition *addition, const GPtrArray *sources, TlJob *job,
                               GError **error)
{
    const TlRequest *request = addition->request;
    TlReadOptions options = tl_request_options(request);
    g_autoptr(TlReadings) readings =
        tl_readings_read(request->path, &options, job->warnings, job->cancellable, error);

    if (readings == NULL ||
        (request->is_addition && !check_near(addition, readings->at, readings->count, job, error)))
        return NULL;
    if (!request->is_addition && !lies_on_mission(addition, readings, sources, job))
        make_mission(addition, readings);
    return read_with_rig(addition, readings, job, error);
}

static TlReadings *read_sensor(const Addition *addition, const GPtrArray *sources, TlJob *job,
                               GError **error)
{
    const TlRequest *request = addition->request;
    const TlSource *source = find_source(sources, request->track);
    TlReadOptions options = tl_request_options(request);

    if (source == NULL) {
        tl_fail(error, TL_ERROR_INVALID, _("The run or survey is no longer in this mission."));
        return NULL;
    }

    g_autoptr(TlRun) run = source->is_run ? tl_runs_find(addition->library, source->id) : NULL;
    g_autoptr(TlReadings) track =
        tl_reviews_load_source(addition->library, source, job->cancellable, error);
    if (run != NULL && !run->ended)
        tl_warn(job->warnings,
                _("The run has not ended; join the file again for what is still to come"));
    return track != NULL ? tl_readings_join(track, request->path, request->clock_offset, &options,
                                            job->warnings, job->cancellable, error)
                         : NULL;
}

static gboolean store_survey(TlJob *job, gpointer data, GError **error)
{
    Addition *addition = data;
    const TlRequest *request = addition->request;
    g_autoptr(GPtrArray) sources = NULL;

    if (request->wants_say)
        return offer_say(request->path, error);
    sources = tl_reviews_list_sources(addition->library, addition->mission->id, error);
    if (sources == NULL)
        return FALSE;

    g_autoptr(TlReadings) readings = request->kind == TL_FILE_OF_SENSOR
                                         ? read_sensor(addition, sources, job, error)
                                         : read_survey(addition, sources, job, error);
    g_autofree char *id = readings != NULL
                              ? tl_reviews_add_survey(addition->library, addition->mission->id,
                                                      readings, job->cancellable, error)
                              : NULL;
    addition->is_repeat = id != NULL && find_source(sources, id) != NULL;
    return id != NULL;
}

static gboolean read_items_in(const Addition *addition, const char *crs, TlJob *job, GError **error)
{
    TlReadOptions options = tl_request_options(addition->request);
    GArray *items = addition->listed->items;

    options.crs = crs;
    g_array_set_size(items, 0);
    g_ptr_array_set_size(job->warnings, 0);
    if (!tl_known_items_read(addition->request->path, &options, addition->listed, job->warnings,
                             error))
        return FALSE;

    g_autofree TlLonLat *places = g_new(TlLonLat, items->len);
    for (guint i = 0; i < items->len; i++)
        places[i] = g_array_index(items, TlKnownItem, i).at;
    return check_near(addition, places, items->len, job, error);
}

/* The operator is asked for a system only where the survey's does not put the list on the site. */
static gboolean read_items(TlJob *job, gpointer data, GError **error)
{
    Addition *addition = data;
    const TlRequest *request = addition->request;
    g_autoptr(GError) cause = NULL;

    if (request->wants_say)
        return offer_say(request->path, error);
    if (read_items_in(addition, request->crs, job, &cause))
        return TRUE;
    if (request->crs == NULL && g_strcmp0(tl_error_get_parameter(cause), "crs") == 0)
        addition->lent_crs = tl_reviews_find_survey_crs(addition->library, addition->mission->id);
    if (addition->lent_crs != NULL && read_items_in(addition, addition->lent_crs, job, NULL))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

/* The operator may have gone on to another mission while the file was read. */
static gboolean is_open(TlWindow *window, const Addition *addition)
{
    const TlMission *open = tl_document_get_mission(tl_window_get_document(window));

    return open != NULL && g_str_equal(open->id, addition->mission->id);
}

/* NULL, with the operator told, where it cannot be read. */
static TlNotebook *edit_notebook(TlWindow *window, const Addition *addition)
{
    g_autoptr(GError) error = NULL;

    if (is_open(window, addition))
        return tl_desk_edit(tl_window_get_desk(window));

    TlNotebook *notebook =
        tl_reviews_load_notebook(addition->library, addition->mission->id, &error);
    if (notebook == NULL)
        tl_show_message(window, _("The Review Was Not Changed"), error->message);
    return notebook;
}

static gboolean commit_notebook(TlWindow *window, const Addition *addition,
                                const TlNotebook *edited)
{
    g_autoptr(GError) error = NULL;

    if (is_open(window, addition))
        return tl_desk_commit(tl_window_get_desk(window), tl_notebook_copy(edited));
    if (!tl_reviews_save_notebook(addition->library, addition->mission->id, edited, &error))
        tl_show_message(window, _("The Review Was Not Changed"), error->message);
    return error == NULL;
}

/* The joined survey stands for its track, whose ground would otherwise count twice. */
static void ignore_track(TlWindow *window, const Addition *addition)
{
    g_autoptr(TlNotebook) notebook = edit_notebook(window, addition);
    const char *track = addition->request->track;

    if (notebook == NULL ||
        g_ptr_array_find_with_equal_func(notebook->ignored, track, g_str_equal, NULL))
        return;
    g_ptr_array_add(notebook->ignored, g_strdup(track));
    commit_notebook(window, addition, notebook);
}

static void show_review(TlWindow *window, const Addition *addition)
{
    /* The mission may have an infill's survey now, even where it is not the one that got it. */
    tl_desk_reload(tl_window_get_desk(window));
    if (is_open(window, addition))
        g_action_group_change_action_state(G_ACTION_GROUP(window), "mode",
                                           g_variant_new_string("review"));
}

static void on_survey_stored(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    const Addition *addition = data;

    if (tl_request_ask(window, addition->request, error, tl_add_readings))
        return;
    if (error != NULL) {
        tl_job_report(window, job, _("The File Cannot Be Opened"), error);
        return;
    }
    if (addition->is_new)
        tl_document_add(tl_window_get_document(window), tl_mission_copy(addition->mission));
    if (addition->request->kind == TL_FILE_OF_SENSOR)
        ignore_track(window, addition);
    show_review(window, addition);

    g_autofree char *name = g_filename_display_basename(addition->request->path);
    g_autofree char *text = g_strdup_printf(addition->is_repeat ? _("“%s” is in “%s” already")
                                                                : _("Added “%s” to “%s”"),
                                            name, addition->mission->name);
    if (!addition->is_new)
        tl_toast(window, text);
    if (!addition->is_repeat)
        tl_job_report(window, job, NULL, NULL);
}

static void on_items_read(TlWindow *window, TlJob *job, gpointer data, const GError *error)
{
    const Addition *addition = data;

    if (tl_request_ask(window, addition->request, error, tl_add_readings) ||
        !tl_job_report(window, job, _("The File Cannot Be Opened"), error))
        return;

    g_autoptr(TlNotebook) notebook = edit_notebook(window, addition);
    if (notebook == NULL)
        return;

    guint added = tl_notebook_merge_items(notebook, addition->listed);
    g_autofree char *text =
        addition->lent_crs != NULL
            ? g_strdup_printf(ngettext("Added %u known item, in the survey’s system (%s)",
                                       "Added %u known items, in the survey’s system (%s)", added),
                              added, addition->lent_crs)
            : g_strdup_printf(ngettext("Added %u known item", "Added %u known items", added),
                              added);
    if (added == 0)
        tl_toast(window, _("These items are known already"));
    else if (commit_notebook(window, addition, notebook))
        tl_toast(window, text);
}

void tl_add_readings(TlWindow *window, TlRequest *request)
{
    static const TlJobFuncs SURVEY = {store_survey, on_survey_stored, addition_free,
                                      .reports_late = TRUE};
    static const TlJobFuncs ITEMS = {read_items, on_items_read, addition_free};
    TlDocument *document = tl_window_get_document(window);
    gboolean has_mission = tl_document_get_mission(document) != NULL;
    g_autofree char *name = g_filename_display_basename(request->path);
    Addition addition = {
        request,
        tl_runs_ref(tl_document_get_runs(document)),
        has_mission ? tl_document_edit(document) : tl_mission_new(""),
        .listed = tl_notebook_new(),
    };
    Addition *owned = g_memdup2(&addition, sizeof addition);

    /* Another window may have deleted it while a question was open. */
    if (!has_mission && request->is_addition) {
        tl_show_message(window, _("The File Cannot Be Opened"),
                        _("No mission is open to add it to."));
        addition_free(owned);
        return;
    }
    tl_job_start(window, request->kind == TL_FILE_OF_ITEMS ? &ITEMS : &SURVEY, owned,
                 _("Opening “%s”"), name);
}

void tl_join_sensor(TlWindow *window, TlRequest *request)
{
    g_autoptr(GError) question = NULL;

    tl_ask(&question, TL_ASK_CLOCK_OFFSET,
           _("Each row is placed where the track was at its time, and the result is reviewed in "
             "place of the track"));
    tl_error_name_file(&question, request->path);
    tl_request_ask(window, request, question, tl_add_readings);
    tl_request_free(request);
}
