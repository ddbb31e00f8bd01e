/* A tile server on loopback, on a thread of its own. While there is one, TOWLINE_OFFLINE is unset.
 */
#pragma once

#include "core/tiles/web-source.h"

#define TEST_TILE_COLOUR 0x20a040 /* of every pixel of every tile */

/* Beside HTTP's own statuses. A 429 asks for a pause of one second. */
#define TEST_TILE_STALL 1
#define TEST_TILE_LOGIN_PAGE 2

typedef struct TestTileServer TestTileServer;

TestTileServer *test_tile_server_new(void);
void test_tile_server_free(TestTileServer *server);

/* It goes to zoom 19, and allows downloads. */
const TlWebSource *test_tile_server_source(TestTileServer *server);

/* The next `count` requests get `status` and no tile. */
void test_tile_server_refuse(TestTileServer *server, int status, int count);

/* How many requests have come, and the path of the last. */
guint test_tile_server_requests(TestTileServer *server);
const char *test_tile_server_last_path(TestTileServer *server);

/* The PNG that it serves. */
GBytes *test_tile_server_picture(TestTileServer *server);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTileServer, test_tile_server_free)
