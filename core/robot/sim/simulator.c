#include "core/robot/sim/simulator.h"

#include <glib/gi18n-lib.h>

#include "core/base/lock.h"
#include "core/robot/sim/ground.h"
#include "core/robot/sim/view.h"

#define POSITION_NOISE 0.02 /* m, east and north */
#define HEADING_NOISE 0.2   /* degrees */
#define ENCODER_STEP 0.05   /* degrees */
#define SENSOR_NOISE 0.3    /* mV */
#define SATELLITES 14
#define STEPS_A_MILLIVOLT 1000

#define LAG 0.1               /* s */
#define ACCELERATION 2.0      /* m/s² */
#define YAW_ACCELERATION 12.0 /* rad/s² */
#define LONGEST_STEP 0.0125   /* s */
#define IDLE_DRAIN 0.05       /* of what driving takes */

#define HISTORY 512 /* steps: the longest lag at the fastest rate */

typedef struct {
    double time;
    TlPoint trailer;
} Moment;

struct TlSimulator {
    GMutex lock;
    TlSimOptions options;
    GRand *random;
    TlRig rig;
    TlFrame *frame;
    TlRigPose pose;
    TlMotion command, motion;
    double time;
    Moment history[HISTORY];
    guint moments;

    TlSimScenery *scenery; /* or NULL */
    double pan_deg, tilt_deg;
};

const char *const tl_sim_channels[] = {"signal", NULL};

const TlParameter tl_sim_parameters[] = {
    {"hitch-bias", N_("Hitch bias"), N_("degrees"), N_("What the hitch sensor reads too high"), -30,
     30, G_STRUCT_OFFSET(TlSimOptions, hitch_bias_deg)},
    {"battery", N_("Battery"), N_("%"), N_("The charge at the start"), 0, 100,
     G_STRUCT_OFFSET(TlSimOptions, battery)},
    {"sensor-lag", N_("Sensor lag"), N_("s"), N_("How late the sensor’s readings arrive"), 0, 2,
     G_STRUCT_OFFSET(TlSimOptions, sensor_lag)},
    {"sensor-drift", N_("Sensor drift"), N_("mV an hour"), N_("How fast the sensor’s zero moves"),
     -1000, 1000, G_STRUCT_OFFSET(TlSimOptions, sensor_drift)},
    {NULL},
};

TlSimOptions tl_sim_options_default(void)
{
    return (TlSimOptions){.noisy = TRUE,
                          .seed = 1,
                          .battery = 100,
                          .endurance = 10 * 3600,
                          .sensor_lag = 0.2,
                          .sensor_drift = 4};
}

static void put(TlSimulator *self, TlGeoPose trailer, double angle)
{
    g_clear_pointer(&self->frame, tl_frame_unref);
    self->frame = tl_frame_new(trailer.at);

    TlRigPose pose = tl_rig_pose(&self->rig, tl_frame_pose_to_local(self->frame, trailer), angle);
    self->pose = tl_rig_pose_behind(&self->rig, pose.robot, angle);
    self->moments = 0;
}

TlSimulator *tl_simulator_new(const TlSimOptions *options, TlGeoPose pose)
{
    TlSimulator *self = g_new0(TlSimulator, 1);

    g_mutex_init(&self->lock);
    self->options = *options;
    self->random = g_rand_new_with_seed(options->seed);
    self->rig = tl_rig_default();
    put(self, pose, 0);
    return self;
}

void tl_simulator_free(TlSimulator *simulator)
{
    g_mutex_clear(&simulator->lock);
    g_rand_free(simulator->random);
    tl_frame_unref(simulator->frame);
    g_clear_pointer(&simulator->scenery, tl_sim_scenery_unref);
    g_free(simulator);
}

void tl_simulator_adopt(TlSimulator *simulator, TlPlan *plan)
{
    TlSimScenery *scenery = tl_sim_scenery_new(plan);
    TL_LOCK(&simulator->lock);
    double angle = tl_rig_pose_angle(simulator->pose);

    g_clear_pointer(&simulator->scenery, tl_sim_scenery_unref);
    simulator->scenery = scenery;
    simulator->rig = plan->mission->rig;
    simulator->pose = tl_rig_pose_behind(
        &simulator->rig, tl_rig_pose(&simulator->rig, simulator->pose.trailer, angle).robot, angle);
}

void tl_simulator_place(TlSimulator *simulator, TlGeoPose trailer, double angle)
{
    TL_LOCK(&simulator->lock);

    put(simulator, trailer, angle);
}

void tl_simulator_place_at_start(TlSimulator *simulator, const TlPlan *plan)
{
    double angle = 0;

    for (guint i = plan->path->len; i-- > 0;) {
        const TlSegment *segment = tl_path_segment(plan->path, i);
        angle =
            tl_hitch_angle_before(&plan->mission->rig, angle, segment->curvature, segment->length);
    }
    tl_simulator_place(
        simulator, tl_frame_pose_to_geo(plan->frame, tl_path_segment(plan->path, 0)->start), angle);
}

static double chase(double now, double wanted, double most_rate, double seconds)
{
    double change = (wanted - now) * (1 - exp(-seconds / LAG));

    return now + CLAMP(change, -most_rate * seconds, most_rate * seconds);
}

void tl_simulator_advance(TlSimulator *simulator, double seconds)
{
    TL_LOCK(&simulator->lock);
    TlSimOptions *options = &simulator->options;
    TlMotion wanted = options->battery > 0 ? simulator->command : (TlMotion){0, 0};
    int steps = (int)ceil(seconds / LONGEST_STEP - 1e-9);
    double step = seconds / steps;

    wanted.yaw_rate =
        CLAMP(wanted.yaw_rate, -simulator->rig.max_yaw_rate, simulator->rig.max_yaw_rate);
    for (int i = 0; i < steps; i++) {
        TlMotion before = simulator->motion;
        TlMotion after = {chase(before.speed, wanted.speed, ACCELERATION, step),
                          chase(before.yaw_rate, wanted.yaw_rate, YAW_ACCELERATION, step)};
        TlMotion mean = {(before.speed + after.speed) / 2, (before.yaw_rate + after.yaw_rate) / 2};

        simulator->pose = tl_rig_advance(&simulator->rig, simulator->pose, mean, step);
        simulator->motion = after;
    }
    simulator->time += seconds;
    simulator->history[simulator->moments++ % HISTORY] =
        (Moment){simulator->time, simulator->pose.trailer.at};
    options->battery = fmax(options->battery - 100 * seconds / options->endurance *
                                                   (wanted.speed != 0 ? 1 : IDLE_DRAIN),
                            0);
}

void tl_simulator_lose_fix(TlSimulator *simulator, double seconds)
{
    TL_LOCK(&simulator->lock);

    simulator->options.outage_start = simulator->time;
    simulator->options.outage_length = seconds;
}

void tl_simulator_set_battery(TlSimulator *simulator, double percent)
{
    TL_LOCK(&simulator->lock);

    simulator->options.battery = percent;
}

TlTruth tl_simulator_truth(TlSimulator *simulator)
{
    TL_LOCK(&simulator->lock);

    return (TlTruth){tl_frame_pose_to_geo(simulator->frame, simulator->pose.trailer),
                     tl_frame_pose_to_geo(simulator->frame, simulator->pose.robot),
                     tl_rig_pose_angle(simulator->pose), simulator->motion};
}

/* Box and Muller. */
static double noise(TlSimulator *self, double deviation)
{
    if (!self->options.noisy)
        return 0;

    double radius = sqrt(-2 * log(1 - g_rand_double(self->random)));
    return deviation * radius * cos(TL_TAU * g_rand_double(self->random));
}

static void command_motors(gpointer data, TlMotion motion)
{
    TlSimulator *self = data;
    TL_LOCK(&self->lock);

    self->command = motion;
}

static double read_battery(gpointer data)
{
    TlSimulator *self = data;
    TL_LOCK(&self->lock);

    return self->options.battery;
}

static TlFix read_receiver(gpointer data)
{
    TlSimulator *self = data;
    TL_LOCK(&self->lock);
    TlPose seen =
        self->options.antenna == TL_ANTENNA_TRAILER ? self->pose.trailer : self->pose.robot;
    double since = self->time - self->options.outage_start + 1e-9;

    if (since >= 0 && since < self->options.outage_length)
        return (TlFix){TL_FIX_NONE};
    seen.at.x += noise(self, POSITION_NOISE);
    seen.at.y += noise(self, POSITION_NOISE);
    seen.heading += tl_radians(noise(self, HEADING_NOISE));
    return (TlFix){TL_FIX_RTK, SATELLITES, tl_frame_pose_to_geo(self->frame, seen)};
}

static double read_hitch(gpointer data)
{
    TlSimulator *self = data;
    TL_LOCK(&self->lock);
    double degrees = tl_degrees(tl_rig_pose_angle(self->pose)) + self->options.hitch_bias_deg;

    return tl_radians(self->options.noisy ? round(degrees / ENCODER_STEP) * ENCODER_STEP : degrees);
}

static TlPoint trailer_at(const TlSimulator *self, double time)
{
    Moment later = {self->time, self->pose.trailer.at};

    for (guint back = 1; back <= MIN(self->moments, HISTORY); back++) {
        Moment earlier = self->history[(self->moments - back) % HISTORY];

        if (earlier.time < time)
            return tl_point_between(earlier.trailer, later.trailer,
                                    (time - earlier.time) / (later.time - earlier.time));
        later = earlier;
    }
    return later.trailer;
}

static void read_instrument(gpointer data, double values[TL_MAX_CHANNELS])
{
    TlSimulator *self = data;
    TL_LOCK(&self->lock);
    TlPoint then = trailer_at(self, self->time - self->options.sensor_lag);
    double signal = tl_sim_ground_response(tl_frame_to_lonlat(self->frame, then)) +
                    self->options.sensor_drift * self->time / 3600 + noise(self, SENSOR_NOISE);

    values[0] = round(signal * STEPS_A_MILLIVOLT) / STEPS_A_MILLIVOLT;
}

static GBytes *grab(gpointer data)
{
    TlSimulator *self = data;
    TlGeoPose eye = tl_simulator_truth(self).robot;

    g_mutex_lock(&self->lock);
    g_autoptr(TlSimScenery) scenery =
        self->scenery != NULL ? tl_sim_scenery_ref(self->scenery) : NULL;
    g_autoptr(TlFrame) frame = tl_frame_ref(self->frame);
    double tilt_deg = self->tilt_deg;
    eye.heading_deg += self->pan_deg;
    g_mutex_unlock(&self->lock);

    return tl_sim_render(scenery, frame, eye, tilt_deg);
}

static void aim(gpointer data, double pan_deg, double tilt_deg)
{
    TlSimulator *self = data;
    TL_LOCK(&self->lock);

    self->pan_deg = pan_deg;
    self->tilt_deg = tilt_deg;
}

TlHardware tl_simulator_hardware(TlSimulator *simulator)
{
    return (TlHardware){
        .motors = {simulator, command_motors, read_battery},
        .receiver = {simulator, simulator->options.antenna, read_receiver},
        .hitch = {simulator, read_hitch},
        .instrument = {simulator, tl_sim_channels, read_instrument},
        .camera = {simulator, grab, aim},
    };
}
