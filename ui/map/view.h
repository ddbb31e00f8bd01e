/*
 * What a widget shows of the world. The world is Web Mercator's unit square, x east and y south;
 * all of it is in doubles, which are exact to far below a pixel at any zoom.
 */
#pragma once

#include "core/geo/frame.h"

typedef struct {
    TlPoint origin; /* the top left corner, in whole pixels from the world's */
    double scale;   /* pixels across the world */
    int width, height;
} TlView;

/* Latitudes past Mercator's edge land on it. */
TlPoint tl_world_from_lonlat(TlLonLat place);

/* The world repeats east and west; these take the copy nearest to the view. */
TlPoint tl_view_world_origin(const TlView *view, double world_x);
TlPoint tl_view_locate_world(const TlView *view, TlPoint world);
TlPoint tl_view_locate(const TlView *view, TlLonLat place);

/* Always valid. */
TlLonLat tl_view_place(const TlView *view, TlPoint pixel);

/* Pixels to a metre, east to west at that latitude. */
double tl_view_resolution(const TlView *view, double lat);

static inline TlPoint tl_view_centre(const TlView *view)
{
    return (TlPoint){view->width / 2.0, view->height / 2.0};
}

/* In pixels, grown by `margin`. */
static inline TlBox tl_view_box(const TlView *view, double margin)
{
    return tl_box_grown((TlBox){{0, 0}, {view->width, view->height}}, margin);
}

static inline gboolean tl_view_shows(const TlView *view, TlPoint pixel, double margin)
{
    return tl_box_meets(tl_view_box(view, margin), (TlBox){pixel, pixel});
}
