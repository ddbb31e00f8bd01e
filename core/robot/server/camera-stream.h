/* Serves a camera as MJPEG. A slow viewer gets fewer pictures, and never a queue of old ones. */
#pragma once

#include <libsoup/soup.h>

#include "core/robot/hardware.h"

typedef struct TlCameraStream TlCameraStream;

TlCameraStream *tl_camera_stream_new(TlCamera camera);

/* Waits for the picture that is being taken. */
void tl_camera_stream_free(TlCameraStream *stream);

/* Answers the request, for as long as its sender reads. */
void tl_camera_stream_add(TlCameraStream *stream, SoupServerMessage *request);

gboolean tl_camera_stream_aim(TlCameraStream *stream, double pan_deg, double tilt_deg,
                              GError **error);
