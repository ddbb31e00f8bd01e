/* For the files that make up the desk. */
#pragma once

#include "ui/review/desk.h"

#define LEAST_REST_MS 2000

struct _TlDesk {
    GObject parent;
    TlDocument *document;
    TlMission *mission; /* a copy of the open one, or NULL */
    gboolean is_active;

    GPtrArray *notebooks; /* the history; empty until the stored one is needed */
    guint present;
    GError *notebook_error; /* why the present one is only the defaults */

    GPtrArray *sources;
    char *original;
    GHashTable *readings; /* a source's id to its TlReadings, of those last used */
    TlReviewPicture *picture;
    GError *error;

    gboolean is_stale, has_grown;
    gboolean must_list;    /* once the work under way has ended */
    GCancellable *working; /* there is only ever one piece of work, so memory is not doubled */
    guint catch_up_source;
    guint rest_ms;               /* before catching up */
    char last_run[TL_UUID_SIZE]; /* that the link brought some of */
};

/* The review is out of date: gives up any work on it, and begins again. */
void tl_desk_invalidate(TlDesk *self);

/* Lists the sources, and reviews them if anything is different. */
void tl_desk_work(TlDesk *self);

/* Reads the stored notebook again when it is next needed. */
void tl_desk_forget_notebook(TlDesk *self);
