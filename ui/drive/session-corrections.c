/* Passes a caster's corrections to the vehicle, and the vehicle's place to the caster. */
#include "ui/drive/session-private.h"

#include "ui/widgets.h"

static void on_message(TlSession *self, GBytes *message)
{
    tl_link_send_corrections(self->link, message);
}

void tl_session_tell_caster(TlSession *self)
{
    if (self->ntrip != NULL && tl_session_is_live(self))
        tl_ntrip_set_position(self->ntrip, &tl_session_status(self)->sample);
}

TlNtrip *tl_session_get_corrections(TlSession *self)
{
    return self->ntrip;
}

void tl_session_set_corrections(TlSession *self, const TlCaster *caster, const char *password)
{
    g_clear_pointer(&self->ntrip, tl_ntrip_close);
    if (caster != NULL && tl_session_can(self, TL_CAN_TAKE_CORRECTIONS)) {
        self->ntrip = tl_ntrip_new(caster, password, NULL);
        tl_follow(self->ntrip, "message", on_message, self);
        tl_session_tell_caster(self);
    }
    g_signal_emit_by_name(self, "changed");
}
