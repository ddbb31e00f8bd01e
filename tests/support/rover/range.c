#include "tests/support/rover/range.h"

#include "core/formats/route-json.h"
#include "tests/support/files.h"

#define STEP 0.025 /* s */
#define EPOCH 1.8e9

/* Only holds the view and the signals. */
G_DECLARE_FINAL_TYPE(TestLink, test_link, TEST, LINK, TlLink)

struct _TestLink {
    TlLink parent;
};

G_DEFINE_FINAL_TYPE(TestLink, test_link, TL_TYPE_LINK)

static void test_link_class_init(TestLinkClass *class)
{
}

static void test_link_init(TestLink *self)
{
}

TestRover *test_rover_new_for(const TlPlan *plan, TlPose trailer)
{
    const TlRig *rig = &plan->mission->rig;
    TestRover *rover = test_rover_new(
        tl_frame_pose_to_geo(plan->frame, tl_pose_ahead(trailer, rig->tongue + rig->hitch_offset)));

    rover->is_armed = TRUE;
    test_rover_set(rover, "FS_GCS_ENABLE", 1);
    test_rover_set(rover, "WP_RADIUS", 0.2);
    test_rover_set(rover, "FENCE_MARGIN", 0.2);
    /* So that the sticks' values are round. */
    test_rover_set(rover, "RC1_DZ", 0);
    test_rover_set(rover, "RC3_DZ", 0);
    return rover;
}

static void send_up(gpointer data, const TlMavMessage *message)
{
    TestRange *range = data;
    TlMavMessage sent = *message;

    sent.system = 255;
    sent.component = 190;
    test_radio_send(&range->up, &sent, range->now);
}

static void on_refused(TestRange *range, const char *why)
{
    g_free(range->refusal);
    range->refusal = g_strdup(why);
}

TestRange *test_range_new(TlPlan *plan, TlPose trailer, guint32 seed)
{
    TestRange *range = g_new(TestRange, 1);
    g_autofree char *run = g_uuid_string_random();

    *range = (TestRange){test_rover_new_for(plan, trailer),
                         test_radio_init(2 * seed),
                         test_radio_init(2 * seed + 1),
                         g_object_new(test_link_get_type(), NULL),
                         .plan = plan,
                         .now = 1000,
                         .refusal = g_strdup("")};
    g_strlcpy(range->run, run, TL_UUID_SIZE);
    range->view = tl_link_view(range->link);
    range->status = &range->view->status;
    range->library = tl_runs_open_library(test_path("library"), NULL);
    g_assert_nonnull(range->library);
    range->supervisor = tl_supervisor_new(range->link, range->library, (TlOutlet){send_up, range});
    g_signal_connect_swapped(range->link, "refused", G_CALLBACK(on_refused), range);
    return range;
}

void test_range_free(TestRange *range)
{
    tl_supervisor_free(range->supervisor);
    g_object_unref(range->link);
    tl_runs_unref(range->library);
    test_rover_free(range->rover);
    test_radio_clear(&range->up);
    test_radio_clear(&range->down);
    tl_plan_unref(range->plan);
    g_free(range->refusal);
    g_free(range);
    while (g_main_context_iteration(NULL, FALSE)) {
    }
}

static void step(TestRange *range)
{
    TlMavMessage message;

    range->now += STEP;
    while (test_radio_receive(&range->up, &message, range->now))
        test_rover_take(range->rover, &message);
    test_rover_step(range->rover, STEP);
    while (test_rover_next(range->rover, &message))
        test_radio_send(&range->down, &message, range->now);
    tl_supervisor_set_time(range->supervisor, range->now, EPOCH + range->now);
    while (test_radio_receive(&range->down, &message, range->now))
        tl_supervisor_take(range->supervisor, &message);
    if (range->watch != NULL)
        range->watch(range->rover, range->data);
}

void test_range_wait(TestRange *range, double seconds)
{
    double end = range->now + seconds;

    do {
        while (tl_supervisor_is_planning(range->supervisor))
            g_main_context_iteration(NULL, TRUE);
        step(range);
        step(range);
        tl_supervisor_tick(range->supervisor);
    } while (range->now < end);
}

void test_range_send_plan(TestRange *range)
{
    g_autoptr(GBytes) route = tl_route_write(range->plan, "0c1f6a3e-5d0b-4c57-9d53-2f4a8f1f7b10");

    test_range_until(range, range->status->sample.fix == 4 && tl_link_get_bar(range->link) == NULL,
                     30);
    tl_supervisor_upload(range->supervisor, route);
}

void test_range_load(TestRange *range)
{
    test_range_send_plan(range);
    test_range_until(range, *range->status->plan != '\0' || *range->refusal != '\0', 600);
    g_assert_cmpstr(range->refusal, ==, "");
}

void test_range_do(TestRange *range, TlCommandKind kind)
{
    TlCommand command = {kind, .driving = tl_driving_default()};

    g_strlcpy(command.run, range->run, TL_UUID_SIZE);
    g_strlcpy(command.plan, range->status->plan, TL_HASH_SIZE);
    *range->refusal = '\0';
    tl_supervisor_command(range->supervisor, &command);
    test_range_wait(range, 0);
}

void test_range_drive_to(TestRange *range, double progress)
{
    test_range_load(range);
    test_range_do(range, TL_DO_START);
    test_range_until(range,
                     range->status->sample.progress > progress ||
                         !tl_robot_state_is_automatic(range->status->state),
                     600);
    g_assert_cmpstr(range->refusal, ==, "");
    g_assert_cmpstr(tl_event_name(range->status->reason), ==, "on-path");
}

const char *test_link_notice(TlLink *link, const char *key)
{
    const GArray *notices = tl_link_view(link)->notices;

    for (guint i = 0; i < notices->len; i++) {
        if (g_str_equal(g_array_index(notices, TlLinkNotice, i).key, key))
            return g_array_index(notices, TlLinkNotice, i).text;
    }
    return "";
}

static gboolean add_part(const TlRunPart *part, gpointer trail, GError **error)
{
    return tl_trail_add(trail, part);
}

TlTrail *test_trail_load(TlRuns *library, const char *run, TlPlan *plan)
{
    TlTrail *trail = tl_trail_new(plan);
    gint64 deadline = g_get_monotonic_time() + 60 * G_TIME_SPAN_SECOND;

    for (;; g_usleep(2000)) {
        g_autoptr(TlRun) stored = tl_runs_find(library, run);

        if (stored != NULL && stored->ended)
            break;
        g_assert_cmpint(g_get_monotonic_time(), <, deadline);
        g_main_context_iteration(NULL, FALSE);
    }
    g_assert_true(tl_runs_walk(library, run, add_part, trail, NULL, NULL));
    return trail;
}

double test_trail_length(const TlTrail *trail)
{
    const GArray *stretches = tl_trail_get_stretches(trail);
    double length = 0, reached = 0;

    for (guint i = 0; i < stretches->len; i++) {
        TlStretch stretch = g_array_index(stretches, TlStretch, i);

        length += fmax(stretch.to - fmax(stretch.from, reached), 0);
        reached = fmax(reached, stretch.to);
    }
    return length;
}
