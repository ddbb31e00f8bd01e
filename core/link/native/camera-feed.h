/* Reads the robot's MJPEG stream. */
#pragma once

#include <libsoup/soup.h>

#include "core/link/link.h"

/*
 * Hands each picture to the link, until `cancellable` is cancelled, which the end of the stream
 * also does. The link is borrowed until then.
 */
void tl_camera_feed_start(TlLink *link, SoupSession *session, SoupMessage *request,
                          GCancellable *cancellable);
