#include "core/plan/route/rooms.h"

#include "core/plan/route/link.h"

#define UNKNOWN G_MAXUINT

/* Rooms of a house that are tried as neighbours of a new room, nearest first. */
#define DOORS_TO_TRY 2

typedef struct {
    guint end;       /* of its edges among the scene's */
    TlPoint harbour; /* the first that was seen in it */
    guint house;     /* rooms that are joined share one */
} Room;

struct TlRooms {
    const TlScene *scene;
    const GPtrArray *outlines; /* of TlPolygon */
    Room *rooms;
    guint houses;
    guint home;
};

TlRooms *tl_rooms_new(const TlScene *scene)
{
    TlRooms *rooms = g_new0(TlRooms, 1);

    rooms->scene = scene;
    rooms->outlines = scene->rooms;
    rooms->rooms = g_new(Room, rooms->outlines->len);
    for (guint i = 0, edges = 0; i < rooms->outlines->len; i++) {
        const GPtrArray *rings = ((const TlPolygon *)rooms->outlines->pdata[i])->rings;

        for (guint r = 0; r < rings->len; r++)
            edges += ((const GArray *)rings->pdata[r])->len;
        rooms->rooms[i] = (Room){edges, .house = UNKNOWN};
    }
    return rooms;
}

void tl_rooms_free(TlRooms *rooms)
{
    g_free(rooms->rooms);
    g_free(rooms);
}

/* On the circle round `harbour`, heading across the line to `other`. */
static TlDrive *drive_in(const TlScene *scene, TlPoint harbour, TlPoint other)
{
    double course = tl_point_heading_to(harbour, other);
    TlPoint at = tl_point_step(harbour, tl_point_unit(course), scene->rig->turn_radius);

    return tl_drive_new_at(scene, (TlPose){at, course + G_PI_2});
}

static gboolean are_joined(const TlScene *scene, TlPoint old, TlPoint fresh)
{
    g_autoptr(TlDrive) from = drive_in(scene, old, fresh);
    g_autoptr(TlDrive) to = drive_in(scene, fresh, old);
    double angle = tl_sweep_steady_angle(&scene->sweep, 1 / scene->rig->turn_radius);

    if (from->tail.path == NULL || to->head.path == NULL)
        return FALSE;
    g_autoptr(TlPath) way = tl_link_find(scene, from, to, angle);
    return way != NULL;
}

static gboolean joins_house(const TlRooms *rooms, guint house, TlPoint harbour)
{
    double passed = -1;

    for (guint attempt = 0; attempt < DOORS_TO_TRY; attempt++) {
        const Room *nearest = NULL;
        double least = INFINITY;

        for (guint i = 0; i < rooms->outlines->len; i++) {
            const Room *room = &rooms->rooms[i];
            double distance = room->house == house ? tl_point_distance(room->harbour, harbour) : -1;
            if (distance > passed && distance < least) {
                least = distance;
                nearest = room;
            }
        }
        if (nearest == NULL)
            return FALSE;
        if (are_joined(rooms->scene, nearest->harbour, harbour))
            return TRUE;
        passed = least;
    }
    return FALSE;
}

/* Once there is a home, a new room is only tried against that. */
static guint house_of(TlRooms *rooms, TlPoint harbour, gboolean settled)
{
    Room *room = rooms->rooms;
    guint edge = 0;

    /* A harbour is in a room, so the nearest edge is that room's. */
    if (tl_edge_tree_nearest(rooms->scene->room_edges, harbour, 1, &edge) == 0)
        return UNKNOWN;
    while (room->end <= edge)
        room++;
    if (room->house != UNKNOWN)
        return room->house;

    guint house = 0;
    while (house < rooms->houses &&
           ((settled && house != rooms->home) || !joins_house(rooms, house, harbour)))
        house++;
    rooms->houses = MAX(rooms->houses, house + 1);
    room->harbour = harbour;
    room->house = house;
    return house;
}

void tl_rooms_settle(TlRooms *rooms, const GPtrArray *strokes, const TlEscape *fixed)
{
    g_autofree double *work = g_new0(double, rooms->outlines->len + 1);

    if (fixed != NULL) {
        rooms->home = house_of(rooms, fixed->harbour, FALSE);
        return;
    }
    for (guint i = 0; i < strokes->len; i++) {
        const TlDrive *drive = &((const TlStroke *)strokes->pdata[i])->ways[0];
        guint house = house_of(rooms, drive->tail.harbour, FALSE);

        if (house == UNKNOWN)
            continue;
        work[house] += tl_path_length(drive->path);
        if (work[house] > work[rooms->home])
            rooms->home = house;
    }
}

gboolean tl_rooms_reach(TlRooms *rooms, const TlEscape *escape)
{
    guint house = house_of(rooms, escape->harbour, TRUE);

    return house != UNKNOWN && house == rooms->home;
}

gboolean tl_rooms_reach_stroke(TlRooms *rooms, const TlStroke *stroke)
{
    return tl_rooms_reach(rooms, &stroke->ways[0].head) &&
           tl_rooms_reach(rooms, &stroke->ways[0].tail);
}
