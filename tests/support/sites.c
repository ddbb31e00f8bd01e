#include "tests/support/sites.h"

#define CIRCLE_CORNERS 16

TlFrame *test_frame(void)
{
    static TlFrame *frame;

    if (g_once_init_enter(&frame))
        g_once_init_leave(&frame, tl_frame_new(TEST_ORIGIN));
    return frame;
}

TlLonLat test_place(double x, double y)
{
    return tl_frame_to_lonlat(test_frame(), (TlPoint){x, y});
}

TlShape *test_site_add(TlSite *site, TlRole role, const TlPoint *corners, guint count)
{
    g_autoptr(TlPolygon) polygon = tl_polygon_new();

    tl_polygon_add_ring(polygon, corners, count);
    TlShape *shape = tl_shape_new_from_polygon(role, NULL, polygon, test_frame());
    g_ptr_array_add(site->shapes, shape);
    return shape;
}

TlShape *test_site_add_box(TlSite *site, TlRole role, double x, double y, double width,
                           double height)
{
    const TlPoint corners[] = {{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}};

    return test_site_add(site, role, corners, G_N_ELEMENTS(corners));
}

TlShape *test_site_add_circle(TlSite *site, TlRole role, double x, double y, double radius)
{
    TlPoint corners[CIRCLE_CORNERS];

    for (guint i = 0; i < CIRCLE_CORNERS; i++)
        corners[i] =
            tl_point_step((TlPoint){x, y}, tl_point_unit(TL_TAU * i / CIRCLE_CORNERS), radius);
    return test_site_add(site, role, corners, CIRCLE_CORNERS);
}
