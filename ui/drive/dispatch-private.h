/* For the files that make up the dispatch. */
#pragma once

#include "ui/drive/dispatch.h"

struct _TlDispatch {
    GObject parent;
    TlDocument *document;
    TlReplanner *replanner;
    TlSession *session;
    TlRecord *record;
    gboolean is_active;
    guint chosen_in; /* the record's edition in which the operator chose what follows, or 0 */
    gboolean chose_to_continue;

    char *purpose; /* what the orders, the error or the job are for */
    TlPlan *basis; /* held, since its address is part of that */
    TlOrders *orders;
    GError *error;
    GCancellable *job;

    gboolean has_sent;
    gboolean has_paused; /* for the changed site, since the robot last moved */
};

gboolean tl_dispatch_has_run(TlDispatch *self);
