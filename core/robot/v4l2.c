#include "core/robot/v4l2.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <linux/videodev2.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/formats/file.h"
#include "core/robot/jpeg.h"

#define WIDTH 640
#define HEIGHT 480
#define LARGEST 8192
#define BUFFERS 4
#define PATIENCE_MS 1000
#define SECONDS_A_DEGREE 3600

struct TlV4l2 {
    char *device;
    TlIoctl control;
    int fd; /* -1 while the camera is away */
    struct v4l2_pix_format format;
    struct {
        guint8 *data;
        gsize size;
    } buffers[BUFFERS];
    guint count;
};

static gboolean ask(TlV4l2 *self, unsigned long request, void *argument)
{
    int status = 0;

    do
        status = self->control != NULL ? self->control(self->fd, request, argument)
                                       : ioctl(self->fd, request, argument);
    while (status < 0 && errno == EINTR);
    return status >= 0;
}

static struct v4l2_buffer buffer_at(guint index)
{
    return (struct v4l2_buffer){
        .index = index, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
}

/* A driver answers with the nearest that it has. */
static gboolean choose_format(TlV4l2 *self, guint32 pixels)
{
    struct v4l2_format wanted = {V4L2_BUF_TYPE_VIDEO_CAPTURE, {.pix = {WIDTH, HEIGHT, pixels}}};
    const struct v4l2_pix_format *given = &wanted.fmt.pix;
    gboolean is_set = ask(self, VIDIOC_S_FMT, &wanted);

    self->format = *given;
    self->format.bytesperline = MAX(given->bytesperline, 2 * given->width);
    return is_set && given->pixelformat == pixels && given->width > 0 && given->width <= LARGEST &&
           given->width % 2 == 0 && given->height > 0 && given->height <= LARGEST;
}

static gboolean map_buffers(TlV4l2 *self)
{
    struct v4l2_requestbuffers request = {BUFFERS, V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_MEMORY_MMAP};

    if (!ask(self, VIDIOC_REQBUFS, &request))
        return FALSE;
    while (self->count < MIN(request.count, BUFFERS)) {
        struct v4l2_buffer buffer = buffer_at(self->count);
        void *data =
            ask(self, VIDIOC_QUERYBUF, &buffer)
                ? mmap(NULL, buffer.length, PROT_READ, MAP_SHARED, self->fd, buffer.m.offset)
                : MAP_FAILED;

        if (data == MAP_FAILED)
            return FALSE;
        self->buffers[self->count].data = data;
        self->buffers[self->count++].size = buffer.length;
        if (!ask(self, VIDIOC_QBUF, &buffer))
            return FALSE;
    }
    return TRUE;
}

static void disconnect(TlV4l2 *self)
{
    for (; self->count > 0; self->count--)
        munmap(self->buffers[self->count - 1].data, self->buffers[self->count - 1].size);
    if (self->fd >= 0)
        close(self->fd);
    self->fd = -1;
}

static gboolean connect_camera(TlV4l2 *self, GError **error)
{
    self->fd = open(self->device, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (self->fd < 0)
        return tl_fail_errno(error);
    if (!choose_format(self, V4L2_PIX_FMT_MJPEG) && !choose_format(self, V4L2_PIX_FMT_YUYV))
        tl_fail(error, TL_ERROR_FORMAT,
                _("It is in use, or is not a camera that gives MJPEG or YUYV"));
    else if (!map_buffers(self) || !ask(self, VIDIOC_STREAMON, &(int){V4L2_BUF_TYPE_VIDEO_CAPTURE}))
        tl_fail_errno(error);
    else
        return TRUE;
    disconnect(self);
    return FALSE;
}

TlV4l2 *tl_v4l2_open(const char *device, TlIoctl control, GError **error)
{
    g_autoptr(TlV4l2) self = g_memdup2(&(TlV4l2){g_strdup(device), control}, sizeof(TlV4l2));

    if (connect_camera(self, error))
        return g_steal_pointer(&self);
    tl_error_name_file(error, device);
    return NULL;
}

void tl_v4l2_close(TlV4l2 *camera)
{
    disconnect(camera);
    g_free(camera->device);
    g_free(camera);
}

/* Each pair of pixels shares its colour: Y, U, Y, V. */
static GBytes *encode_yuyv(const struct v4l2_pix_format *format, const guint8 *data, gsize size)
{
    if (size < (gsize)format->bytesperline * format->height)
        return NULL;

    g_autofree guint8 *pixels = g_malloc((gsize)format->width * format->height * 3);
    guint8 *out = pixels;
    for (gsize y = 0; y < format->height; y++) {
        const guint8 *row = data + y * format->bytesperline;

        for (gsize x = 0; x < format->width; x++) {
            *out++ = row[2 * x];
            *out++ = row[x / 2 * 4 + 1];
            *out++ = row[x / 2 * 4 + 3];
        }
    }
    return tl_jpeg_encode(pixels, format->width, format->height, TL_PIXELS_YCBCR);
}

static GBytes *take_picture(const TlV4l2 *self, const struct v4l2_buffer *buffer)
{
    if (buffer->index >= self->count || buffer->bytesused == 0 ||
        buffer->flags & V4L2_BUF_FLAG_ERROR)
        return NULL;

    const guint8 *data = self->buffers[buffer->index].data;
    gsize size = MIN(buffer->bytesused, self->buffers[buffer->index].size);
    return self->format.pixelformat == V4L2_PIX_FMT_MJPEG ? g_bytes_new(data, size)
                                                          : encode_yuyv(&self->format, data, size);
}

static GBytes *grab(gpointer data)
{
    TlV4l2 *self = data;
    struct v4l2_buffer buffer = buffer_at(0);

    if (self->fd < 0 && !connect_camera(self, NULL))
        return NULL;
    /* Those that are waiting may have been taken long ago. */
    for (guint i = 0; i < self->count && ask(self, VIDIOC_DQBUF, &buffer); i++)
        ask(self, VIDIOC_QBUF, &buffer);
    if (poll(&(struct pollfd){self->fd, POLLIN}, 1, PATIENCE_MS) <= 0)
        return NULL;
    if (!ask(self, VIDIOC_DQBUF, &buffer)) {
        if (errno != EAGAIN)
            disconnect(self);
        return NULL;
    }

    GBytes *picture = take_picture(self, &buffer);
    ask(self, VIDIOC_QBUF, &buffer);
    return picture;
}

static gboolean turn(TlV4l2 *self, guint32 axis, double degrees)
{
    struct v4l2_queryctrl range = {axis};

    if (!ask(self, VIDIOC_QUERYCTRL, &range) || range.flags & V4L2_CTRL_FLAG_DISABLED)
        return FALSE;

    double value = CLAMP(degrees * SECONDS_A_DEGREE, range.minimum, range.maximum);
    return ask(self, VIDIOC_S_CTRL, &(struct v4l2_control){axis, (gint32)lround(value)});
}

static void aim(gpointer self, double pan_deg, double tilt_deg)
{
    turn(self, V4L2_CID_PAN_ABSOLUTE, pan_deg);
    turn(self, V4L2_CID_TILT_ABSOLUTE, tilt_deg);
}

TlCamera tl_v4l2_camera(TlV4l2 *camera)
{
    gboolean pans = turn(camera, V4L2_CID_PAN_ABSOLUTE, 0);
    gboolean tilts = turn(camera, V4L2_CID_TILT_ABSOLUTE, 0);

    return (TlCamera){camera, grab, pans || tilts ? aim : NULL};
}
