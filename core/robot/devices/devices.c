#include "core/robot/devices/devices-private.h"

#include "core/base/lock.h"
#include "core/formats/mavlink/telemetry.h"

#define TICK (25 * G_TIME_SPAN_MILLISECOND)
#define GPS_LIFE 0.3     /* s more than a position, for the autopilot's word on its fix */
#define MOST_BACKLOG 512 /* bytes, behind which a frame would be late */
#define LAST_HALTS 3     /* in case one is lost */

double tl_devices_clock(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

double tl_devices_hitch_angle(const TlDevices *self, double now)
{
    double degrees = self->has_trailer ? NAN : 0;

    if (self->cable_of[TL_HITCH] != NULL)
        tl_line_reader_get(&self->hitch, now, &degrees);
    return tl_angle_wrap(tl_radians(degrees));
}

static gboolean is_gps_fresh(const TlDevices *self, double now)
{
    return now - self->gps_heard <= self->config->mounting.max_age + GPS_LIFE;
}

TlFaults tl_devices_find_faults(const TlDevices *self, double now)
{
    TlFaults faults = tl_guided_get_faults(&self->guided, now);
    double readings[TL_MAX_CHANNELS];

    if (!tl_locator_is_fed(self->locator, now) ||
        (self->config->place_source == TL_PLACE_FROM_AUTOPILOT && !is_gps_fresh(self, now)))
        faults |= TL_FAULT_RECEIVER;
    else if (!tl_locator_has_heading(self->locator, now))
        faults |= TL_FAULT_HEADING;
    if (self->has_trailer && isnan(tl_devices_hitch_angle(self, now)))
        faults |= TL_FAULT_HITCH;
    if (self->cable_of[TL_INSTRUMENT] != NULL &&
        !tl_line_reader_get(&self->instrument, now, readings))
        faults |= TL_FAULT_INSTRUMENT;
    return faults;
}

/* The autopilot goes on giving positions by dead reckoning, and repeats a dead receiver's fix. */
static void take_position(TlDevices *self, const TlMavGlobalPositionInt *position, double now)
{
    const TlRobotConfig *config = self->config;
    double heading = position->hdg < 36000 ? position->hdg / 100.0 : NAN;
    gboolean is_placed = is_gps_fresh(self, now) && (position->lat != 0 || position->lon != 0);

    if (config->place_source == TL_PLACE_FROM_AUTOPILOT)
        tl_locator_take_place(
            self->locator, now, position->time_boot_ms / 1000.0,
            (TlLonLat){position->lon / 1e7, position->lat / 1e7},
            is_placed ? tl_mav_fix_to_gga(self->gps.fix_type) : TL_FIX_NONE,
            self->gps.satellites_visible < G_MAXUINT8 ? self->gps.satellites_visible : 0);
    if (config->mounting.antenna == TL_ANTENNA_TRAILER && self->has_trailer)
        heading += tl_degrees(tl_devices_hitch_angle(self, now));
    if (config->heading_source == TL_HEADING_FROM_AUTOPILOT)
        tl_locator_take_heading(self->locator, now, heading);
}

static void take_gps(TlDevices *self, const TlMavGpsRawInt *gps, double now)
{
    if (gps->time_usec != self->gps.time_usec || gps->time_usec == 0 ||
        gps->fix_type == TL_MAV_FIX_NONE)
        self->gps_heard = gps->fix_type != TL_MAV_FIX_NO_RECEIVER ? now : -INFINITY;
    self->gps = *gps;
}

static void take_mavlink(TlDevices *self, const guint8 *bytes, gsize size, double now)
{
    TlMavFrame frame;

    tl_mav_parser_feed(self->mavlink, bytes, size);
    while (tl_mav_parser_next(self->mavlink, &frame)) {
        if (!frame.is_known || !tl_guided_take(&self->guided, &frame.message, now))
            continue;
        if (frame.message.id == TL_MAV_GLOBAL_POSITION_INT)
            take_position(self, &frame.message.global_position_int, now);
        else if (frame.message.id == TL_MAV_GPS_RAW_INT)
            take_gps(self, &frame.message.gps_raw_int, now);
    }
}

static void on_sentence(TlNmeaNews news, const TlNmeaFacts *facts, const char *text, gpointer data)
{
    TlDevices *self = data;
    TlHeadingSource source = self->config->heading_source;

    if (news == TL_NMEA_POSITION)
        tl_locator_take_place(self->locator, facts->position.heard, facts->position.clock,
                              facts->position.at, (int)facts->position.fix,
                              (int)fmax(facts->position.satellites, 0));
    else if (news == TL_NMEA_HEADING && source == TL_HEADING_FROM_RECEIVER)
        tl_locator_take_heading(self->locator, facts->heading.heard, facts->heading.degrees);
    else if (news == TL_NMEA_COURSE && source == TL_HEADING_FROM_COURSE)
        tl_locator_take_course(self->locator, facts->course.heard, facts->course.degrees,
                               facts->course.speed);
}

static void on_received(const guint8 *bytes, gsize size, gpointer data)
{
    TlCable *cable = data;
    TlDevices *self = cable->devices;
    TL_LOCK(&self->lock);
    double now = tl_devices_clock();

    cable->bytes += size;
    if (cable == self->cable_of[TL_AUTOPILOT])
        take_mavlink(self, bytes, size, now);
    if (cable == self->cable_of[TL_RECEIVER])
        tl_nmea_parser_feed(self->nmea, bytes, size, now);
    if (cable == self->cable_of[TL_HITCH])
        tl_line_reader_feed(&self->hitch, bytes, size, now);
    if (cable == self->cable_of[TL_INSTRUMENT])
        tl_line_reader_feed(&self->instrument, bytes, size, now);
}

static void on_closed(const char *trouble, gpointer data)
{
    TlCable *cable = data;
    TlDevices *self = cable->devices;
    gboolean has_own_receiver = self->cable_of[TL_RECEIVER] != NULL;
    TL_LOCK(&self->lock);

    cable->bytes = 0;
    if (cable == self->cable_of[TL_AUTOPILOT]) {
        tl_mav_parser_reset(self->mavlink);
        tl_guided_forget(&self->guided);
    }
    if (cable == self->cable_of[has_own_receiver ? TL_RECEIVER : TL_AUTOPILOT]) {
        tl_nmea_parser_reset(self->nmea);
        tl_locator_forget(self->locator);
    }
    if (cable == self->cable_of[TL_HITCH])
        self->hitch = tl_line_reader_init(&self->config->hitch.layout);
    if (cable == self->cable_of[TL_INSTRUMENT])
        self->instrument = tl_line_reader_init(&self->config->instrument.layout);
    g_free(cable->trouble);
    cable->trouble = g_strdup(trouble);
}

static gboolean send_frame(const guint8 *frame, gsize size, gpointer data)
{
    TlPort *port = ((TlDevices *)data)->cable_of[TL_AUTOPILOT]->port;

    return tl_port_count_waiting(port) <= MOST_BACKLOG && tl_port_send(port, frame, size);
}

static void pass_corrections_on(TlDevices *self, double now)
{
    if (self->corrections->len > 0) {
        tl_port_send(self->cable_of[TL_RECEIVER]->port, self->corrections->data,
                     self->corrections->len);
        g_byte_array_set_size(self->corrections, 0);
    }
    if (now - self->corrected >= (double)TICK / G_USEC_PER_SEC &&
        tl_port_count_waiting(self->cable_of[TL_AUTOPILOT]->port) < MOST_BACKLOG / 4) {
        tl_guided_send_corrections(&self->guided);
        self->corrected = now;
    }
}

static gboolean on_tick(GSource *source, GSourceFunc callback, gpointer data)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);
    double now = tl_devices_clock();

    g_source_set_ready_time(source, g_get_monotonic_time() + TICK);
    tl_guided_tick(&self->guided, now);
    tl_locator_drive(self->locator, now, tl_guided_get_motion(&self->guided, now),
                     tl_devices_hitch_angle(self, now));
    if (tl_guided_get_faults(&self->guided, now) & (TL_FAULT_AUTOPILOT | TL_FAULT_MODE))
        tl_locator_doubt_course(self->locator);
    pass_corrections_on(self, now);
    for (TlCable *cable = self->cables; cable < self->cables + TL_DEVICE_COUNT; cable++) {
        const char *trouble = cable->port != NULL ? tl_port_get_trouble(cable->port) : NULL;

        if (g_strcmp0(trouble, cable->trouble) != 0) {
            g_free(cable->trouble);
            cable->trouble = g_strdup(trouble);
        }
    }
    return G_SOURCE_CONTINUE;
}

static gboolean is_ending(TlDevices *self)
{
    TL_LOCK(&self->lock);

    return self->is_ending;
}

static gpointer serve(gpointer data)
{
    static const TlPortHandlers HANDLERS = {.received = on_received, .closed = on_closed};
    TlDevices *self = data;

    g_main_context_push_thread_default(self->context);
    for (guint i = 0; i < TL_DEVICE_COUNT; i++) {
        if (self->cables[i].port != NULL)
            tl_port_watch(self->cables[i].port, &HANDLERS, &self->cables[i]);
    }
    while (!is_ending(self))
        g_main_context_iteration(self->context, TRUE);
    for (guint i = 0; i < LAST_HALTS && tl_guided_may_command(&self->guided); i++)
        tl_port_send(self->cable_of[TL_AUTOPILOT]->port, self->halt, self->halt_size);
    g_source_destroy(self->tick);
    for (guint i = 0; i < TL_DEVICE_COUNT; i++)
        g_clear_pointer(&self->cables[i].port, tl_port_free);
    while (g_main_context_iteration(self->context, FALSE))
        continue; /* for connections that were being made */
    g_main_context_pop_thread_default(self->context);
    return NULL;
}

static void plug_in(TlDevices *self, TlDeviceKind kind, const char *name)
{
    if (name == NULL)
        return;
    for (guint i = 0; i < kind; i++) {
        if (self->cables[i].port != NULL &&
            g_str_equal(tl_port_get_name(self->cables[i].port), name)) {
            self->cable_of[kind] = &self->cables[i];
            return;
        }
    }
    self->cables[kind] = (TlCable){self, tl_port_new(name, NULL)};
    self->cable_of[kind] = &self->cables[kind];
    tl_port_set_retry(self->cables[kind].port, 0.5);
}

TlDevices *tl_devices_new(const TlRobotConfig *config, TlDevicesUse use)
{
    static GSourceFuncs ticking = {.dispatch = on_tick};
    TlDevices *self = g_new0(TlDevices, 1);

    self->config = config;
    g_mutex_init(&self->lock);
    self->mavlink = tl_mav_parser_new(NULL);
    self->guided = tl_guided_init(
        &(TlGuidedSetup){(guint8)config->system, config->heartbeat_patience, config->watchdog,
                         config->heading_source == TL_HEADING_FROM_AUTOPILOT,
                         use == TL_DEVICES_LISTEN, send_frame, self});
    self->halt_size = tl_guided_encode_halt(&self->guided, self->halt);
    self->gps_heard = -INFINITY;
    self->nmea = tl_nmea_parser_new(on_sentence, self);
    self->locator = tl_locator_new(&config->mounting);
    self->hitch = tl_line_reader_init(&config->hitch.layout);
    self->instrument = tl_line_reader_init(&config->instrument.layout);
    self->has_trailer = config->hitch.port != NULL;
    self->corrections = g_byte_array_new();
    plug_in(self, TL_AUTOPILOT, config->autopilot);
    plug_in(self, TL_RECEIVER, config->receiver);
    plug_in(self, TL_HITCH, config->hitch.port);
    plug_in(self, TL_INSTRUMENT, config->instrument.port);

    self->context = g_main_context_new();
    self->tick = g_source_new(&ticking, sizeof(GSource));
    g_source_set_callback(self->tick, NULL, self, NULL);
    g_source_set_ready_time(self->tick, 0);
    g_source_attach(self->tick, self->context);
    self->thread = g_thread_new("devices", serve, self);
    return self;
}

void tl_devices_free(TlDevices *devices)
{
    g_mutex_lock(&devices->lock);
    devices->is_ending = TRUE;
    g_mutex_unlock(&devices->lock);
    g_main_context_wakeup(devices->context);
    g_thread_join(devices->thread);

    for (guint i = 0; i < TL_DEVICE_COUNT; i++)
        g_free(devices->cables[i].trouble);
    g_source_unref(devices->tick);
    g_main_context_unref(devices->context);
    g_byte_array_unref(devices->corrections);
    tl_locator_free(devices->locator);
    tl_nmea_parser_free(devices->nmea);
    tl_mav_parser_free(devices->mavlink);
    g_mutex_clear(&devices->lock);
    g_free(devices);
}

void tl_devices_halt_in_crash(TlDevices *devices)
{
    TlPort *port = devices->cable_of[TL_AUTOPILOT]->port;

    /* The first may run into half a frame. */
    for (guint i = 0; i < LAST_HALTS && port != NULL && tl_guided_may_command(&devices->guided);
         i++)
        tl_port_write_in_crash(port, devices->halt, devices->halt_size);
}

static void command(gpointer data, TlMotion motion)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    tl_guided_command(&self->guided, motion, tl_devices_clock());
    g_source_set_ready_time(self->tick, 0);
}

static double read_battery(gpointer data)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    return tl_guided_get_battery(&self->guided, tl_devices_clock());
}

static TlFix read_fix(gpointer data)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    return tl_locator_read(self->locator, tl_devices_clock());
}

static double read_hitch(gpointer data)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    return tl_devices_hitch_angle(self, tl_devices_clock());
}

static void read_instrument(gpointer data, double values[TL_MAX_CHANNELS])
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    if (self->cable_of[TL_INSTRUMENT] != NULL)
        tl_line_reader_get(&self->instrument, tl_devices_clock(), values);
}

static void fit(gpointer data, const TlRig *rig)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    self->has_trailer = rig->tongue > 0;
    tl_locator_set_rig(self->locator, rig);
}

static TlFaults take_faults(gpointer data)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);
    double now = tl_devices_clock();

    return tl_guided_take_faults(&self->guided, now) | tl_devices_find_faults(self, now);
}

static char *explain(gpointer data, TlFaults fault)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    return tl_devices_find_faults(self, tl_devices_clock()) & fault
               ? tl_devices_explain(self, fault)
               : NULL;
}

static void correct(gpointer data, const guint8 *bytes, gsize size)
{
    TlDevices *self = data;
    TL_LOCK(&self->lock);

    if (self->config->corrections == TL_CORRECT_AUTOPILOT)
        tl_guided_add_corrections(&self->guided, bytes, size);
    else if (self->corrections->len + size <= TL_PORT_QUEUE / 2)
        g_byte_array_append(self->corrections, bytes, (guint)size);
}

TlHardware tl_devices_hardware(TlDevices *devices)
{
    const TlRobotConfig *config = devices->config;

    return (TlHardware){
        .motors = {devices, command, read_battery},
        .receiver = {devices, config->mounting.antenna, read_fix, fit,
                     config->corrections != TL_CORRECT_NOTHING ? correct : NULL},
        .hitch = {devices, read_hitch},
        .instrument = {devices, (const char *const *)config->instrument.channels, read_instrument},
        .health = {devices, take_faults, explain},
    };
}
