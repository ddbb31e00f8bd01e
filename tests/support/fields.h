/* Made-up fields of the kinds that surveyors meet, centred on TEST_ORIGIN. */
#pragma once

#include "tests/support/sites.h"

/* A new mission with one rectangular field. */
TlMission *test_mission_box(double width, double height);

/*
 * Adds a field of `area` whose `corners` lie round its centre, at distances that vary by up to
 * `raggedness`: 0.1 is a compact field, and 0.8 one with deep bays.
 */
void test_site_add_blob(TlSite *site, TlRole role, GRand *random, TlPoint centre, double area,
                        guint corners, double raggedness);

/* Adds round obstacles, of 0.3 to 1.5 m radius, anywhere in a square of side `extent`. */
void test_site_add_trees(TlSite *site, GRand *random, guint count, double extent);
