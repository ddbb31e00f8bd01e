/* A Video4Linux camera that gives MJPEG or YUYV. */
#pragma once

#include "core/robot/hardware.h"

typedef struct TlV4l2 TlV4l2;

/* As ioctl(2), which NULL stands for. A test puts its own driver here. */
typedef int (*TlIoctl)(int fd, unsigned long request, void *argument);

/* A camera that goes away later is opened again when it is back. */
TlV4l2 *tl_v4l2_open(const char *device, TlIoctl control, GError **error);
void tl_v4l2_close(TlV4l2 *camera);

/* Valid while it is open. */
TlCamera tl_v4l2_camera(TlV4l2 *camera);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TlV4l2, tl_v4l2_close)
