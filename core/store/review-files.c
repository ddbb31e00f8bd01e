/* The part is a file with a library's tables, so packing and unpacking are one copy. */
#include "core/store/review-files.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/store/notebook-merge.h"
#include "core/store/reviews-private.h"

typedef struct {
    TlRuns *from, *to;
    const char *mission;
    GPtrArray *warnings;
    GCancellable *cancellable;
} Copy;

/* The mission's own runs are parts of their own, which earlier versions can read. */
static gboolean copy_sources(const Copy *copy, const char *mission, GError **error)
{
    g_autoptr(GPtrArray) sources = tl_reviews_list_own_sources(copy->from, mission, error);
    gboolean with_runs = !g_str_equal(mission, copy->mission), copied = sources != NULL;

    for (guint i = 0; copied && i < sources->len; i++) {
        const TlSource *source = sources->pdata[i];

        if (!source->is_run)
            copied =
                tl_surveys_copy(copy->from, copy->to, mission, source, copy->cancellable, error);
        else if (with_runs)
            copied = tl_runs_copy(copy->from, copy->to, source->id, copy->cancellable, error);
    }
    return copied;
}

static gboolean copy_notebook(const Copy *copy, const char *mission, GError **error)
{
    g_autoptr(TlNotebook) theirs = tl_reviews_load_notebook(copy->from, mission, error);
    g_autoptr(TlNotebook) ours =
        theirs != NULL ? tl_reviews_load_notebook(copy->to, mission, error) : NULL;

    if (ours == NULL)
        return FALSE;
    tl_notebook_merge(ours, theirs, copy->warnings);
    return tl_reviews_save_notebook(copy->to, mission, ours, error);
}

/* One that is there already stays as it is. */
static gboolean copy_mission(const Copy *copy, const char *id, GError **error)
{
    if (!tl_runs_know_mission(copy->from, id) || tl_runs_know_mission(copy->to, id))
        return TRUE;

    g_autoptr(TlLibrary) from = tl_runs_open_missions(copy->from, error);
    g_autoptr(TlMission) mission = from != NULL ? tl_library_load_mission(from, id, error) : NULL;
    g_autoptr(TlLibrary) to = mission != NULL ? tl_runs_open_missions(copy->to, error) : NULL;
    return to != NULL && tl_library_save_mission(to, mission, error);
}

/* Under its own parent where that travels too, and else straight under the mission. */
static gboolean copy_link(const Copy *copy, GPtrArray *infills, const char *id, GError **error)
{
    g_autofree char *parent = tl_reviews_find_parent(copy->from, id);
    gboolean travels =
        parent != NULL && g_ptr_array_find_with_equal_func(infills, parent, g_str_equal, NULL);

    return tl_reviews_add_infill(copy->to, travels ? parent : copy->mission, id, error);
}

/* A notebook goes before its sources: it may leave one out, which must never count meanwhile. */
static gboolean copy_review(const Copy *copy, GError **error)
{
    g_autoptr(GPtrArray) infills = tl_reviews_list_infills(copy->from, copy->mission, error);
    gboolean copied = infills != NULL && copy_notebook(copy, copy->mission, error) &&
                      copy_sources(copy, copy->mission, error);

    for (guint i = 0; copied && i < infills->len; i++) {
        const char *id = infills->pdata[i];

        copied = copy_notebook(copy, id, error) && copy_sources(copy, id, error) &&
                 copy_link(copy, infills, id, error) && copy_mission(copy, id, error);
    }
    return copied;
}

/* Where that cannot be told, the copy will find out why. */
static gboolean has_nothing_to_pack(TlRuns *library, const char *mission)
{
    g_autoptr(GPtrArray) sources = tl_reviews_list_own_sources(library, mission, NULL);
    g_autoptr(GPtrArray) infills = tl_reviews_list_infills(library, mission, NULL);
    g_autoptr(TlNotebook) notebook = tl_reviews_load_notebook(library, mission, NULL);

    if (sources == NULL || infills == NULL || notebook == NULL)
        return FALSE;
    for (guint i = 0; i < sources->len; i++) {
        if (!((TlSource *)sources->pdata[i])->is_run)
            return FALSE;
    }
    return infills->len == 0 && tl_notebook_is_blank(notebook);
}

gboolean tl_bundle_pack_review(TlBundle *bundle, TlRuns *library, GCancellable *cancellable,
                               GError **error)
{
    if (has_nothing_to_pack(library, bundle->mission->id))
        return TRUE;
    if (bundle->scratch == NULL && (bundle->scratch = tl_scratch_new(error)) == NULL)
        return FALSE;

    g_autofree char *path = tl_scratch_path(bundle->scratch, "review.sqlite");
    g_autoptr(TlRuns) file = tl_runs_open_review_file(path, error);
    if (file == NULL ||
        !copy_review(&(Copy){library, file, bundle->mission->id, NULL, cancellable}, error) ||
        !tl_runs_settle(file, error))
        return FALSE;
    tl_bundle_attach(bundle, TL_ATTACHMENT_REVIEW, path);
    return TRUE;
}

static TlRuns *open_part(const char *path, GError **error)
{
    g_autoptr(GError) cause = NULL;
    TlRuns *file = tl_runs_open_review_file(path, &cause);

    if (g_error_matches(cause, TL_ERROR, TL_ERROR_TOO_NEW))
        tl_fail(error, TL_ERROR_TOO_NEW,
                _("The bundle has a review from a newer version of Towline; update Towline to open "
                  "it"));
    else if (file == NULL)
        tl_fail(error, TL_ERROR_FORMAT, _("The bundle is damaged: its review cannot be read"));
    return file;
}

gboolean tl_bundle_unpack_review(const TlBundle *bundle, TlRuns *library, GPtrArray *warnings,
                                 GCancellable *cancellable, GError **error)
{
    for (guint i = 0; i < bundle->attachments->len; i++) {
        const TlAttachment *attachment = bundle->attachments->pdata[i];

        if (!g_str_equal(attachment->kind, TL_ATTACHMENT_REVIEW))
            continue;

        g_autoptr(TlRuns) file = open_part(attachment->path, error);
        if (file == NULL ||
            !copy_review(&(Copy){file, library, bundle->mission->id, warnings, cancellable}, error))
            return FALSE;
    }
    return TRUE;
}
