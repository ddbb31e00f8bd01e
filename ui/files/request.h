/* A file to open, with what the operator has said about it so far. */
#pragma once

#include "core/formats/import.h"
#include "ui/window.h"

typedef struct {
    char *path;
    gboolean is_addition; /* to the open mission */
    char *crs, *columns;  /* these three are as in TlReadOptions */
    TlAxes axes;
} TlRequest;

TlRequest *tl_request_copy(const TlRequest *request);
void tl_request_free(TlRequest *request);

/* Takes the request. */
typedef void (*TlRequestFunc)(TlWindow *window, TlRequest *request);

/*
 * Where `error` is a question, asks it and calls `again` with a request that has the answer.
 * Returns whether it was one.
 */
gboolean tl_request_ask(TlWindow *window, const TlRequest *request, const GError *error,
                        TlRequestFunc again);
