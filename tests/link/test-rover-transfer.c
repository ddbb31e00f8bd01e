/* What is sent to an ArduPilot rover: missions, fences and corrections. */
#include "core/formats/autopilot/fence.h"
#include "core/link/mavlink/corrections.h"
#include "core/link/mavlink/transfer.h"
#include "core/model/bounds.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/support/rover/radio.h"
#include "tests/support/rover/rover.h"

typedef struct {
    TestRover *rover;
    TestRadio up, down;
    TlOutlet outlet;
    double now;
} Pair;

static void send_up(gpointer data, const TlMavMessage *message)
{
    Pair *pair = data;
    TlMavMessage sent = *message;

    sent.system = 255;
    sent.component = 190;
    test_radio_send(&pair->up, &sent, pair->now);
}

static Pair *pair_new(guint32 seed, gboolean is_bad)
{
    Pair *pair = g_new(Pair, 1);

    *pair = (Pair){test_rover_new((TlGeoPose){TEST_ORIGIN}),
                   test_radio_init(2 * seed),
                   test_radio_init(2 * seed + 1),
                   {send_up, pair, 1, 1}};
    if (is_bad) {
        test_radio_spoil(&pair->up);
        test_radio_spoil(&pair->down);
    }
    return pair;
}

static void pair_free(Pair *pair)
{
    test_rover_free(pair->rover);
    test_radio_clear(&pair->up);
    test_radio_clear(&pair->down);
    g_free(pair);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pair, pair_free)

static void step(Pair *pair, TlTransfer *transfer)
{
    TlMavMessage message;

    pair->now += 0.025;
    while (test_radio_receive(&pair->up, &message, pair->now))
        test_rover_take(pair->rover, &message);
    pair->rover->clock += 0.025;
    test_rover_tend_upload(pair->rover);
    while (test_rover_next(pair->rover, &message))
        test_radio_send(&pair->down, &message, pair->now);
    while (test_radio_receive(&pair->down, &message, pair->now))
        tl_transfer_take(transfer, &message, pair->now);
    tl_transfer_tick(transfer, pair->now);
}

/* Item i is i steps of 1e-7 degrees north of 52°, and `east` of them east of 9°. */
static GArray *mission_new(guint count, int east)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(TlMissionItem));

    for (guint i = 0; i < count; i++) {
        TlMissionItem waypoint = {16, 3, .place = {9 + east / 1e7, 52 + i / 1e7}};
        TlMissionItem speed = {178, 2, {1, 0.75, -1}};

        g_array_append_vals(items, i % 7 == 1 ? &speed : &waypoint, 1);
    }
    return items;
}

static gboolean holds(const TestRover *rover, guint count, int east)
{
    gboolean is_same = rover->mission->len == count;

    for (guint i = 1; is_same && i < count; i++) {
        TlMavMissionItemInt item = g_array_index(rover->mission, TlMavMissionItemInt, i);

        is_same = i % 7 == 1 ? item.command == 178 && item.param2 == 0.75
                             : item.command == 16 && item.x == 520000000 + (int)i &&
                                   item.y == 90000000 + east;
    }
    return is_same;
}

/* The link is cut once the vehicle has asked for item `cut`. */
static TlTransferState send_mission(Pair *pair, guint count, int east, guint cut)
{
    g_autoptr(GArray) items = mission_new(count, east);
    g_autoptr(TlTransfer) transfer = tl_transfer_new(&pair->outlet, TL_MAV_LIST_MISSION, items);
    double loss = pair->up.loss, deadline = pair->now + 3600;

    while (tl_transfer_get_state(transfer) < TL_TRANSFER_VERIFIED) {
        if (pair->rover->upload.is_open && pair->rover->upload.next == cut)
            pair->up.loss = 1;
        step(pair, transfer);
        g_assert_cmpfloat(pair->now, <, deadline);
    }
    pair->up.loss = loss;
    if (tl_transfer_get_state(transfer) == TL_TRANSFER_VERIFIED)
        g_assert_true(holds(pair->rover, count, east));
    return tl_transfer_get_state(transfer);
}

static void test_bad_radio(void)
{
    guint seeds = g_test_slow() ? 2000 : 12;
    double total = 0, longest = 0;

    for (guint seed = 0; seed < seeds; seed++) {
        g_autoptr(Pair) pair = pair_new(seed, TRUE);

        g_assert_cmpint(send_mission(pair, 600, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
        total += pair->now;
        longest = fmax(longest, pair->now);
    }
    g_test_message("%u uploads: %.0f s on average, %.0f s at most", seeds, total / seeds, longest);
}

static void test_only_what_differs_is_sent(void)
{
    g_autoptr(Pair) pair = pair_new(0, FALSE);

    g_assert_cmpint(send_mission(pair, 600, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);

    double uploaded = pair->now;
    g_assert_cmpint(send_mission(pair, 600, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
    g_test_message("%.0f s to upload, and %.0f s to check", uploaded, pair->now - uploaded);
    g_assert_cmpuint(pair->rover->uploads, ==, 1);
    g_assert_cmpint(send_mission(pair, 600, 1, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
    g_assert_cmpuint(pair->rover->uploads, ==, 2);
}

/* A short one is where answers from before the upload are still in the air after it. */
static void test_corruption(void)
{
    for (guint seed = 0; seed < (g_test_slow() ? 2000 : 40); seed++) {
        g_autoptr(Pair) pair = pair_new(seed, TRUE);
        guint count = seed == 0 ? 600 : 3 + seed % 5;

        g_assert_cmpint(send_mission(pair, count, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
        g_array_index(pair->rover->mission, TlMavMissionItemInt, 2).y++;
        pair->rover->corrupts = G_MAXUINT;
        g_queue_clear_full(&pair->down.air, g_free);
        g_assert_cmpint(send_mission(pair, count, 0, G_MAXUINT), >, TL_TRANSFER_VERIFIED);
        pair->rover->corrupts = 1;
        g_assert_cmpint(send_mission(pair, count, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
    }
}

static void test_mixture(void)
{
    for (guint seed = 0; seed < 2; seed++) {
        g_autoptr(Pair) pair = pair_new(seed, TRUE);

        g_assert_cmpint(send_mission(pair, 600, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
        g_assert_cmpint(send_mission(pair, 600, 50, 300), ==, TL_TRANSFER_UNANSWERED);
        g_assert_cmpuint(pair->rover->mission->len, ==, 600);
        g_assert_false(holds(pair->rover, 600, 0) || holds(pair->rover, 600, 50));
        g_assert_cmpint(send_mission(pair, 600, seed % 2 ? 50 : 0, G_MAXUINT), ==,
                        TL_TRANSFER_VERIFIED);
    }
}

static void test_no_space(void)
{
    g_autoptr(Pair) pair = pair_new(0, FALSE);

    g_assert_cmpint(send_mission(pair, 656, 0, G_MAXUINT), ==, TL_TRANSFER_NO_SPACE);
    g_assert_cmpint(send_mission(pair, 655, 0, G_MAXUINT), ==, TL_TRANSFER_VERIFIED);
}

static void test_other_sender(void)
{
    g_autoptr(Pair) pair = pair_new(0, FALSE);

    test_rover_take(pair->rover, &(TlMavMessage){44, 254, 1, .mission_count = {9, 1, 1}});
    pair->rover->upload.fed = INFINITY;
    g_assert_cmpint(send_mission(pair, 20, 0, G_MAXUINT), ==, TL_TRANSFER_BUSY);
}

static void test_corrections(void)
{
    static const gsize SIZES[] = {1, 179, 180, 181, 360, 540, 719, 720, 721, 900, 1029};
    g_autoptr(Pair) pair = pair_new(0, FALSE);
    guint8 bytes[1029];
    guint sequence = 28;
    TlMavMessage message;

    for (gsize i = 0; i < sizeof bytes; i++)
        bytes[i] = i % 251;
    for (guint i = 0; i < G_N_ELEMENTS(SIZES); i++) {
        g_autoptr(GBytes) rtcm = g_bytes_new(bytes, SIZES[i]);

        tl_corrections_send(&pair->outlet, rtcm, &sequence);
        while (test_radio_receive(&pair->up, &message, 1))
            test_rover_take(pair->rover, &message);
        g_assert_cmpmem(pair->rover->rtcm->data, pair->rover->rtcm->len, bytes, SIZES[i]);
        g_byte_array_set_size(pair->rover->rtcm, 0);
    }
}

/* With its corners as the wire carries them. */
static GArray *ring_new(const TlFence *fence)
{
    GArray *ring = g_array_new(FALSE, FALSE, sizeof(TlPoint));

    for (guint i = 0; i < fence->corners->len; i++) {
        TlLonLat place = g_array_index(fence->corners, TlLonLat, i);
        TlPoint at = tl_frame_to_local(
            test_frame(), (TlLonLat){round(place.lon * 1e7) / 1e7, round(place.lat * 1e7) / 1e7});

        g_array_append_val(ring, at);
    }
    return ring;
}

static gboolean forbids(const GArray *fences, const GPtrArray *rings, TlPoint at)
{
    for (guint i = 0; i < fences->len; i++) {
        const TlFence *fence = &g_array_index(fences, TlFence, i);
        gboolean is_inside =
            fence->radius > 0
                ? tl_point_distance(at, tl_ring_corner(rings->pdata[i], 0)) < (float)fence->radius
                : tl_ring_contains(rings->pdata[i], at);

        if (is_inside != fence->inclusion)
            return TRUE;
    }
    return FALSE;
}

/* Every point on the edge of a true obstacle or fence is one that the vehicle's fence forbids. */
static void assert_no_less_safe(const TlSite *site, const GArray *fences)
{
    g_autoptr(GPtrArray) rings = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);

    for (guint i = 0; i < fences->len; i++)
        g_ptr_array_add(rings, ring_new(&g_array_index(fences, TlFence, i)));
    g_assert_false(forbids(fences, rings, (TlPoint){4, 10}));
    for (guint s = 0; s < site->shapes->len; s++) {
        const TlShape *shape = tl_site_shape(site, s);
        const GArray *outline = shape->rings->pdata[0];

        for (guint i = 0; shape->role != TL_ROLE_FIELD && i < outline->len; i++) {
            TlPoint from = tl_frame_to_local(test_frame(), g_array_index(outline, TlLonLat, i));
            TlPoint to = tl_frame_to_local(
                test_frame(), g_array_index(outline, TlLonLat, (i + 1) % outline->len));

            for (int quarter = 0; quarter < 4; quarter++)
                g_assert_true(forbids(fences, rings, tl_point_between(from, to, quarter / 4.0)));
        }
    }
}

static void test_fence_is_safe(void)
{
    guint simplified = 0, seeds = g_test_slow() ? 500 : 12;

    for (guint seed = 0; seed < seeds; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(TlPlan) plan = test_plan_new(1);
        TlSite *site = plan->mission->site;
        guint corners = 4;

        test_site_add_blob(site, TL_ROLE_FENCE, random, (TlPoint){20, 30}, 12000,
                           g_rand_int_range(random, 5, 300), 0.002 * (seed % 5));
        for (guint i = 0; i < seed % 6; i++)
            test_site_add_blob(
                site, TL_ROLE_OBSTACLE, random,
                (TlPoint){g_rand_double_range(random, 20, 50), g_rand_double_range(random, 0, 50)},
                g_rand_double_range(random, 1, 30), g_rand_int_range(random, 5, 60),
                g_rand_double_range(random, 0, 0.4));

        g_autoptr(GArray) fences = tl_fences_new_for_board(plan, seed % 2 ? 416 : 672, NULL, NULL);
        assert_no_less_safe(site, fences);
        for (guint i = 0; i < fences->len; i++)
            corners += g_array_index(fences, TlFence, i).corners->len;
        simplified += corners < ((GArray *)tl_site_shape(site, 2)->rings->pdata[0])->len;
    }
    g_assert_cmpuint(simplified, >, seeds / 4);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/transfer/bad-radio", test_bad_radio);
    g_test_add_func("/transfer/only-what-differs-is-sent", test_only_what_differs_is_sent);
    g_test_add_func("/transfer/corruption", test_corruption);
    g_test_add_func("/transfer/mixture", test_mixture);
    g_test_add_func("/transfer/no-space", test_no_space);
    g_test_add_func("/transfer/other-sender", test_other_sender);
    g_test_add_func("/transfer/corrections", test_corrections);
    g_test_add_func("/transfer/fence-is-safe", test_fence_is_safe);
    return g_test_run();
}
