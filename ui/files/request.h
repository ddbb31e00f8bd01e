/* A file to open, with what the operator has said about it so far. */
#pragma once

#include "core/formats/import.h"
#include "ui/window.h"

typedef enum {
    TL_FILE_OF_SHAPES,
    TL_FILE_OF_SURVEY,
    TL_FILE_OF_SENSOR, /* times and values, to be placed by a track */
    TL_FILE_OF_ITEMS,
} TlFileKind;

typedef struct {
    char *path;
    gboolean is_addition; /* to the open mission */
    char *crs, *columns;  /* these five are as in TlReadOptions */
    TlAxes axes;
    char *time_column, *fix_column;

    TlFileKind kind;
    gboolean wants_say; /* the operator would give system and columns, even where they seem clear */
    char *track;        /* the id of the run or survey that places a sensor's file */
    double clock_offset; /* s to add to that file's times */
} TlRequest;

TlRequest *tl_request_copy(const TlRequest *request);
void tl_request_free(TlRequest *request);

/* They point into the request. */
TlReadOptions tl_request_options(const TlRequest *request);

/* Takes the request. */
typedef void (*TlRequestFunc)(TlWindow *window, TlRequest *request);

/* Questions besides a reader's, as the parameter of an error. */
#define TL_ASK_ANYTHING "anything"
#define TL_ASK_CLOCK_OFFSET "clock-offset"

/*
 * Where `error` is a question, asks it and calls `again` with a request that has the answer.
 * Returns whether it was one.
 */
gboolean tl_request_ask(TlWindow *window, const TlRequest *request, const GError *error,
                        TlRequestFunc again);
