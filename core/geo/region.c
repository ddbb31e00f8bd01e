#include "core/geo/region.h"

#include <string.h>

#include "core/geo/geos-private.h"

#define CHORDS_PER_QUARTER 16

static void finish_context(gpointer context)
{
    GEOS_finish_r(context);
}

GEOSContextHandle_t tl_geos(void)
{
    static GPrivate key = G_PRIVATE_INIT(finish_context);
    GEOSContextHandle_t context = g_private_get(&key);

    if (context == NULL) {
        context = GEOS_init_r();
        g_private_set(&key, context);
    }
    return context;
}

static TlRegion *region_take(GEOSGeometry *geometry)
{
    TlRegion *region = g_new(TlRegion, 1);

    region->geometry = geometry;
    return region;
}

static GEOSCoordSequence *sequence_new(const TlPoint *points, guint count, gboolean closed)
{
    guint size = closed ? count + 1 : count;
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(tl_geos(), size, 2);

    for (guint i = 0; i < size; i++) {
        TlPoint point = points[i < count ? i : 0];
        GEOSCoordSeq_setXY_r(tl_geos(), sequence, i, point.x, point.y);
    }
    return sequence;
}

GEOSGeometry *tl_geos_line(const TlPoint *points, guint count)
{
    if (count == 1)
        return GEOSGeom_createPointFromXY_r(tl_geos(), points[0].x, points[0].y);
    return GEOSGeom_createLineString_r(tl_geos(), sequence_new(points, count, FALSE));
}

/* Rings of under three corners enclose nothing, and are passed over. */
static GEOSGeometry *geometry_of_polygon(const TlPolygon *polygon)
{
    g_autoptr(GPtrArray) rings = g_ptr_array_new();

    for (guint i = 0; i < polygon->rings->len; i++) {
        const GArray *ring = polygon->rings->pdata[i];
        if (ring->len >= 3) {
            GEOSCoordSequence *corners = sequence_new((TlPoint *)ring->data, ring->len, TRUE);
            g_ptr_array_add(rings, GEOSGeom_createLinearRing_r(tl_geos(), corners));
        } else if (i == 0) {
            break;
        }
    }
    if (rings->len == 0)
        return GEOSGeom_createEmptyPolygon_r(tl_geos());
    return GEOSGeom_createPolygon_r(tl_geos(), rings->pdata[0], (GEOSGeometry **)rings->pdata + 1,
                                    rings->len - 1);
}

static GEOSGeometry *repaired_geometry_of_polygon(const TlPolygon *polygon)
{
    GEOSGeometry *raw = geometry_of_polygon(polygon);

    if (raw == NULL || GEOSisValid_r(tl_geos(), raw) == 1)
        return raw;

    GEOSMakeValidParams *how = GEOSMakeValidParams_create_r(tl_geos());
    GEOSMakeValidParams_setMethod_r(tl_geos(), how, GEOS_MAKE_VALID_STRUCTURE);
    GEOSMakeValidParams_setKeepCollapsed_r(tl_geos(), how, FALSE);
    GEOSGeometry *repaired = GEOSMakeValidWithParams_r(tl_geos(), raw, how);
    GEOSMakeValidParams_destroy_r(tl_geos(), how);
    GEOSGeom_destroy_r(tl_geos(), raw);
    return repaired;
}

TlOutlineFault tl_polygon_find_fault(const TlPolygon *polygon, TlPoint *where)
{
    for (guint i = 0; i < polygon->rings->len; i++) {
        const GArray *ring = polygon->rings->pdata[i];
        if (ring->len > 0)
            *where = tl_ring_corner(ring, 0);
        if (ring->len < 3)
            return TL_OUTLINE_TOO_FEW_CORNERS;
    }
    if (polygon->rings->len == 0)
        return TL_OUTLINE_TOO_FEW_CORNERS;

    g_autoptr(TlRegion) raw = region_take(geometry_of_polygon(polygon));
    char *reason = NULL;
    GEOSGeometry *location = NULL;
    /* GIS programs write a hole that touches the outline as one ring that touches itself. */
    if (GEOSisValidDetail_r(tl_geos(), raw->geometry,
                            GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE, &reason,
                            &location) == 1)
        return TL_OUTLINE_SOUND;

    TlOutlineFault fault = TL_OUTLINE_CROSSES;
    if (reason != NULL && strstr(reason, "Too few") != NULL)
        fault = TL_OUTLINE_TOO_FEW_CORNERS;
    else if (reason != NULL &&
             (strstr(reason, "Hole") != NULL || strstr(reason, "Interior") != NULL))
        fault = TL_OUTLINE_STRAY_HOLE;
    if (location != NULL) {
        GEOSGeomGetX_r(tl_geos(), location, &where->x);
        GEOSGeomGetY_r(tl_geos(), location, &where->y);
        GEOSGeom_destroy_r(tl_geos(), location);
    }
    GEOSFree_r(tl_geos(), reason);
    return fault;
}

double tl_polygon_widest(const TlPolygon *polygon, double tolerance, TlPoint *centre)
{
    g_autoptr(TlRegion) raw = region_take(geometry_of_polygon(polygon));
    g_autoptr(TlRegion) radius =
        region_take(GEOSMaximumInscribedCircle_r(tl_geos(), raw->geometry, tolerance / 2));
    double length = 0;

    *centre = tl_ring_corner(polygon->rings->pdata[0], 0);
    if (radius->geometry == NULL)
        return 0;
    GEOSLength_r(tl_geos(), radius->geometry, &length);
    GEOSCoordSeq_getXY_r(tl_geos(), GEOSGeom_getCoordSeq_r(tl_geos(), radius->geometry), 0,
                         &centre->x, &centre->y);
    return 2 * length;
}

static void collect_polygons(const GEOSGeometry *geometry, GPtrArray *found)
{
    int type = GEOSGeomTypeId_r(tl_geos(), geometry);

    if (type == GEOS_POLYGON && GEOSisEmpty_r(tl_geos(), geometry) == 0) {
        g_ptr_array_add(found, (gpointer)geometry);
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; i < GEOSGetNumGeometries_r(tl_geos(), geometry); i++)
            collect_polygons(GEOSGetGeometryN_r(tl_geos(), geometry, i), found);
    }
}

/* Where regions only touch, GEOS adds points and lines, which its own operations then refuse. */
static TlRegion *region_take_areas(GEOSGeometry *geometry)
{
    int type = geometry != NULL ? GEOSGeomTypeId_r(tl_geos(), geometry) : GEOS_POLYGON;

    if (type == GEOS_POLYGON || type == GEOS_MULTIPOLYGON)
        return region_take(geometry);

    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    collect_polygons(geometry, parts);
    for (guint i = 0; i < parts->len; i++)
        parts->pdata[i] = GEOSGeom_clone_r(tl_geos(), parts->pdata[i]);
    GEOSGeom_destroy_r(tl_geos(), geometry);
    return region_take(GEOSGeom_createCollection_r(tl_geos(), GEOS_MULTIPOLYGON,
                                                   (GEOSGeometry **)parts->pdata, parts->len));
}

TlRegion *tl_region_new_empty(void)
{
    return region_take(GEOSGeom_createEmptyPolygon_r(tl_geos()));
}

TlRegion *tl_region_new_box(TlBox box)
{
    return region_take(
        GEOSGeom_createRectangle_r(tl_geos(), box.min.x, box.min.y, box.max.x, box.max.y));
}

TlRegion *tl_region_new_polygon(const TlPolygon *polygon)
{
    return region_take_areas(repaired_geometry_of_polygon(polygon));
}

TlRegion *tl_region_new_polygons(const GPtrArray *polygons)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    gboolean failed = FALSE;

    for (guint i = 0; i < polygons->len; i++) {
        GEOSGeometry *part = repaired_geometry_of_polygon(polygons->pdata[i]);
        if (part != NULL)
            g_ptr_array_add(parts, part);
        else
            failed = TRUE;
    }
    g_autoptr(TlRegion) all = region_take(GEOSGeom_createCollection_r(
        tl_geos(), GEOS_GEOMETRYCOLLECTION, (GEOSGeometry **)parts->pdata, parts->len));
    return region_take_areas(failed ? NULL : GEOSUnaryUnion_r(tl_geos(), all->geometry));
}

TlRegion *tl_region_new_around(const TlPoint *points, guint count, double radius)
{
    g_autoptr(TlRegion) line = region_take(tl_geos_line(points, count));

    return tl_region_grown(line, radius);
}

TlRegion *tl_region_copy(const TlRegion *region)
{
    return region_take(region->geometry ? GEOSGeom_clone_r(tl_geos(), region->geometry) : NULL);
}

void tl_region_free(TlRegion *region)
{
    if (region->geometry != NULL)
        GEOSGeom_destroy_r(tl_geos(), region->geometry);
    g_free(region);
}

typedef GEOSGeometry *(*Overlay)(GEOSContextHandle_t, const GEOSGeometry *, const GEOSGeometry *);

static TlRegion *overlay(Overlay operation, const TlRegion *a, const TlRegion *b)
{
    if (a->geometry == NULL || b->geometry == NULL)
        return region_take(NULL);
    return region_take_areas(operation(tl_geos(), a->geometry, b->geometry));
}

TlRegion *tl_region_union(const TlRegion *a, const TlRegion *b)
{
    return overlay(GEOSUnion_r, a, b);
}

TlRegion *tl_region_intersection(const TlRegion *a, const TlRegion *b)
{
    return overlay(GEOSIntersection_r, a, b);
}

TlRegion *tl_region_difference(const TlRegion *a, const TlRegion *b)
{
    return overlay(GEOSDifference_r, a, b);
}

TlRegion *tl_region_grown(const TlRegion *region, double by)
{
    if (region->geometry == NULL || by == 0)
        return tl_region_copy(region);
    return region_take(GEOSBuffer_r(tl_geos(), region->geometry, by, CHORDS_PER_QUARTER));
}

TlRegion *tl_region_grown_sharp(const TlRegion *region, double by)
{
    if (region->geometry == NULL || by == 0)
        return tl_region_copy(region);
    return region_take(GEOSBufferWithStyle_r(tl_geos(), region->geometry, by, 1, GEOSBUF_CAP_ROUND,
                                             GEOSBUF_JOIN_MITRE, 5));
}

TlRegion *tl_region_simplified(const TlRegion *region, double tolerance)
{
    if (tl_region_is_empty(region))
        return tl_region_copy(region);
    return region_take_areas(
        GEOSTopologyPreserveSimplify_r(tl_geos(), region->geometry, tolerance));
}

gboolean tl_region_failed(const TlRegion *region)
{
    return region->geometry == NULL;
}

gboolean tl_region_is_empty(const TlRegion *region)
{
    return region->geometry == NULL || GEOSisEmpty_r(tl_geos(), region->geometry) != 0;
}

gboolean tl_region_contains(const TlRegion *region, TlPoint point)
{
    if (tl_region_is_empty(region))
        return FALSE;

    g_autoptr(TlRegion) probe = region_take(tl_geos_line(&point, 1));
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(tl_geos(), region->geometry);
    gboolean inside = GEOSPreparedIntersects_r(tl_geos(), prepared, probe->geometry) == 1;
    GEOSPreparedGeom_destroy_r(tl_geos(), prepared);
    return inside;
}

double tl_region_area(const TlRegion *region)
{
    double area = 0;

    if (region->geometry != NULL)
        GEOSArea_r(tl_geos(), region->geometry, &area);
    return area;
}

TlBox tl_region_bounds(const TlRegion *region)
{
    TlBox box = TL_BOX_EMPTY;

    if (!tl_region_is_empty(region))
        GEOSGeom_getExtent_r(tl_geos(), region->geometry, &box.min.x, &box.min.y, &box.max.x,
                             &box.max.y);
    return box;
}

static GArray *ring_of_geometry(const GEOSGeometry *geometry, gboolean anticlockwise)
{
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(tl_geos(), geometry);
    guint size = 0;
    char is_anticlockwise = 0;

    GEOSCoordSeq_getSize_r(tl_geos(), sequence, &size);
    GEOSCoordSeq_isCCW_r(tl_geos(), sequence, &is_anticlockwise);

    GArray *ring = g_array_sized_new(FALSE, FALSE, sizeof(TlPoint), size);
    for (guint i = 0; i + 1 < size; i++) {
        TlPoint corner;
        guint from = (is_anticlockwise != 0) == anticlockwise ? i : size - 1 - i;
        GEOSCoordSeq_getXY_r(tl_geos(), sequence, from, &corner.x, &corner.y);
        g_array_append_val(ring, corner);
    }
    return ring;
}

GPtrArray *tl_region_to_polygons(const TlRegion *region)
{
    GPtrArray *polygons = g_ptr_array_new_with_free_func((GDestroyNotify)tl_polygon_free);
    g_autoptr(GPtrArray) parts = g_ptr_array_new();

    if (region->geometry != NULL)
        collect_polygons(region->geometry, parts);
    for (guint i = 0; i < parts->len; i++) {
        const GEOSGeometry *part = parts->pdata[i];
        TlPolygon *polygon = tl_polygon_new();

        g_ptr_array_add(polygon->rings,
                        ring_of_geometry(GEOSGetExteriorRing_r(tl_geos(), part), TRUE));
        for (int hole = 0; hole < GEOSGetNumInteriorRings_r(tl_geos(), part); hole++)
            g_ptr_array_add(polygon->rings,
                            ring_of_geometry(GEOSGetInteriorRingN_r(tl_geos(), part, hole), FALSE));
        g_ptr_array_add(polygons, polygon);
    }
    return polygons;
}

TlEdgeTree *tl_region_to_edge_tree(const TlRegion *region)
{
    g_autoptr(GPtrArray) polygons = tl_region_to_polygons(region);
    g_autoptr(GArray) edges = tl_edges_of_polygons(polygons);

    return tl_edge_tree_new(edges);
}
