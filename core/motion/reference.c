#include "core/motion/reference.h"

/*
 * No drive can change its yaw rate at once, so each step in curvature becomes a ramp. That moves
 * the trailer by the step × RAMP² / 24: a millimetre between two opposite arcs of 3 m.
 */
#define RAMP 0.2 /* m */
#define RAMP_OF_RADIUS 0.3
#define CELLS_IN_RAMP 8

#define WINDOW_CELLS 2048
#define CELLS_BEHIND 64
#define CELLS_A_WALL_CHECK 4

/* What is asked of the drive, leaving some for the feedback. */
#define YAW_RATE_SHARE 0.85
#define YAW_ACCELERATION 5.0  /* rad/s² */
#define PACE_ACCELERATION 1.0 /* m/s², beside the trailer's own */

/* The path where a segment starts. */
typedef struct {
    double distance;
    double heading; /* with all its turns, never wrapped */
    double angle;   /* of the hitch at the segment's end */
} Joint;

typedef struct {
    double curvature, heading, angle, pace, yaw, speed;
} Cell;

struct TlReference {
    TlRig rig;
    TlPath *path;
    GArray *speeds;
    const TlWalls *walls;
    TlController controller;
    Joint *joints;
    double length, ramp, cell, fastest;
    guint cursor; /* the segment that was last asked about */

    GArray *cells;
    gint64 first; /* the number of cells[0] along the path */
};

TlReference *tl_reference_new(const TlRig *rig, TlPath *path, GArray *speeds, const TlWalls *walls,
                              TlController controller)
{
    TlReference *self = g_new(TlReference, 1);
    double ramp = fmin(RAMP, RAMP_OF_RADIUS * rig->turn_radius);

    *self = (TlReference){*rig,
                          g_array_ref(path),
                          g_array_ref(speeds),
                          walls,
                          controller,
                          g_new0(Joint, path->len),
                          .ramp = ramp,
                          .cell = ramp / CELLS_IN_RAMP,
                          .cells = g_array_new(FALSE, FALSE, sizeof(Cell))};

    double heading = tl_path_segment(path, 0)->start.heading;
    for (guint i = 0; i < path->len; i++) {
        const TlSegment *segment = tl_path_segment(path, i);

        heading += tl_angle_wrap(segment->start.heading - heading);
        self->joints[i] = (Joint){self->length, heading};
        self->length += segment->length;
        heading += segment->length * segment->curvature;
    }
    for (guint i = path->len - 1; i > 0; i--) {
        const TlSegment *segment = tl_path_segment(path, i);
        self->joints[i - 1].angle =
            tl_hitch_angle_before(rig, self->joints[i].angle, segment->curvature, segment->length);
    }
    for (guint i = 0; i < speeds->len; i++)
        self->fastest = fmax(self->fastest, g_array_index(speeds, TlSpeedStep, i).speed);
    return self;
}

void tl_reference_free(TlReference *reference)
{
    g_array_unref(reference->path);
    g_array_unref(reference->speeds);
    g_array_unref(reference->cells);
    g_free(reference->joints);
    g_free(reference);
}

double tl_reference_length(const TlReference *reference)
{
    return reference->length;
}

/* The first and last segments go on beyond the path's ends. `*distance` becomes that along it. */
static const TlSegment *seek(TlReference *self, double *distance)
{
    while (self->cursor > 0 && *distance < self->joints[self->cursor].distance)
        self->cursor--;
    while (self->cursor + 1 < self->path->len &&
           *distance >= self->joints[self->cursor + 1].distance)
        self->cursor++;
    *distance -= self->joints[self->cursor].distance;
    return tl_path_segment(self->path, self->cursor);
}

static double heading_at(TlReference *self, double distance)
{
    double curvature = seek(self, &distance)->curvature;

    return self->joints[self->cursor].heading + curvature * distance;
}

static TlPoint place_at(TlReference *self, double distance)
{
    const TlSegment *segment = seek(self, &distance);

    return tl_segment_pose(segment, distance).at;
}

static double exact_angle_at(TlReference *self, double distance)
{
    const TlSegment *segment = seek(self, &distance);

    return tl_hitch_angle_before(&self->rig, self->joints[self->cursor].angle, segment->curvature,
                                 fmax(segment->length - distance, 0));
}

/* The least of the plan's speeds between two distances. */
static double planned_speed(const TlReference *self, double from, double to)
{
    const TlSpeedStep *steps = (const TlSpeedStep *)self->speeds->data;
    guint low = 0, high = self->speeds->len;

    while (high - low > 1) {
        guint middle = (low + high) / 2;
        *(steps[middle].distance <= from ? &low : &high) = middle;
    }

    double least = steps[low].speed;
    while (++low < self->speeds->len && steps[low].distance < to)
        least = fmin(least, steps[low].speed);
    return least;
}

static double distance_of(const TlReference *self, guint cell)
{
    return (double)(self->first + cell) * self->cell;
}

static void lay_ramps(TlReference *self, Cell *cells, guint count)
{
    for (guint i = 0; i < count; i++) {
        double from = distance_of(self, i) - self->ramp / 2, sum = 0;

        for (int k = 0; k < 4; k++)
            sum += heading_at(self, from + self->ramp * (k + 0.5) / 4);
        cells[i].heading = sum / 4;
        cells[i].curvature =
            (heading_at(self, from + self->ramp) - heading_at(self, from)) / self->ramp;
    }
}

/* The one bounded motion that keeps the trailer on the path, which is stable backwards. */
static void swing_ahead(TlReference *self, Cell *cells, guint count)
{
    const TlRig *rig = &self->rig;

    cells[count - 1].angle = exact_angle_at(self, distance_of(self, count - 1));
    for (guint i = count - 1; i-- > 0;) {
        double curvature = rig->hitch_offset > 0 ? (cells[i].curvature + cells[i + 1].curvature) / 2
                                                 : cells[i].curvature;

        cells[i].angle =
            distance_of(self, i) >= self->length
                ? exact_angle_at(self, self->length)
                : tl_hitch_angle_before(rig, cells[i + 1].angle, curvature, self->cell);
    }
    for (guint i = 0; i < count; i++) {
        guint before = i - (i > 0), after = i + (i + 1 < count);

        cells[i].yaw = cells[i].curvature +
                       (cells[after].angle - cells[before].angle) / ((after - before) * self->cell);
    }
}

/*
 * The steady turn for the mean curvature of the next two hitch offsets. A robot that takes up a
 * bend only when the trailer is in it swings the hitch outwards so far that the rig folds.
 */
static void turn_steadily(TlReference *self, Cell *cells, guint count)
{
    double span = fmax(2 * self->rig.hitch_offset, self->ramp);

    for (guint i = 0; i < count; i++) {
        double from = distance_of(self, i) + self->rig.hitch_offset - span / 2;
        double curvature = (heading_at(self, from + span) - heading_at(self, from)) / span;

        cells[i].angle =
            fabs(curvature) < 1e-9
                ? 0
                : copysign(tl_rig_hitch_angle(&self->rig, 1 / fabs(curvature)), curvature);
        cells[i].yaw = curvature;
    }
}

static double drivable_speed(const TlReference *self, const Cell *cell, const Cell *next)
{
    double by_rate = YAW_RATE_SHARE * self->rig.max_yaw_rate / fabs(cell->yaw);
    double by_yaw = YAW_ACCELERATION * self->cell / fabs(next->yaw - cell->yaw);
    double by_pace = PACE_ACCELERATION * self->cell / fabs(next->pace - cell->pace);

    return fmin(by_rate, sqrt(fmin(by_yaw, by_pace)));
}

static void limit_speeds(TlReference *self, Cell *cells, guint count)
{
    cells[count - 1].speed = 0;
    for (guint i = count - 1; i-- > 0;) {
        double distance = distance_of(self, i);
        Cell *cell = &cells[i], *next = &cells[i + 1];
        double room = CLAMP(self->length - distance, 0, self->cell);
        double braked = sqrt(next->speed * next->speed + 2 * TL_REFERENCE_ACCELERATION * room);

        cell->speed = fmin(fmin(braked, drivable_speed(self, cell, next)),
                           planned_speed(self, distance, distance + self->cell));
        if ((self->first + i) % CELLS_A_WALL_CHECK == 0 && cell->speed > 0) {
            TlPose trailer = {place_at(self, distance), cell->heading};
            cell->speed *=
                tl_walls_safe_share(self->walls, tl_rig_pose(&self->rig, trailer, cell->angle),
                                    (TlMotion){cell->speed * cell->pace, cell->speed * cell->yaw});
        }
    }
}

/* Beyond the cells that are used come enough to brake in, and for the ramps' effect to die away. */
static void fill_window(TlReference *self, gint64 wanted)
{
    double beyond = self->fastest * self->fastest / (2 * TL_REFERENCE_ACCELERATION) +
                    3 * self->rig.hitch_offset + 1;
    guint count = WINDOW_CELLS + (guint)(beyond / self->cell);
    Cell *cells = (Cell *)g_array_set_size(self->cells, count)->data;

    self->first = wanted - CELLS_BEHIND;
    lay_ramps(self, cells, count);
    if (self->controller == TL_CONTROLLER_PREVIEW)
        swing_ahead(self, cells, count);
    else
        turn_steadily(self, cells, count);
    for (guint i = 0; i < count; i++)
        cells[i].pace =
            cos(cells[i].angle) + self->rig.tongue * cells[i].curvature * sin(cells[i].angle);
    limit_speeds(self, cells, count);
}

TlSetpoint tl_reference_at(TlReference *reference, double distance)
{
    double position = floor(distance / reference->cell);
    gint64 number = (gint64)position;

    if (reference->cells->len == 0 || number < reference->first ||
        number >= reference->first + WINDOW_CELLS)
        fill_window(reference, number);

    const Cell *a = &g_array_index(reference->cells, Cell, number - reference->first), *b = a + 1;
    double share = distance / reference->cell - position;
    return (TlSetpoint){
        .trailer = {place_at(reference, distance), a->heading + share * (b->heading - a->heading)},
        .angle = a->angle + share * (b->angle - a->angle),
        .pace = a->pace + share * (b->pace - a->pace),
        .yaw = a->yaw + share * (b->yaw - a->yaw),
        .speed = a->speed + share * (b->speed - a->speed),
    };
}
