/* The parts of a shape that can be taken hold of: where they are drawn, and which is hit. */
#pragma once

#include "core/model/site-edit.h"
#include "ui/map/ink.h"

typedef enum {
    TL_HANDLE_NONE,
    TL_HANDLE_CORNER,
    TL_HANDLE_EDGE,   /* a new corner can be pulled out of it */
    TL_HANDLE_MOVE,   /* carries the whole shape */
    TL_HANDLE_INSIDE, /* only selects it */
} TlHandleKind;

typedef struct {
    TlHandleKind kind;
    guint shape;
    TlCorner corner; /* for an edge, the one before it */
    TlLonLat place;
} TlHandle;

/* The selected shape goes before others, and small shapes before large ones. */
TlHandle tl_handle_at(const TlSite *site, guint selection, const TlView *view, TlPoint pixel);

/* Of the selected shape, with the lengths of its edges. */
void tl_handles_draw(const TlShape *shape, cairo_t *cr, const TlView *view);
