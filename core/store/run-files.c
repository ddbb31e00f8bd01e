#include "core/store/run-files.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/table/track-write.h"

static gboolean write_part(const TlRunPart *part, gpointer writer, GError **error)
{
    for (guint i = 0; i < part->samples->len; i++) {
        if (!tl_track_writer_add(writer, &g_array_index(part->samples, TlSample, i), NULL, error))
            return FALSE;
    }
    return TRUE;
}

gboolean tl_run_export(TlRuns *runs, const char *id, const char *path, GCancellable *cancellable,
                       GError **error)
{
    g_autoptr(TlRunPart) head = tl_runs_read(runs, id, 0, 0, 0, error);
    g_autoptr(TlTrackWriter) writer =
        head != NULL ? tl_track_writer_new(path, (const char *const *)head->run->channels,
                                           (const char *const[]){NULL}, error)
                     : NULL;

    return writer != NULL && tl_runs_walk(runs, id, write_part, writer, cancellable, error) &&
           tl_track_writer_finish(writer, error);
}

gboolean tl_bundle_pack_runs(TlBundle *bundle, TlRuns *library, GCancellable *cancellable,
                             GError **error)
{
    g_autoptr(GPtrArray) runs = tl_runs_list(library, bundle->mission->id, error);

    if (runs == NULL ||
        (bundle->scratch == NULL && (bundle->scratch = tl_scratch_new(error)) == NULL))
        return FALSE;
    for (guint i = 0; i < runs->len; i++) {
        g_autofree char *name = g_strdup_printf("run-%u.sqlite", i);
        g_autofree char *path = tl_scratch_path(bundle->scratch, name);
        g_autoptr(TlRuns) log = tl_runs_open_log(path, error);

        if (log == NULL ||
            !tl_runs_copy(library, log, ((TlRun *)runs->pdata[i])->id, cancellable, error))
            return FALSE;
        tl_bundle_attach(bundle, TL_ATTACHMENT_RUN, path);
    }
    return TRUE;
}

static gboolean unpack(const char *path, const char *mission, TlRuns *library,
                       GCancellable *cancellable, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(TlRuns) log = tl_runs_open_log(path, &cause);
    g_autoptr(GPtrArray) runs = log != NULL ? tl_runs_list(log, mission, &cause) : NULL;

    if (g_error_matches(cause, TL_ERROR, TL_ERROR_TOO_NEW))
        return tl_fail(
            error, TL_ERROR_TOO_NEW,
            _("The bundle has a run from a newer version of Towline; update Towline to open it"));
    if (runs == NULL || runs->len != 1)
        return tl_fail(error, TL_ERROR_FORMAT,
                       _("The bundle is damaged: one of its runs cannot be read"));
    return tl_runs_copy(log, library, ((TlRun *)runs->pdata[0])->id, cancellable, error);
}

gboolean tl_bundle_unpack_runs(const TlBundle *bundle, TlRuns *library, GCancellable *cancellable,
                               GError **error)
{
    for (guint i = 0; i < bundle->attachments->len; i++) {
        const TlAttachment *attachment = bundle->attachments->pdata[i];

        if (g_str_equal(attachment->kind, TL_ATTACHMENT_RUN) &&
            !unpack(attachment->path, bundle->mission->id, library, cancellable, error))
            return FALSE;
    }
    return TRUE;
}
