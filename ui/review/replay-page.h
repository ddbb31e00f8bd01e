/* Replay, with charts of the readings round the cursor. */
#pragma once

#include "ui/review/context.h"

#define TL_TYPE_REPLAY_PAGE (tl_replay_page_get_type())
G_DECLARE_FINAL_TYPE(TlReplayPage, tl_replay_page, TL, REPLAY_PAGE, GtkBox)

GtkWidget *tl_replay_page_new(const TlReviewContext *context);

/* Plays or pauses. Leaving the page pauses too. */
void tl_replay_page_toggle(TlReplayPage *self);
