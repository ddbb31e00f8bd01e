/* The ground: fields, obstacles and fences in WGS 84. A site may be unsound while it is edited. */
#pragma once

#include "core/geo/frame.h"
#include "core/geo/region.h"

#define TL_SITE_MAX_CORNERS 100000
#define TL_SITE_MAX_SPAN 20000.0 /* m, east to west or north to south */

typedef enum {
    TL_ROLE_FIELD,
    TL_ROLE_OBSTACLE,
    TL_ROLE_FENCE, /* the rig stays inside; several fences add up */
} TlRole;

typedef struct {
    TlRole role;
    char *name; /* "" for none */
    /*
     * Each a GArray of TlLonLat, the first corner not repeated: the outline, then any holes.
     * The holes of a field are obstacles.
     */
    GPtrArray *rings;
} TlShape;

typedef struct {
    GPtrArray *shapes; /* of TlShape, owned */
} TlSite;

/* "field", "obstacle" or "fence", as files spell it. */
const char *tl_role_name(TlRole role);
gboolean tl_role_from_name(const char *name, TlRole *role);

/* Without rings. `name` may be NULL. */
TlShape *tl_shape_new(TlRole role, const char *name);
TlShape *tl_shape_new_from_polygon(TlRole role, const char *name, const TlPolygon *polygon,
                                   TlFrame *frame);
TlShape *tl_shape_copy(const TlShape *shape);
void tl_shape_free(TlShape *shape);

/* Copies the corners. */
void tl_shape_add_ring(TlShape *shape, const TlLonLat *corners, guint count);

TlPolygon *tl_shape_to_polygon(const TlShape *shape, TlFrame *frame);

TlSite *tl_site_new(void);
TlSite *tl_site_copy(const TlSite *site);
void tl_site_free(TlSite *site);
gboolean tl_site_equal(const TlSite *a, const TlSite *b);

static inline TlShape *tl_site_shape(const TlSite *site, guint index)
{
    return site->shapes->pdata[index];
}

guint tl_site_count(const TlSite *site, TlRole role);

/* What to call shape `index` in a message or list: its name, or "Obstacle 2". Free it. */
char *tl_site_shape_title(const TlSite *site, guint index);

/*
 * The south-west and north-east corners of the box round every valid corner; across the 180th
 * meridian the second has the lesser longitude. FALSE where there is no such corner.
 */
gboolean tl_site_bounds(const TlSite *site, TlLonLat *south_west, TlLonLat *north_east);

/* A new frame centred on the fields, or on all shapes where there is no field. */
TlFrame *tl_site_frame(const TlSite *site);

/* The union of the shapes with `role`. The holes of fields count as obstacles. */
TlRegion *tl_site_region(const TlSite *site, TlRole role, TlFrame *frame);

/* Of the fields less the obstacles, on the ellipsoid, in square metres. */
double tl_site_area(const TlSite *site);

/*
 * Whether the site can be planned: it has a field, keeps to the limits, and every outline is
 * sound. The error names the shape and carries the place.
 */
gboolean tl_site_check(const TlSite *site, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlShape, tl_shape_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlSite, tl_site_free)
