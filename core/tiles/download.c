#include "core/tiles/download.h"

#include <glib/gi18n-lib.h>

#include "core/base/error.h"
#include "core/formats/file.h"
#include "core/tiles/mbtiles-writer.h"
#include "core/tiles/web-tiles.h"

#define AT_ONCE 4
#define MOST_TRIES 4
#define FIRST_PAUSE_MS 250 /* doubles with each try */
#define LONGEST_PAUSE (2 * G_TIME_SPAN_MINUTE)
#define SAMPLES 4

/* One tile of a batch. */
typedef struct {
    TlTileId tile;
    GBytes *picture;
    GError *error;
    gboolean waiting;
} Slot;

typedef struct {
    GMainContext *context;
    TlTileSource *source;
    GCancellable *cancellable;
    Slot slots[AT_ONCE];
    guint used;
} Fetcher;

static void fetcher_init(Fetcher *fetcher, const TlDownload *download, GCancellable *cancellable)
{
    *fetcher = (Fetcher){g_main_context_new(), tl_web_tiles_new(download->source), cancellable};
    g_main_context_push_thread_default(fetcher->context);
    if (download->timeout_s > 0)
        tl_web_tiles_set_timeout(TL_WEB_TILES(fetcher->source), download->timeout_s);
}

static void empty_slots(Fetcher *fetcher)
{
    for (; fetcher->used > 0; fetcher->used--) {
        g_clear_pointer(&fetcher->slots[fetcher->used - 1].picture, g_bytes_unref);
        g_clear_error(&fetcher->slots[fetcher->used - 1].error);
    }
}

static void note_gone(gpointer flag, GObject *object)
{
    g_atomic_int_set((int *)flag, TRUE);
}

static void fetcher_clear(Fetcher *fetcher)
{
    int gone = FALSE;

    /* The source's last tasks end in this context. */
    empty_slots(fetcher);
    g_object_weak_ref(G_OBJECT(fetcher->source), note_gone, &gone);
    g_object_unref(fetcher->source);
    while (g_main_context_iteration(fetcher->context, FALSE) || !g_atomic_int_get(&gone))
        g_usleep(G_TIME_SPAN_MILLISECOND);
    g_main_context_pop_thread_default(fetcher->context);
    g_main_context_unref(fetcher->context);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fetcher, fetcher_clear)

static void on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    Slot *slot = data;

    slot->picture = tl_tile_source_load_finish(TL_TILE_SOURCE(source), result, &slot->error);
    slot->waiting = FALSE;
}

static gboolean is_settled(const Slot *slot)
{
    return slot->picture != NULL || g_error_matches(slot->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
}

/* Asks for the slots that are not settled. Returns the error of one that still is not, or NULL. */
static const GError *try_slots(Fetcher *fetcher)
{
    const GError *failure = NULL;

    for (Slot *slot = fetcher->slots; slot < fetcher->slots + fetcher->used; slot++) {
        if (is_settled(slot))
            continue;
        g_clear_error(&slot->error);
        slot->waiting = TRUE;
        tl_tile_source_load_async(fetcher->source, slot->tile, fetcher->cancellable, on_loaded,
                                  slot);
    }
    for (Slot *slot = fetcher->slots; slot < fetcher->slots + fetcher->used; slot++) {
        while (slot->waiting)
            g_main_context_iteration(fetcher->context, TRUE);
        if (!is_settled(slot))
            failure = slot->error;
    }
    return failure;
}

static void pause_for(GTimeSpan span, GCancellable *cancellable)
{
    GPollFD cancelled = {0};
    gboolean can_cancel = g_cancellable_make_pollfd(cancellable, &cancelled);

    g_poll(&cancelled, can_cancel, (int)(span / G_TIME_SPAN_MILLISECOND) + 1);
    if (can_cancel)
        g_cancellable_release_fd(cancellable);
}

static gboolean fill_slots(Fetcher *fetcher, guint tries, GError **error)
{
    for (guint attempt = 0;; attempt++) {
        const GError *failure = try_slots(fetcher);
        GTimeSpan asked = tl_web_tiles_get_pause(TL_WEB_TILES(fetcher->source));

        if (g_cancellable_set_error_if_cancelled(fetcher->cancellable, error))
            return FALSE;
        if (failure == NULL)
            return TRUE;
        if (attempt + 1 == tries || asked > LONGEST_PAUSE)
            return tl_fail(error, TL_ERROR_FAILED, "%s", failure->message);
        pause_for(MAX(asked, (FIRST_PAUSE_MS << attempt) * G_TIME_SPAN_MILLISECOND),
                  fetcher->cancellable);
    }
}

guint64 tl_download_count(const TlDownload *download)
{
    guint64 count = 0;

    for (guint zoom = 0; zoom <= download->zoom; zoom++)
        count += tl_tile_range_count(tl_tile_range(download->area, zoom));
    return count;
}

gboolean tl_download_check(const TlDownload *download, GError **error)
{
    if (!tl_web_source_check_download(download->source, error))
        return FALSE;
    if (download->zoom > download->source->max_zoom)
        return tl_fail(error, TL_ERROR_INVALID, _("The source goes no deeper than zoom %u"),
                       download->source->max_zoom);
    if (tl_download_count(download) > TL_DOWNLOAD_MAX_TILES)
        return tl_fail(error, TL_ERROR_LIMIT,
                       _("That is over %d tiles; choose less detail or a smaller margin"),
                       TL_DOWNLOAD_MAX_TILES);
    return !tl_web_tiles_are_off() ||
           tl_fail(error, TL_ERROR_FAILED, _("TOWLINE_OFFLINE is set, so nothing is downloaded"));
}

gsize tl_download_sample(const TlDownload *download, GCancellable *cancellable, GError **error)
{
    if (!tl_download_check(download, error))
        return 0;

    TlTileRange range = tl_tile_range(download->area, download->zoom);
    g_auto(Fetcher) fetcher;
    gsize bytes = 0, found = 0;

    G_STATIC_ASSERT(SAMPLES <= AT_ONCE);
    fetcher_init(&fetcher, download, cancellable);
    for (guint i = 0; i < SAMPLES; i++) {
        guint row = range.rows * i / SAMPLES, column = range.columns * i / SAMPLES;
        fetcher.slots[fetcher.used++].tile =
            tl_tile_range_nth(range, (guint64)row * range.columns + column);
    }
    if (!fill_slots(&fetcher, 1, error))
        return 0;
    for (guint i = 0; i < SAMPLES; i++) {
        found += fetcher.slots[i].picture != NULL;
        bytes += fetcher.slots[i].picture != NULL ? g_bytes_get_size(fetcher.slots[i].picture) : 0;
    }
    if (found == 0)
        tl_fail(error, TL_ERROR_INVALID, _("The server seems to have no tiles here at zoom %u"),
                download->zoom);
    return found > 0 ? bytes / found : 0;
}

gboolean tl_download_run(const TlDownload *download, const char *output, GPtrArray *warnings,
                         TlProgress *progress, GCancellable *cancellable, GError **error)
{
    g_autoptr(TlMbtilesWriter) writer =
        tl_download_check(download, error) ? tl_mbtiles_writer_new(output, error) : NULL;

    if (writer == NULL)
        return FALSE;

    guint total = tl_download_count(download), done = 0, missing = 0;
    g_auto(Fetcher) fetcher;
    fetcher_init(&fetcher, download, cancellable);
    for (guint zoom = 0; zoom <= download->zoom; zoom++) {
        TlTileRange range = tl_tile_range(download->area, zoom);

        for (guint next = 0; next < tl_tile_range_count(range); empty_slots(&fetcher)) {
            while (fetcher.used < AT_ONCE && next < tl_tile_range_count(range))
                fetcher.slots[fetcher.used++].tile = tl_tile_range_nth(range, next++);
            if (!fill_slots(&fetcher, MOST_TRIES, error))
                return FALSE;
            for (const Slot *slot = fetcher.slots; slot < fetcher.slots + fetcher.used; slot++) {
                if (slot->picture == NULL)
                    missing++;
                else if (!tl_mbtiles_writer_add(writer, slot->tile, slot->picture, error))
                    return FALSE;
                tl_progress_set(progress, (double)++done / total);
            }
        }
    }
    if (missing > 0)
        tl_warn(warnings, _("The server lacks %u of the %u tiles"), missing, total);
    return tl_mbtiles_writer_finish(writer, download->name, download->source->attribution,
                                    download->area, error);
}
