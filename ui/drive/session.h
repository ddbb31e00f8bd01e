/*
 * The window's dealings with one robot at a time: its link, its alarms, and how it is to drive.
 *
 * Signals:
 *   status    with each one from the robot, and several times a second without
 *   changed   at once for what matters, and a few times a second for the figures
 *   recorded  more of a run is in the library (a TlRunPart), or NULL for an event of our own
 *   pictured  as the link's
 */
#pragma once

#include "core/link/link.h"
#include "core/link/ntrip.h"
#include "ui/document.h"

#define TL_TYPE_SESSION (tl_session_get_type())
G_DECLARE_FINAL_TYPE(TlSession, tl_session, TL, SESSION, GObject)

TlSession *tl_session_new(TlDocument *document);

void tl_session_connect(TlSession *self, const char *address, const char *code);
void tl_session_simulate(TlSession *self, TlLonLat place);

/* Takes a link of any other kind. Where that is NULL, `error` says why. */
void tl_session_adopt(TlSession *self, TlLink *link, const GError *error);

/* Pauses the robot first. */
void tl_session_disconnect(TlSession *self);

/* Whether it is trying for a first answer. */
gboolean tl_session_is_calling(TlSession *self);

/* Why there has been none, or NULL. */
const char *tl_session_get_problem(TlSession *self);

/* Each is NULL until a robot has sent its status. */
TlLink *tl_session_get_link(TlSession *self);
const TlLinkView *tl_session_view(TlSession *self);
const TlStatus *tl_session_status(TlSession *self);

gboolean tl_session_is_live(TlSession *self);

/* FALSE where there is no robot. */
gboolean tl_session_can(TlSession *self, TlAbilities abilities);

/* Whether what is connected is a receiver that a person moves. */
gboolean tl_session_is_cart(TlSession *self);

/* Whether it is live, and this station has control. */
gboolean tl_session_can_command(TlSession *self);

/* Whether the robot was on the move when it was last heard. */
gboolean tl_session_is_moving(TlSession *self);

/* Does nothing where there is no robot. */
void tl_session_command(TlSession *self, TlCommand command);

/* While there is a robot. */
void tl_session_upload(TlSession *self, GBytes *route);

/* Why the robot refused the last command or upload, or NULL. */
const char *tl_session_get_refusal(TlSession *self);

/* They end with the link, or with NULL for `caster`. The first is NULL while there are none. */
TlNtrip *tl_session_get_corrections(TlSession *self);
void tl_session_set_corrections(TlSession *self, const TlCaster *caster, const char *password);

const TlDriving *tl_session_get_driving(TlSession *self);
void tl_session_set_driving(TlSession *self, TlDriving driving);

/* The alarm that stands, or TL_EVENT_NONE. It sounds every few seconds until it is silenced. */
TlEventKind tl_session_get_alarm(TlSession *self);
gboolean tl_session_is_sounding(TlSession *self);
void tl_session_silence(TlSession *self);

/* For what the station sees and the robot does not. It goes into the open run too. */
void tl_session_raise(TlSession *self, TlEventKind alarm);
void tl_session_lower(TlSession *self, TlEventKind alarm);
