#include "core/plan/order/tour.h"

#include "core/plan/order/greedy.h"

#define MAX_JOINS 8
#define SEED 20

/* Smaller gains, in metres, are rounding. */
#define LEAST_GAIN 1e-6

/* How many neighbours are tried at each step of an exchange. */
static const guint BREADTH[] = {6, 3, 1, 1};

/* New joins, two ports each, that take the place of all the joins those ports had. */
typedef struct {
    guint ports[2 * MAX_JOINS];
    guint count;
} Exchange;

typedef struct {
    guint port, partner;
} Change;

struct TlTour {
    TlPorts *ports;
    guint count;
    guint *partners;
    double *costs; /* of each port's join */
    guint *order;  /* the ports as they are passed, from the world's second */
    guint *ranks;  /* of each port in `order` */
    GArray *queue; /* of ports to try exchanges from */
    guint8 *queued;
    GArray *journal; /* of Change: the way back to before the kick */
    double gained;   /* since the kick */
    GRand *random;
};

static void renumber(TlTour *tour)
{
    guint port = tour->count - 1;

    for (guint rank = 0; rank < tour->count; rank += 2) {
        tour->order[rank] = port;
        tour->order[rank + 1] = port ^ 1;
        tour->ranks[port] = rank;
        tour->ranks[port ^ 1] = rank + 1;
        port = tour->partners[port ^ 1];
    }
}

static void enqueue(TlTour *tour, guint port)
{
    if (!tour->queued[port]) {
        tour->queued[port] = TRUE;
        g_array_append_val(tour->queue, port);
    }
}

static gboolean has_port(const Exchange *exchange, guint port)
{
    for (guint i = 0; i < exchange->count; i++) {
        if (exchange->ports[i] == port)
            return TRUE;
    }
    return FALSE;
}

/* Whether the exchange leaves one round and not several. */
static gboolean keeps_one_round(const TlTour *tour, const Exchange *exchange)
{
    guint count = exchange->count;
    guint cuts[MAX_JOINS + 1] = {0}, cut_count = 0;
    guint places[2 * MAX_JOINS] = {0}, partners[2 * MAX_JOINS] = {0};

    /* Each old join runs from a port of odd rank to the next, so those ports put the cuts in order.
     */
    for (guint i = 0; i < count; i++) {
        cuts[cut_count] = tour->ranks[exchange->ports[i]];
        cut_count += cuts[cut_count] % 2;
    }

    /* Places 2k and 2k + 1 are the ends of the stretch of old tour that leads up to cut k. */
    for (guint i = 0; i < count; i++) {
        guint rank = tour->ranks[exchange->ports[i]], earlier = 0;

        for (guint k = 0; k < cut_count; k++)
            earlier += cuts[k] < rank;
        places[i] = earlier < cut_count ? 2 * earlier + rank % 2 : 0;
    }
    for (guint i = 0; i < count; i++)
        partners[places[i]] = places[i ^ 1];

    guint at = 0, visited = 0;
    do {
        at = partners[at ^ 1];
        visited += 2;
    } while (at != 0);
    return visited == count;
}

static void set_partner(TlTour *tour, guint port, guint partner)
{
    tour->partners[port] = partner;
    tour->costs[port] = tl_ports_cost(tour->ports, port, partner);
}

static void apply(TlTour *tour, const Exchange *exchange)
{
    for (guint i = 0; i < exchange->count; i++) {
        guint port = exchange->ports[i];
        Change change = {port, tour->partners[port]};

        g_array_append_val(tour->journal, change);
        tour->gained += tour->costs[port] / 2;
        set_partner(tour, port, exchange->ports[i ^ 1]);
        tour->gained -= tour->costs[port] / 2;
        enqueue(tour, port);
    }
    renumber(tour);
}

/*
 * `exchange` ends with a port that has lost its join, and `first` waits for a new one too.
 * Tries the loose port's neighbours in turn, for as long as there is `gain` in hand.
 */
static gboolean extend(TlTour *tour, Exchange *exchange, guint first, double gain)
{
    guint used = exchange->count;
    guint loose = exchange->ports[used - 1];
    guint count = 0, tried = 0;
    const TlNeighbour *neighbours = tl_ports_neighbours(tour->ports, loose, &count);

    for (guint i = 0; i < count && tried < BREADTH[used / 2]; i++) {
        guint next = neighbours[i].port;
        guint freed = tour->partners[next];
        double in_hand = gain - neighbours[i].cost;

        if (in_hand <= LEAST_GAIN)
            break;
        exchange->count = used;
        if (next == first || has_port(exchange, next))
            continue;
        tried++;
        in_hand += tour->costs[next];
        exchange->ports[used] = next;
        exchange->ports[used + 1] = freed;
        exchange->ports[used + 2] = first;
        exchange->count = used + 3;
        if (in_hand > tl_ports_least(tour->ports, freed, first) + LEAST_GAIN &&
            keeps_one_round(tour, exchange) &&
            in_hand > tl_ports_cost(tour->ports, freed, first) + LEAST_GAIN)
            return TRUE;
        exchange->count = used + 2;
        if (used / 2 + 1 < G_N_ELEMENTS(BREADTH) && extend(tour, exchange, first, in_hand))
            return TRUE;
    }
    return FALSE;
}

static void descend(TlTour *tour)
{
    while (tour->queue->len > 0) {
        guint port = g_array_index(tour->queue, guint, tour->queue->len - 1);
        Exchange exchange = {{port}, 1};

        g_array_set_size(tour->queue, tour->queue->len - 1);
        tour->queued[port] = FALSE;
        if (extend(tour, &exchange, tour->partners[port], tour->costs[port]))
            apply(tour, &exchange);
    }
}

/* Asks for the truth about the join at `port`; where that is worse, it is due another look. */
static void check_join(TlTour *tour, guint port)
{
    guint partner = tour->partners[port];

    tl_ports_check(tour->ports, port, partner);

    double cost = tl_ports_cost(tour->ports, port, partner);
    if (cost != tour->costs[port]) {
        tour->gained -= cost - tour->costs[port];
        tour->costs[port] = tour->costs[partner] = cost;
        enqueue(tour, port);
        enqueue(tour, partner);
    }
}

static void descend_to_truth(TlTour *tour)
{
    do {
        descend(tour);
        for (guint port = 0; port < tour->count; port++)
            check_join(tour, port);
    } while (tour->queue->len > 0);
    g_array_set_size(tour->journal, 0);
}

TlTour *tl_tour_new(TlPorts *ports)
{
    TlTour *tour = g_new(TlTour, 1);
    guint count = tl_ports_count(ports);

    *tour = (TlTour){
        .ports = ports,
        .count = count,
        .partners = g_new(guint, count),
        .costs = g_new(double, count),
        .order = g_new(guint, count),
        .ranks = g_new(guint, count),
        .queue = g_array_new(FALSE, FALSE, sizeof(guint)),
        .queued = g_new0(guint8, count),
        .journal = g_array_new(FALSE, FALSE, sizeof(Change)),
        .random = g_rand_new_with_seed(SEED),
    };
    tl_greedy_join(ports, tour->partners);
    for (guint port = 0; port < count; port++) {
        set_partner(tour, port, tour->partners[port]);
        enqueue(tour, port);
    }
    renumber(tour);
    descend_to_truth(tour);
    return tour;
}

void tl_tour_free(TlTour *tour)
{
    g_free(tour->partners);
    g_free(tour->costs);
    g_free(tour->order);
    g_free(tour->ranks);
    g_array_unref(tour->queue);
    g_free(tour->queued);
    g_array_unref(tour->journal);
    g_rand_free(tour->random);
    g_free(tour);
}

static guint random_below(TlTour *tour, guint limit)
{
    return (guint)(((guint64)g_rand_int(tour->random) * limit) >> 32);
}

/* Adds a ring of new joins among the neighbours of `port`, whatever they cost. */
static gboolean add_random_ring(TlTour *tour, Exchange *exchange, guint port)
{
    guint first = tour->partners[port];
    guint steps = 1 + random_below(tour, MAX_JOINS / 2 - 1);

    if (has_port(exchange, port))
        return FALSE;
    exchange->ports[exchange->count++] = port;
    while (steps-- > 0) {
        guint count = 0;
        const TlNeighbour *neighbours = tl_ports_neighbours(tour->ports, port, &count);
        guint next = count > 0 ? neighbours[random_below(tour, count)].port : first;

        if (next == first || has_port(exchange, next))
            return FALSE;
        port = tour->partners[next];
        exchange->ports[exchange->count++] = next;
        exchange->ports[exchange->count++] = port;
    }
    exchange->ports[exchange->count++] = first;
    return TRUE;
}

/* The two ends of a field are tied only by being one round, so a kick may change both at once. */
static gboolean kick(TlTour *tour)
{
    Exchange exchange = {.count = 0};
    guint port = random_below(tour, tour->count);

    if (!add_random_ring(tour, &exchange, port))
        return FALSE;
    if (!keeps_one_round(tour, &exchange) &&
        !(add_random_ring(tour, &exchange, port ^ 1) && keeps_one_round(tour, &exchange)))
        return FALSE;
    apply(tour, &exchange);
    return TRUE;
}

static void roll_back(TlTour *tour)
{
    for (guint i = tour->journal->len; i-- > 0;) {
        Change change = g_array_index(tour->journal, Change, i);
        set_partner(tour, change.port, change.partner);
    }
    for (guint i = 0; i < tour->queue->len; i++)
        tour->queued[g_array_index(tour->queue, guint, i)] = FALSE;
    g_array_set_size(tour->queue, 0);
    renumber(tour);
}

void tl_tour_improve(TlTour *tour, guint kicks, GCancellable *cancellable)
{
    descend_to_truth(tour);
    for (guint done = 0; done < kicks && !g_cancellable_is_cancelled(cancellable); done++) {
        guint attempts = 0;

        tour->gained = 0;
        while (!kick(tour) && attempts < 20)
            attempts++;
        do {
            descend(tour);
            for (guint i = 0; i < tour->journal->len && tour->gained > -LEAST_GAIN; i++)
                check_join(tour, g_array_index(tour->journal, Change, i).port);
        } while (tour->queue->len > 0);
        if (tour->gained <= -LEAST_GAIN)
            roll_back(tour);
        g_array_set_size(tour->journal, 0);
    }
}

double tl_tour_cost(const TlTour *tour)
{
    double cost = 0;

    for (guint port = 0; port < tour->count; port++)
        cost += tour->costs[port] / 2;
    return cost;
}

guint tl_tour_entry(const TlTour *tour, guint position)
{
    return tour->order[2 * (gsize)position + 2];
}
