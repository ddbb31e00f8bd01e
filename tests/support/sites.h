/* Sites for tests, laid out in metres east and north of one fixed place. */
#pragma once

#include "core/model/mission.h"

#define TEST_ORIGIN ((TlLonLat){9.5, 52.25})

/* Not to be freed. */
TlFrame *test_frame(void);

TlLonLat test_place(double x, double y);

/* Each returns the shape, which the site owns. */
TlShape *test_site_add(TlSite *site, TlRole role, const TlPoint *corners, guint count);
TlShape *test_site_add_box(TlSite *site, TlRole role, double x, double y, double width,
                           double height);
TlShape *test_site_add_circle(TlSite *site, TlRole role, double x, double y, double radius);
