/* The rover's side of mission and fence transfers. */
#include "tests/support/rover/rover.h"

static void acknowledge(TestRover *rover, guint8 system, guint8 component, guint8 list, guint8 type)
{
    test_rover_send(rover, (TlMavMessage){47, .mission_ack = {system, component, type, list}});
}

static void close_upload(TestRover *rover, guint8 type)
{
    rover->upload.is_open = FALSE;
    acknowledge(rover, rover->upload.system, rover->upload.component, rover->upload.list, type);
}

/* With the message that is meant for floats. */
static void ask(TestRover *rover)
{
    rover->upload.asked = rover->clock;
    test_rover_send(rover, (TlMavMessage){40, .mission_request = {
                                                  rover->upload.next, rover->upload.system,
                                                  rover->upload.component, rover->upload.list}});
}

/* 0 for one that is malformed. */
static guint measure_fence(const GArray *items)
{
    guint bytes = 4;

    for (guint i = 0; i < items->len;) {
        const TlMavMissionItemInt *item = &g_array_index(items, TlMavMissionItemInt, i);
        gboolean is_polygon = item->command == 5001 || item->command == 5002;
        guint count = is_polygon ? (guint)item->param1 : 1;

        if (is_polygon ? count < 3 || count > 255 || i + count > items->len
                       : (item->command != 5003 && item->command != 5004) || !(item->param1 > 0))
            return 0;
        for (guint j = 0; j < count; j++) {
            if (item[j].command != item->command || item[j].param1 != item->param1)
                return 0;
        }
        bytes += is_polygon ? 2 + 8 * count : 13;
        i += count;
    }
    return bytes;
}

static void complete(TestRover *rover)
{
    if (rover->upload.list == 1) {
        guint bytes = measure_fence(rover->upload.fence);
        gboolean is_good = bytes > 0 && bytes <= rover->fence_bytes;

        if (is_good)
            g_array_append_vals(g_array_set_size(rover->fence, 0), rover->upload.fence->data,
                                rover->upload.fence->len);
        close_upload(rover, is_good ? 0 : 1);
        return;
    }
    if (rover->corrupts > 0 && rover->mission->len > 1) {
        rover->corrupts--;
        g_array_index(rover->mission, TlMavMissionItemInt, rover->mission->len - 1).x += 30;
    }
    rover->uploads++;
    close_upload(rover, 0);
    test_rover_say(rover, 6, "Flight plan received");
}

static gboolean is_other_sender(const TestRover *rover, const TlMavMessage *message)
{
    return message->system != rover->upload.system || message->component != rover->upload.component;
}

static void take_count(TestRover *rover, const TlMavMessage *message)
{
    guint count = message->mission_count.count;
    guint8 list = message->mission_count.mission_type;

    if (rover->upload.is_open && is_other_sender(rover, message)) {
        acknowledge(rover, message->system, message->component, list, 14);
        return;
    }
    rover->upload.is_open = FALSE;
    if (list > 1 || count > (list == 0 ? rover->capacity : rover->fence_bytes / 8)) {
        acknowledge(rover, message->system, message->component, list, list > 1 ? 3 : 4);
        return;
    }
    if (list == 0)
        g_array_set_size(rover->mission, MIN(count, rover->mission->len));
    g_array_set_size(rover->upload.fence, 0);
    rover->upload.is_open = TRUE;
    rover->upload.list = list;
    rover->upload.system = message->system;
    rover->upload.component = message->component;
    rover->upload.count = count;
    rover->upload.next = 0;
    rover->upload.fed = rover->clock;
    if (count == 0)
        complete(rover);
    else
        ask(rover);
}

static void store(TestRover *rover, TlMavMissionItemInt item)
{
    GArray *list = item.mission_type == 0 ? rover->mission : rover->upload.fence;

    if (item.command == 16) {
        item.param1 = floorf(item.param1);
        item.param2 = item.param3 = item.param4 = 0;
    } else if (item.command == 178) {
        item.frame = 0;
    }
    g_array_set_size(list, MAX(list->len, item.seq + 1U));
    g_array_index(list, TlMavMissionItemInt, item.seq) = item;
}

static void take_item(TestRover *rover, const TlMavMessage *message)
{
    const TlMavMissionItemInt *item = &message->mission_item_int;
    guint8 refusal = 0;

    if (item->current == 2 || item->current == 3) {
        test_rover_set_mode(rover, 15);
        return;
    }
    if (!rover->upload.is_open || item->mission_type != rover->upload.list)
        refusal = 1;
    else if (is_other_sender(rover, message))
        refusal = 14;
    else if (item->seq != rover->upload.next)
        refusal = 13;
    if (refusal != 0) {
        acknowledge(rover, message->system, message->component, item->mission_type, refusal);
        return;
    }
    if (isnan(item->param1 + item->param2 + item->param3)) {
        close_upload(rover, 6);
        return;
    }
    store(rover, *item);
    rover->upload.fed = rover->clock;
    if (++rover->upload.next == rover->upload.count)
        complete(rover);
    else
        ask(rover);
}

/* A `seq` of -1 asks for the count. */
static void give(TestRover *rover, const TlMavMessage *message, guint8 list, int seq)
{
    const GArray *items = list == 0 ? rover->mission : rover->fence;

    if (rover->upload.is_open && rover->upload.list == list) {
        acknowledge(rover, message->system, message->component, list, 14);
    } else if (seq < 0) {
        test_rover_send(rover, (TlMavMessage){44, .mission_count = {items->len, message->system,
                                                                    message->component, list}});
    } else if ((guint)seq >= items->len) {
        acknowledge(rover, message->system, message->component, list, 13);
    } else {
        TlMavMissionItemInt item = g_array_index(items, TlMavMissionItemInt, seq);
        TlLonLat home = tl_frame_get_origin(rover->frame);

        if (list == 0 && seq == 0)
            item = (TlMavMissionItemInt){.x = (gint32)(home.lat * 1e7),
                                         .y = (gint32)(home.lon * 1e7),
                                         .z = 80,
                                         .command = 16};
        item.target_system = message->system;
        item.target_component = message->component;
        item.current = list == 0 && (guint)seq == rover->current;
        test_rover_send(rover, (TlMavMessage){73, .mission_item_int = item});
    }
}

void test_rover_take_transfer(TestRover *rover, const TlMavMessage *message)
{
    if (message->id == 44) {
        take_count(rover, message);
    } else if (message->id == 73) {
        take_item(rover, message);
    } else if (message->id == 43) {
        give(rover, message, message->mission_request_list.mission_type, -1);
    } else if (message->id == 51) {
        give(rover, message, message->mission_request_int.mission_type,
             message->mission_request_int.seq);
    } else if (message->id == 45) {
        guint8 list = message->mission_clear_all.mission_type;
        gboolean is_running = list == 0 && rover->mission_state == 3;

        if (!is_running)
            g_array_set_size(list == 0 ? rover->mission : rover->fence, 0);
        acknowledge(rover, message->system, message->component, list, is_running);
    }
}

void test_rover_tend_upload(TestRover *rover)
{
    if (rover->upload.is_open && rover->clock > rover->upload.fed + 8)
        close_upload(rover, 15);
    else if (rover->upload.is_open && rover->clock > rover->upload.asked + 1)
        ask(rover);
}
