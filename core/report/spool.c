#include "core/report/spool.h"

#include <glib/gstdio.h>

#define BATCH_BYTES 65536

TlSpool *tl_spool_new(const TlProductJob *job, const char *ending, GError **error)
{
    const char *path = tl_staging_path(job->output);
    g_autofree char *companion = ending != NULL ? tl_path_with_ending(path, ending) : NULL;
    FILE *file = g_fopen(companion != NULL ? companion : path, "wbe");

    if (file == NULL) {
        tl_fail_errno(error);
        return NULL;
    }

    TlSpool spool = {g_string_new(NULL), file, job->cancellable};
    return g_memdup2(&spool, sizeof spool);
}

static gboolean write_text(TlSpool *spool, GError **error)
{
    if (g_cancellable_set_error_if_cancelled(spool->cancellable, error))
        return FALSE;
    if (fwrite(spool->text->str, 1, spool->text->len, spool->file) != spool->text->len)
        return tl_fail_errno(error);
    g_string_truncate(spool->text, 0);
    return TRUE;
}

gboolean tl_spool_drain(TlSpool *spool, GError **error)
{
    return spool->text->len < BATCH_BYTES || write_text(spool, error);
}

gboolean tl_spool_finish(TlSpool *spool, GError **error)
{
    return write_text(spool, error) &&
           (fclose(g_steal_pointer(&spool->file)) == 0 || tl_fail_errno(error));
}

void tl_spool_free(TlSpool *spool)
{
    if (spool->file != NULL)
        fclose(spool->file);
    g_string_free(spool->text, TRUE);
    g_free(spool);
}
