#include "tests/support/rover/radio.h"

#define DELAY 0.02 /* s */

typedef struct {
    double due;
    TlMavMessage message;
} Packet;

TestRadio test_radio_init(guint32 seed)
{
    return (TestRadio){.random = g_rand_new_with_seed(seed)};
}

void test_radio_clear(TestRadio *radio)
{
    g_rand_free(radio->random);
    g_queue_clear_full(&radio->air, g_free);
}

void test_radio_spoil(TestRadio *radio)
{
    radio->loss = 0.3;
    radio->duplication = 0.1;
    radio->jitter = 0.4;
}

static int compare(gconstpointer waiting, gconstpointer added, gpointer data)
{
    return ((const Packet *)waiting)->due <= ((const Packet *)added)->due ? -1 : 1;
}

void test_radio_send(TestRadio *radio, const TlMavMessage *message, double now)
{
    for (int copies = 1 + (g_rand_double(radio->random) < radio->duplication); copies > 0;
         copies--) {
        Packet packet = {now + DELAY + radio->backlog, *message};

        if (g_rand_double(radio->random) < 0.2)
            packet.due += radio->jitter * g_rand_double(radio->random);
        if (g_rand_double(radio->random) >= radio->loss)
            g_queue_insert_sorted(&radio->air, g_memdup2(&packet, sizeof packet), compare, NULL);
    }
}

gboolean test_radio_receive(TestRadio *radio, TlMavMessage *message, double now)
{
    const Packet *first = g_queue_peek_head(&radio->air);

    if (first == NULL || first->due > now)
        return FALSE;
    *message = first->message;
    g_free(g_queue_pop_head(&radio->air));
    return TRUE;
}
