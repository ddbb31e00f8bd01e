#include "core/plan/order/itinerary.h"

#include "core/base/heap.h"
#include "core/base/parallel.h"
#include "core/plan/order/tour.h"
#include "core/plan/route/link.h"

/* Random changes that are tried on the order: for each pass, and besides. */
#define KICKS_A_PASS 2
#define MORE_KICKS 200

/* A kick costs time in proportion to the tour's size, so the largest tours get fewer. */
#define MAX_KICK_WORK 2e7

/* How often the one-way strokes are taken out and put back where they fit best. */
#define RESEATINGS 2

typedef struct {
    const TlScene *scene;
    GPtrArray *strokes;         /* the two-way ones */
    const TlDrive *start, *end; /* either may be NULL */
} Task;

/* Port 2i is where stroke i starts as it was made. NULL where the world has no such door. */
static const TlDrive *drive_at(const Task *task, guint port, gboolean leaving)
{
    if (port / 2 == task->strokes->len)
        return port % 2 == 0 ? (leaving ? task->start : NULL) : (leaving ? NULL : task->end);
    return &((const TlStroke *)task->strokes->pdata[port / 2])->ways[port % 2 ^ leaving];
}

/* The tour may be turned round at any time, so a join costs the mean of its two directions. */
static double join_cost(guint a, guint b, gpointer data)
{
    const Task *task = data;
    double total = 0;
    guint ways = 0;

    for (guint turn = 0; turn < 2; turn++) {
        const TlDrive *from = drive_at(task, turn == 0 ? a : b, TRUE);
        const TlDrive *to = drive_at(task, turn == 0 ? b : a, FALSE);

        if (from != NULL && to != NULL) {
            total += tl_link_estimate(task->scene, from, to);
            ways++;
        }
    }
    return total / MAX(ways, 1);
}

static void tour_two_way(Task *task, gboolean thorough, GPtrArray *drives)
{
    guint passes = task->strokes->len;
    guint count = 2 * passes + 2;
    g_autofree TlPose *poses = g_new(TlPose, count);

    for (guint port = 0; port + 2 < count; port++)
        poses[port] = drive_at(task, port, TRUE)->out;
    poses[count - 2] = task->start != NULL ? task->start->out : (TlPose){.heading = NAN};
    poses[count - 1] =
        task->end != NULL ? tl_pose_reversed(task->end->in) : (TlPose){.heading = NAN};

    g_autoptr(TlPorts) ports =
        tl_ports_new(poses, count, task->scene->rig->turn_radius, join_cost, task);
    g_autoptr(TlTour) tour = tl_tour_new(ports);
    if (thorough)
        tl_tour_improve(tour,
                        (guint)fmin(KICKS_A_PASS * passes + MORE_KICKS, MAX_KICK_WORK / count),
                        task->scene->cancellable);
    for (guint i = 0; i < passes; i++)
        g_ptr_array_add(drives, (gpointer)drive_at(task, tl_tour_entry(tour, i), FALSE));
}

/* A row of drives with the cost of the link before each, and after the last. */
typedef struct {
    const Task *task;
    GPtrArray *drives;
    GArray *costs;
} Row;

static const TlDrive *before_slot(const Row *row, guint slot)
{
    return slot > 0 ? row->drives->pdata[slot - 1] : row->task->start;
}

static const TlDrive *after_slot(const Row *row, guint slot)
{
    return slot < row->drives->len ? row->drives->pdata[slot] : row->task->end;
}

static double link_cost(const Row *row, const TlDrive *from, const TlDrive *to)
{
    return from != NULL && to != NULL ? tl_link_estimate(row->task->scene, from, to) : 0;
}

static double crow_flight(const TlDrive *from, const TlDrive *to)
{
    return from != NULL && to != NULL ? tl_point_distance(from->out.at, to->in.at) : 0;
}

static double guess(const Row *row, const TlDrive *from, const TlDrive *to)
{
    return from != NULL && to != NULL ? tl_link_guess(row->task->scene, from, to) : 0;
}

/* Slots are tried in the order of ever better bounds, so that few need their true cost. */
static void insert_cheapest(Row *row, const TlDrive *drive)
{
    g_autoptr(TlHeap) bounds = tl_heap_new();
    guint slots = row->drives->len + 1;
    double best = INFINITY, best_costs[2] = {0, 0}, bound = 0;
    guint best_slot = 0, entry = 0;

    g_assert(slots > 0);
    for (guint slot = 0; slot < slots; slot++)
        tl_heap_push(bounds,
                     crow_flight(before_slot(row, slot), drive) +
                         crow_flight(drive, after_slot(row, slot)) -
                         g_array_index(row->costs, double, slot),
                     slot);
    while (tl_heap_pop(bounds, &bound, &entry) && bound < best) {
        guint slot = entry % slots;
        const TlDrive *before = before_slot(row, slot), *after = after_slot(row, slot);
        double saved = g_array_index(row->costs, double, slot);

        if (entry < slots) {
            tl_heap_push(bounds, guess(row, before, drive) + guess(row, drive, after) - saved,
                         slots + slot);
            continue;
        }

        double costs[2] = {link_cost(row, before, drive), link_cost(row, drive, after)};
        if (costs[0] + costs[1] - saved < best) {
            best = costs[0] + costs[1] - saved;
            best_slot = slot;
            memcpy(best_costs, costs, sizeof costs);
        }
    }
    g_ptr_array_insert(row->drives, (int)best_slot, (gpointer)drive);
    g_array_remove_index(row->costs, best_slot);
    g_array_insert_vals(row->costs, best_slot, best_costs, 2);
}

static void take_out(Row *row, const TlDrive *drive)
{
    guint slot = 0;

    if (!g_ptr_array_find(row->drives, drive, &slot))
        return;
    g_ptr_array_remove_index(row->drives, slot);
    g_array_remove_index(row->costs, slot);
    g_array_index(row->costs, double, slot) =
        link_cost(row, before_slot(row, slot), after_slot(row, slot));
}

static void price_slot(guint slot, gpointer data)
{
    const Row *row = data;

    g_array_index(row->costs, double, slot) =
        link_cost(row, before_slot(row, slot), after_slot(row, slot));
}

static void seat_one_way(const Task *task, const GPtrArray *one_way, guint rounds,
                         GPtrArray *drives)
{
    g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(double));
    Row row = {task, drives, costs};

    tl_parallel(g_array_set_size(costs, drives->len + 1)->len, price_slot, &row);
    for (guint round = 0; round < rounds; round++) {
        for (guint i = 0; i < one_way->len && !tl_scene_is_cancelled(task->scene); i++) {
            take_out(&row, one_way->pdata[i]);
            insert_cheapest(&row, one_way->pdata[i]);
        }
    }
}

void tl_itinerary_add_best(GPtrArray *itinerary, const TlScene *scene, const GPtrArray *strokes,
                           const TlDrive *end, gboolean thorough)
{
    g_autoptr(GPtrArray) two_way = g_ptr_array_new();
    g_autoptr(GPtrArray) one_way = g_ptr_array_new();
    g_autoptr(GPtrArray) drives = g_ptr_array_new();
    Task task = {scene, two_way, itinerary->len > 0 ? itinerary->pdata[itinerary->len - 1] : NULL,
                 end};

    for (guint i = 0; i < strokes->len; i++) {
        TlStroke *stroke = strokes->pdata[i];
        if (stroke->two_way)
            g_ptr_array_add(two_way, stroke);
        else
            g_ptr_array_add(one_way, &stroke->ways[0]);
    }
    if (two_way->len > 0)
        tour_two_way(&task, thorough, drives);
    if (one_way->len > 0)
        seat_one_way(&task, one_way, thorough ? RESEATINGS : 1, drives);
    g_ptr_array_extend(itinerary, drives, NULL, NULL);
}
