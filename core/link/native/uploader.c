#include "core/link/native/uploader.h"

#include "core/base/error.h"
#include "core/link/native/messages.h"

struct TlUploader {
    TlLink *link;
    TlAsker *asker;
    GBytes *route; /* or NULL */
    char *sha256;
    gsize sent;
    gboolean is_asking, is_overtaken;
};

TlUploader *tl_uploader_new(TlLink *link, TlAsker *asker)
{
    return g_memdup2(&(TlUploader){link, asker}, sizeof(TlUploader));
}

static void forget(TlUploader *self)
{
    g_clear_pointer(&self->route, g_bytes_unref);
    g_clear_pointer(&self->sha256, g_free);
    self->sent = 0;
    tl_link_edit_view(self->link)->uploaded = NAN;
}

void tl_uploader_free(TlUploader *uploader)
{
    forget(uploader);
    g_free(uploader);
}

static void on_answer(gpointer data, JsonNode *answer, const GError *error)
{
    TlUploader *self = data;

    self->is_asking = FALSE;
    if (self->is_overtaken || (error != NULL && error->domain != TL_ERROR)) {
        self->sent = 0;
    } else if (error != NULL) {
        forget(self);
        tl_link_emit_refused(self->link, error->message);
    } else if ((self->sent += TL_CHUNK) >= g_bytes_get_size(self->route)) {
        forget(self);
    }
    tl_uploader_poke(self);
}

void tl_uploader_poke(TlUploader *uploader)
{
    if (uploader->route == NULL)
        return;
    tl_link_edit_view(uploader->link)->uploaded =
        (double)uploader->sent / g_bytes_get_size(uploader->route);
    if (uploader->is_asking || !tl_asker_is_connected(uploader->asker))
        return;

    GString *request = tl_message_new("upload");
    tl_json_put_text(request, "plan", uploader->sha256);
    tl_chunk_write(request, uploader->route, uploader->sent);
    uploader->is_asking = TRUE;
    uploader->is_overtaken = FALSE;
    tl_asker_ask(uploader->asker, request, on_answer, uploader);
}

void tl_uploader_begin(TlUploader *uploader, GBytes *route)
{
    forget(uploader);
    uploader->route = g_bytes_ref(route);
    uploader->sha256 = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, route);
    uploader->is_overtaken = TRUE;
    tl_uploader_poke(uploader);
}
